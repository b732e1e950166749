package io.colom.codecs;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the encoding of a {@link StringColumn}'s values, and writes all that follows its nulls. For one thread. */
final class StringsWriter {
    /** Less than this does not repay a symbol table. */
    private static final int LEAST_COMPRESSED_BYTES = 512;

    /** Shorter values have too little in them for LZ4 to find. */
    private static final int LEAST_LZ4_VALUE_BYTES = 48;

    /** Learning takes milliseconds, so a column keeps its table for so many batches, unless it stops fitting. */
    private static final int BATCHES_PER_TABLE = 64;

    private static final double TOLERATED_DRIFT = 1.1;

    private final ColumnWriter.Effort effort;
    private final StringSet distinct = new StringSet();
    private final StringList entries = new StringList();
    private final StringList encoded = new StringList();
    private final long[] numbers = new long[Selection.MAX_ROWS];
    private final long[] ends = new long[Selection.MAX_ROWS];
    private final Map<Integer, Learned> tables = new HashMap<>();
    private @Nullable SymbolEncoder symbols;
    private @Nullable BlobColumnWriter blobs;

    /** A column's symbols, and what they made of the batch that they were learned from. */
    private static final class Learned {
        List<SymbolEncoder.Symbol> symbols = List.of();
        double ratio;
        int batchesLeft;
    }

    StringsWriter(ColumnWriter.Effort effort) {
        this.effort = effort;
    }

    void write(int column, StringList values, ByteSink out) {
        if (!distinct.number(values, numbers, Math.max(1, values.size() / 2))) {
            writeBounds(values, out);
            writeFlat(column, values, out);
            return;
        }
        int[] ascending = IntStream.range(0, distinct.size())
                .boxed()
                .sorted((a, b) -> values.compare(distinct.firstIndex(a), distinct.firstIndex(b)))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] places = new int[ascending.length];
        entries.clear();
        for (int number : ascending) {
            places[number] = entries.size();
            int index = distinct.firstIndex(number);
            entries.add(values.array(), values.start(index), values.length(index));
        }
        writeBounds(entries, out);
        writeFlat(column, entries, out.putByte(Strings.DICTIONARY).putVarint(entries.size()));
        for (int i = 0; i < values.size(); i++) {
            numbers[i] = places[(int) numbers[i]];
        }
        effort.plan(numbers, values.size(), false).writeTo(out);
    }

    private static void writeBounds(StringList values, ByteSink out) {
        int least = 0;
        int greatest = 0;
        for (int i = 1; i < values.size(); i++) {
            least = values.compare(i, least) < 0 ? i : least;
            greatest = values.compare(i, greatest) > 0 ? i : greatest;
        }
        StringColumn.writeBounds(bound(values, least), bound(values, greatest), out);
    }

    private static byte[] bound(StringList values, int index) {
        int start = values.start(index);
        return Arrays.copyOfRange(
                values.array(), start, start + Math.min(values.length(index), StringColumn.BOUND_BYTES));
    }

    private void writeFlat(int column, StringList values, ByteSink out) {
        int start = out.size();
        boolean compress = effort == ColumnWriter.Effort.COMPRESS && values.totalBytes() >= LEAST_COMPRESSED_BYTES;
        StringList stored = values;
        if (compress && trySymbols(column, values, out)) {
            stored = encoded;
        } else {
            out.putByte(Strings.PLAIN);
        }
        System.arraycopy(stored.offsets(), 1, ends, 0, stored.size());
        FlatStrings.write(stored, effort.plan(ends, stored.size(), false), out);
        if (compress && values.totalBytes() / values.size() >= LEAST_LZ4_VALUE_BYTES) {
            replaceWithLz4IfSmaller(values, start, out);
        }
    }

    /** If symbols save enough, writes their table and leaves the codes in {@link #encoded}. */
    private boolean trySymbols(int column, StringList values, ByteSink out) {
        SymbolEncoder encoder = symbols == null ? new SymbolEncoder() : symbols;
        symbols = encoder;
        Learned learned = tables.computeIfAbsent(column, _ -> new Learned());
        boolean fresh = learned.batchesLeft-- > 0;
        if (fresh) {
            encoder.use(learned.symbols);
            encoder.encode(values, encoded);
        }
        if (!fresh || encoded.totalBytes() > values.totalBytes() * learned.ratio * TOLERATED_DRIFT) {
            learned.symbols = encoder.learn(values);
            encoder.encode(values, encoded);
            learned.ratio = (double) encoded.totalBytes() / values.totalBytes();
            learned.batchesLeft = BATCHES_PER_TABLE;
        }
        boolean saves = Lz4Encoder.savesEnough(values.totalBytes(), (long) encoded.totalBytes() + encoder.tableBytes());
        if (saves) {
            encoder.writeTable(out.putByte(Strings.SYMBOLS));
        }
        return saves;
    }

    private void replaceWithLz4IfSmaller(StringList values, int start, ByteSink out) {
        BlobColumnWriter writer = blobs == null ? new BlobColumnWriter() : blobs;
        blobs = writer;
        ByteSink header = new ByteSink();
        ByteSink data = writer.write(values, true, header);
        if (Lz4Encoder.savesEnough(out.size() - start, (long) data.size() + header.size())) {
            out.truncate(start);
            out.putByte(Strings.LZ4).putVarint(data.size()).put(data).put(header);
        }
    }
}
