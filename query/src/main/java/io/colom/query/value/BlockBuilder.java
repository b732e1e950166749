package io.colom.query.value;

import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Copies rows into blocks of at most a batch, and of about a given size in bytes. For one thread. */
public final class BlockBuilder {
    private static final long MIN_BYTES_PER_COLUMN = 512;

    private final List<DataType> types;
    private final long blockBytes;
    private final Consumer<Block> sink;
    private final boolean hasStrings;
    private Vector[] columns = {};
    private int size;
    private long bytes;

    /** The room that the last full block needed. The next starts with it, and so is seldom copied as it grows. */
    private int lastRows;

    private final int[] lastStringBytes;

    public BlockBuilder(List<DataType> types, long blockBytes, Consumer<Block> sink) {
        this.types = types;
        // Each column of a block has its overhead, so a block of very wide rows must be larger to be worth it.
        this.blockBytes = Math.max(blockBytes, MIN_BYTES_PER_COLUMN * types.size());
        this.sink = sink;
        lastStringBytes = new int[types.size()];
        hasStrings = types.stream().anyMatch(DataType::isString);
    }

    /** Adds the first {@code count} rows of a batch. */
    public void add(Vector[] sources, int count) {
        add(sources, Vector.EVERY_ROW, 0, count);
    }

    /** Adds the rows {@code rows[from]} up to {@code rows[from + count]}. */
    public void add(Vector[] sources, int[] rows, int from, int count) {
        for (int at = from, end = from + count; at < end; ) {
            int taken = take(sources, rows, at, Math.min(end - at, Selection.MAX_ROWS - size));
            if (size == 0) {
                columns = new Vector[types.size()];
                for (int i = 0; i < columns.length; i++) {
                    columns[i] = Vector.empty(types.get(i), Math.max(taken, lastRows));
                    columns[i].strings.data().reserve(lastStringBytes[i], 0);
                }
            }
            for (int i = 0; i < columns.length; i++) {
                columns[i].append(sources[i], rows, at, taken);
            }
            size += taken;
            at += taken;
            if (size == Selection.MAX_ROWS || bytes >= blockBytes) {
                flush();
            }
        }
    }

    /** Counts the bytes of as many of the rows as the block has room for, at least one, and gives their number. */
    private int take(Vector[] sources, int[] rows, int from, int most) {
        long wordBytes = (long) Long.BYTES * Math.max(1, types.size());
        int count = Math.clamp(Math.ceilDiv(blockBytes - bytes, wordBytes), 1, most);
        long more = count * wordBytes + (hasStrings ? stringBytes(sources, rows, from, count) : 0);
        while (count > 1 && more > 2 * blockBytes - bytes) {
            count /= 2;
            more = count * wordBytes + stringBytes(sources, rows, from, count);
        }
        bytes += more;
        return count;
    }

    private static long stringBytes(Vector[] sources, int[] rows, int from, int count) {
        long total = 0;
        for (Vector source : sources) {
            for (int i = from; source.type.isString() && i < from + count; i++) {
                total += Long.BYTES + source.strings.length((int) source.words[rows[i]]);
            }
        }
        return total;
    }

    /** Hands over the rows that are waiting, if any. */
    public void flush() {
        if (size > 0) {
            Block block = new Block(columns, size);
            boolean isFull = size == Selection.MAX_ROWS || bytes >= blockBytes;
            lastRows = isFull ? Math.min(size + size / 16, Selection.MAX_ROWS) : 0;
            Arrays.setAll(
                    lastStringBytes,
                    i -> isFull ? (int) Math.min(2 * blockBytes, block.columns[i].strings.totalBytes() * 17L / 16) : 0);
            columns = new Vector[0];
            size = 0;
            bytes = 0;
            sink.accept(block);
        }
    }
}
