package io.colom.bench.calibration;

import io.colom.Colom;
import io.colom.Options;
import io.colom.bench.BenchmarkException;
import io.colom.bench.Units;
import io.colom.cost.Figures;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Says what data to measure: generated entries, a generated table, or the start of a keyspace or table in a store.
 *
 * @param columns of a generated table, or 0
 * @param store the folder of a store to sample, or empty
 * @param name of the keyspace or table in it
 */
public record Data(int keyBytes, int valueBytes, int columns, String store, String name) {
    /** What the built-in profile is made from. */
    public static final List<Data> STANDARD = List.of(entries(16, 128), entries(16, 1024), table(4), table(32));

    /** Fewer would give no curve. */
    static final int MIN_ENTRIES = 1000;

    /** Narrow data is cut off at one entry for so many bytes, since its time goes by entries. */
    private static final int LEAST_ENTRY_BYTES = 128;

    public static Data entries(int keyBytes, int valueBytes) {
        Figures.check("the bytes of a key", keyBytes, Integer.BYTES, 1 << 16);
        Figures.check("the bytes of a value", valueBytes, 0, 1 << 20);
        return new Data(keyBytes, valueBytes, 0, "", "");
    }

    public static Data table(int columns) {
        Figures.check("the number of columns", columns, 2, 1000);
        return new Data(0, 0, columns, "", "");
    }

    public static Data sample(Path store, String name) {
        return new Data(0, 0, 0, store.toAbsolutePath().toString(), name);
    }

    String describe() {
        if (!store.isEmpty()) {
            return "a sample of " + name;
        }
        return columns > 0 ? "a table of " + columns + " columns" : "entries of " + (keyBytes + valueBytes) + " bytes";
    }

    /** As much as takes about so many bytes. */
    Dataset ofBytes(long bytes) {
        IntUnaryOperator size = entryBytes ->
                Math.clamp(bytes / Math.max(entryBytes, LEAST_ENTRY_BYTES), MIN_ENTRIES, Integer.MAX_VALUE);
        if (store.isEmpty()) {
            return generate(size);
        }
        try (Colom db =
                Colom.open(Path.of(store), Options.builder().readOnly(true).build())) {
            Dataset sample = db.tables().contains(name)
                    ? TableRows.sample(db.table(name), size.applyAsInt(0), bytes)
                    : KeyValues.sample(db.keyspace(name), size.applyAsInt(0), bytes);
            if (sample.size() < MIN_ENTRIES) {
                throw new BenchmarkException("the sample of '" + name + "' has " + sample.size() + " entries in "
                        + Units.bytes(bytes) + " or less, and calibration needs " + Units.whole(MIN_ENTRIES));
            }
            return sample;
        }
    }

    Dataset generate(IntUnaryOperator sizeForEntryBytes) {
        return columns > 0
                ? TableRows.generate(sizeForEntryBytes, columns)
                : KeyValues.generate(sizeForEntryBytes.applyAsInt(keyBytes + valueBytes), keyBytes, valueBytes);
    }
}
