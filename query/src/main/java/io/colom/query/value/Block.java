package io.colom.query.value;

import java.util.Deque;
import java.util.List;

/** Rows that an operator has copied to keep, as a sealed {@link Vector} for each column. Immutable. */
public final class Block {
    public final Vector[] columns;
    public final int size;

    /** Seals the vectors, each of which has {@code size} rows. There may be none. */
    public Block(Vector[] columns, int size) {
        this.columns = columns;
        this.size = size;
        for (Vector column : columns) {
            column.seal();
        }
    }

    /** Copies the listed rows of some vectors. */
    public static Block copyOf(Vector[] sources, int[] rows, int from, int count) {
        Vector[] columns = new Vector[sources.length];
        for (int i = 0; i < columns.length; i++) {
            columns[i] = Vector.empty(sources[i].type, count);
            columns[i].append(sources[i], rows, from, count);
        }
        return new Block(columns, count);
    }

    /** Joins blocks of at most a batch each into one. It empties the list as it goes, so that their memory is freed. */
    public static Block concat(List<DataType> types, Deque<Block> blocks) {
        if (blocks.size() == 1) {
            return blocks.remove();
        }
        int size = 0;
        long[] stringBytes = new long[types.size()];
        for (Block block : blocks) {
            size += block.size;
            for (int i = 0; i < stringBytes.length; i++) {
                stringBytes[i] += block.columns[i].strings.totalBytes();
            }
        }
        Vector[] columns = new Vector[types.size()];
        for (int i = 0; i < columns.length; i++) {
            columns[i] = Vector.empty(types.get(i), size);
            columns[i].strings.data().reserve(Math.toIntExact(stringBytes[i]), 0);
        }
        for (Block block = blocks.poll(); block != null; block = blocks.poll()) {
            for (int i = 0; i < columns.length; i++) {
                columns[i].append(block.columns[i], Vector.EVERY_ROW, 0, block.size);
            }
        }
        return new Block(columns, size);
    }

    public long heapBytes() {
        long bytes = 0;
        for (Vector column : columns) {
            bytes += column.heapBytes();
        }
        return bytes;
    }
}
