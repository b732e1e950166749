package io.colom.run;

import com.google.common.primitives.Longs;
import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.Words;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/**
 * The large values that a run file refers to, or that a value file holds. Immutable.
 *
 * <p>A value's id is the number of its <i>batch</i> and then 24 bits that count within the batch. A batch is the values
 * that first went into one value file, and has that file's number. Garbage collection moves batches to other files
 * and keeps their ids, so it need not rewrite any run. A value's <i>stored bytes</i> are those of its block there.
 *
 * <pre>
 * varint  n, and n times: varint batch, less the one before; varint stored bytes of its values
 * string  ids, ascending, each a varint less the one before
 * string  for each block that has references: varint block, less the one before; varint stored bytes of their values
 * </pre>
 */
public final class ValueRefs {
    public static final ValueRefs NONE = new Builder().build();
    public static final int VALUES_PER_BATCH = 1 << 24;

    /** In place of a separated value, a run holds its id as a u64, and its length and stored bytes as u32s. */
    static final int REFERENCE_BYTES = Long.BYTES + 2 * Integer.BYTES;

    private final long[] batches;
    private final long[] bytes;
    private final long totalBytes;

    private final Encoded ids;
    private final Encoded blocks;

    /** Takes a block of a run file, and the stored bytes of the values that it refers to. */
    public interface BlockVisitor {
        void visit(int block, long storedBytes);
    }

    /** A list of varints, which stays in the file. */
    private record Encoded(Bytes source, long offset, int length) {
        static Encoded of(ByteSink list) {
            return new Encoded(Bytes.of(list.array()), 0, list.size());
        }

        static Encoded read(ByteScanner in) {
            int length = in.getCount(in.remaining());
            return new Encoded(in.bytes(), in.skip(length), length);
        }

        ByteScanner scan() {
            return new ByteScanner(source, offset, length);
        }

        void write(ByteSink out) {
            int at = out.putVarint(length).skip(length);
            source.copyTo(offset, out.array(), at, length);
        }
    }

    private ValueRefs(long[] batches, long[] bytes, Encoded ids, Encoded blocks) {
        this.batches = batches;
        this.bytes = bytes;
        this.ids = ids;
        this.blocks = blocks;
        totalBytes = Arrays.stream(bytes).sum();
    }

    public static long idOf(long batch, int ordinal) {
        return batch * VALUES_PER_BATCH + ordinal;
    }

    public static long batchOf(long id) {
        return id / VALUES_PER_BATCH;
    }

    /** Puts in {@code key} the eight bytes under which a value file has an id, and returns it. */
    public static byte[] keyOf(long id, byte[] key) {
        Words.putLong(key, 0, Long.reverseBytes(id));
        return key;
    }

    public boolean isEmpty() {
        return batches.length == 0;
    }

    public int batchCount() {
        return batches.length;
    }

    /** The numbers of the batches, ascending. */
    public List<Long> batches() {
        return Collections.unmodifiableList(Longs.asList(batches));
    }

    /** The number of a batch, by its place among these, which ascend. */
    public long batch(int index) {
        return batches[index];
    }

    /** The stored bytes of these values of one batch. */
    public long bytes(int index) {
        return bytes[index];
    }

    /** The stored bytes of all these values. */
    public long totalBytes() {
        return totalBytes;
    }

    long heapBytes() {
        return 2L * Long.BYTES * batches.length;
    }

    /** Hands over the ids in ascending order. The file must be open. */
    public void forEachId(LongConsumer action) {
        ByteScanner in = ids.scan();
        for (long id = 0; in.remaining() > 0; ) {
            id += in.getVarint();
            action.accept(id);
        }
    }

    void forEachBlock(BlockVisitor visitor) {
        ByteScanner in = blocks.scan();
        for (int block = 0; in.remaining() > 0; ) {
            block += in.getCount(Integer.MAX_VALUE - block);
            visitor.visit(block, in.getVarint());
        }
    }

    ByteSink encode(ByteSink out) {
        out.putVarint(batches.length);
        for (int i = 0; i < batches.length; i++) {
            out.putVarint(batches[i] - (i == 0 ? 0 : batches[i - 1])).putVarint(bytes[i]);
        }
        ids.write(out);
        blocks.write(out);
        return out;
    }

    static ValueRefs decode(ByteScanner in) {
        long[] batches = new long[in.getCount(in.remaining())];
        long[] bytes = new long[batches.length];
        for (int i = 0; i < batches.length; i++) {
            batches[i] = (i == 0 ? 0 : batches[i - 1]) + in.getVarint();
            bytes[i] = in.getVarint();
        }
        return new ValueRefs(batches, bytes, Encoded.read(in), Encoded.read(in));
    }

    /** Gathers the values of a file as it is written or checked. */
    static final class Builder {
        private static final int BATCH_HEAP_BYTES = 80;

        private final Map<Long, Long> bytesByBatch = new TreeMap<>();
        private final LongStream.Builder ids = LongStream.builder();
        private final ByteSink blocks = new ByteSink();
        private long count;
        private int block;

        /** The stored bytes that {@link #block} refers to so far. The list of blocks still lacks this number. */
        private long blockBytes;

        /** Adds a value that a value file holds. */
        void add(long id, long storedBytes) {
            bytesByBatch.merge(batchOf(id), storedBytes, Long::sum);
            ids.add(id);
            count++;
        }

        /** Adds a value that a block of a run file refers to. The blocks must not descend. */
        void addReference(long id, int storedBytes, int inBlock) {
            add(id, storedBytes);
            if (blockBytes == 0 || inBlock != block) {
                endBlock();
                blocks.putVarint(inBlock - block);
                block = inBlock;
            }
            blockBytes += storedBytes;
        }

        private void endBlock() {
            if (blockBytes > 0) {
                blocks.putVarint(blockBytes);
                blockBytes = 0;
            }
        }

        long heapBytes() {
            return 2 * Long.BYTES * count + (long) BATCH_HEAP_BYTES * bytesByBatch.size() + blocks.size();
        }

        ValueRefs build() {
            endBlock();
            ByteSink encoded = new ByteSink();
            long last = 0;
            for (long id : ids.build().sorted().toArray()) {
                encoded.putVarint(id - last);
                last = id;
            }
            return new ValueRefs(
                    Longs.toArray(bytesByBatch.keySet()),
                    Longs.toArray(bytesByBatch.values()),
                    Encoded.of(encoded),
                    Encoded.of(blocks));
        }
    }
}
