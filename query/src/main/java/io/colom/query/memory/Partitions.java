package io.colom.query.memory;

import io.colom.query.value.BlockBuilder;
import io.colom.query.value.DataType;
import io.colom.query.value.Dealer;
import io.colom.query.value.Vector;
import java.util.ArrayList;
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
        private final Dealer dealer = new Dealer(keys, builders.length, seed);

        private Writer() {
            for (int i = 0; i < builders.length; i++) {
                builders[i] = new BlockBuilder(buffers.get(i).types, blockBytes, buffers.get(i)::add);
            }
        }

        /** Adds the first {@code count} rows of a batch. */
        public void add(Vector[] columns, int count) {
            dealer.deal(columns, count);
            for (int i = 0; i < builders.length; i++) {
                builders[i].add(columns, dealer.rows, dealer.start(i), dealer.count(i));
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
