package io.colom.bench.tables;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.base.Strings;
import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.bench.Folders;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.keys.Entries;
import io.colom.bench.score.Findings;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Fills empty stores in key order, by a bulk load and by puts. All input is in memory before the clock starts. */
record LoadTrial(Dataset data, int keys) implements Trial<Findings> {
    private static final int WARM_UP_DIVISOR = 10;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Entry(byte[] key, byte[] value) {}

    private record Ways<T>(String name, BiConsumer<Colom, List<T>> load, BiConsumer<Colom, List<T>> put) {
        String measure() {
            return name + ", s";
        }
    }

    @Override
    public Findings run(Path dir) throws IOException {
        Path store = dir.resolve("store");
        Findings figures = new Findings();
        figures.addAll(warmUpAndCompare(
                new Ways<>("table", LoadTrial::loadRows, LoadTrial::putRows),
                LineItems.readAll(data.path(Dataset.ROWS)),
                store));
        figures.addAll(warmUpAndCompare(
                new Ways<>("keyspace", LoadTrial::loadEntries, LoadTrial::putEntries),
                IntStream.range(0, keys).mapToObj(LoadTrial::entry).toList(),
                store));
        return figures;
    }

    private static <T> Findings warmUpAndCompare(Ways<T> ways, List<T> input, Path store) throws IOException {
        compare(ways, input.subList(0, input.size() / WARM_UP_DIVISOR), store);
        System.gc(); // Or the first to be timed would pay for moving the input.
        return compare(ways, input, store);
    }

    private static <T> Findings compare(Ways<T> ways, List<T> input, Path store) throws IOException {
        Findings figures = new Findings();
        try (Colom db = Colom.open(store)) {
            long start = System.nanoTime();
            ways.load().accept(db, input);
            figures.add(Boards.LOADS, ways.measure(), "bulk load", Units.secondsSince(start));
            ColomSubject.checkLevels(db, 0, input.size());
        }
        figures.add(Boards.LOADS, ways.name() + ", MiB", "bulk load", Units.mebibytes(Folders.sizeBytes(store)));
        Folders.delete(store);
        try (Colom db = Colom.open(store)) {
            long start = System.nanoTime();
            ways.put().accept(db, input);
            figures.add(Boards.LOADS, ways.measure(), Boards.PUTS, Units.secondsSince(start));
            db.compact();
            figures.add(Boards.LOADS, ways.measure(), "puts + compact", Units.secondsSince(start));
            ColomSubject.checkLevels(db, 0, input.size());
        }
        figures.add(Boards.LOADS, ways.name() + ", MiB", Boards.PUTS, Units.mebibytes(Folders.sizeBytes(store)));
        Folders.delete(store);
        return figures;
    }

    private static void loadRows(Colom db, List<Row> rows) {
        try (RowLoad load = db.load(LineItems.NAME, LineItems.SCHEMA)) {
            rows.forEach(load::put);
            load.commit();
        }
    }

    private static void putRows(Colom db, List<Row> rows) {
        rows.forEach(db.table(LineItems.NAME, LineItems.SCHEMA)::put);
    }

    private static void loadEntries(Colom db, List<Entry> entries) {
        try (BulkLoad load = db.load()) {
            entries.forEach(entry -> load.put(entry.key(), entry.value()));
            load.commit();
        }
    }

    private static void putEntries(Colom db, List<Entry> entries) {
        entries.forEach(entry -> db.put(entry.key(), entry.value()));
    }

    private static Entry entry(int number) {
        byte[] key = Strings.padStart(Integer.toString(number), Entries.KEY_BYTES, '0')
                .getBytes(US_ASCII);
        return new Entry(key, Entries.value(key));
    }
}
