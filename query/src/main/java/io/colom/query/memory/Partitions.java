package io.colom.query.memory;

import io.colom.codecs.kernel.Selection;
import io.colom.query.value.BlockBuilder;
import io.colom.query.value.DataType;
import io.colom.query.value.Hashes;
import io.colom.query.value.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows that are dealt into buffers by the hash of their first columns, so that equal keys meet in one buffer. */
public final class Partitions {
    private static final long MIN_BLOCK_BYTES = 4 << 10;

    public final List<RowBuffer> buffers = new ArrayList<>();
    private final int keys;
    private final long seed;
    private final long blockBytes;

    /** Makes {@code count} buffers. Rows that are partitioned again need another seed. */
    public Partitions(List<DataType> types, int keys, int count, long seed, QueryMemory memory) {
        this.keys = keys;
        this.seed = seed;
        blockBytes = Math.clamp(memory.limitBytes() / (32L * count), MIN_BLOCK_BYTES, RowBuffer.blockBytes(memory));
        while (buffers.size() < count) {
            buffers.add(new RowBuffer(types, memory));
        }
    }

    /** One thread's way of adding rows. Each buffer gets them in the order of the calls. */
    public final class Writer {
        private final BlockBuilder[] builders = new BlockBuilder[buffers.size()];
        private final long[] hashes = new long[Selection.MAX_ROWS];
        private final int[] rows = new int[Selection.MAX_ROWS];
        private final int[] ends = new int[builders.length + 1];

        private Writer() {
            for (int i = 0; i < builders.length; i++) {
                builders[i] = new BlockBuilder(buffers.get(i).types, blockBytes, buffers.get(i)::add);
            }
        }

        /** Adds the first {@code count} rows of a batch. */
        public void add(Vector[] columns, int count) {
            Hashes.ofRows(columns, keys, 0, count, seed, hashes);
            Arrays.fill(ends, 0);
            for (int row = 0; row < count; row++) {
                hashes[row] = ((hashes[row] >>> 32) * builders.length) >>> 32;
                ends[(int) hashes[row] + 1]++;
            }
            for (int i = 1; i < ends.length; i++) {
                ends[i] += ends[i - 1];
            }
            for (int row = 0; row < count; row++) {
                rows[ends[(int) hashes[row]]++] = row;
            }
            for (int i = 0, start = 0; i < builders.length; start = ends[i++]) {
                builders[i].add(columns, rows, start, ends[i] - start);
            }
        }

        public void flush() {
            for (BlockBuilder builder : builders) {
                builder.flush();
            }
        }
    }

    public Writer newWriter() {
        return new Writer();
    }
}
