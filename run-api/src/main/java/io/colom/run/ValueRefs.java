package io.colom.run;

import com.google.common.primitives.Longs;
import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.Words;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/**
 * The large values that a run file refers to, or that a value file holds. Immutable.
 *
 * <p>A value's id is the number of its <i>batch</i> and then 24 bits that count within the batch. A batch is the values
 * that first went into one value file, and has that file's number. Garbage collection moves batches to other files
 * and keeps their ids, so it need not rewrite any run.
 *
 * <pre>
 * varint  n, and n times: varint batch, less the one before; varint bytes of its values
 * string  ids, ascending, each a varint less the one before
 * </pre>
 */
public final class ValueRefs {
    public static final ValueRefs NONE = new Builder().build();
    public static final int VALUES_PER_BATCH = 1 << 24;

    /** In place of a separated value, a run holds its id as a u64 and its length as a u32. */
    static final int REFERENCE_BYTES = Long.BYTES + Integer.BYTES;

    private final long[] batches;
    private final long[] bytes;
    private final long totalBytes;

    /** The encoded ids, which stay in the file. */
    private final Bytes ids;

    private final long idsOffset;
    private final int idsLength;

    private ValueRefs(long[] batches, long[] bytes, Bytes ids, long idsOffset, int idsLength) {
        this.batches = batches;
        this.bytes = bytes;
        this.ids = ids;
        this.idsOffset = idsOffset;
        this.idsLength = idsLength;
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

    /** The number of a batch, by its place among these, which ascend. */
    public long batch(int index) {
        return batches[index];
    }

    /** The lengths of these values of one batch, added up. */
    public long bytes(int index) {
        return bytes[index];
    }

    /** The lengths of all these values, added up. */
    public long totalBytes() {
        return totalBytes;
    }

    long heapBytes() {
        return 2L * Long.BYTES * batches.length;
    }

    /** Hands over the ids in ascending order. The file must be open. */
    public void forEachId(LongConsumer action) {
        ByteScanner in = new ByteScanner(ids, idsOffset, idsLength);
        for (long id = 0; in.remaining() > 0; ) {
            id += in.getVarint();
            action.accept(id);
        }
    }

    ByteSink encode(ByteSink out) {
        out.putVarint(batches.length);
        for (int i = 0; i < batches.length; i++) {
            out.putVarint(batches[i] - (i == 0 ? 0 : batches[i - 1])).putVarint(bytes[i]);
        }
        int at = out.putVarint(idsLength).skip(idsLength);
        ids.copyTo(idsOffset, out.array(), at, idsLength);
        return out;
    }

    static ValueRefs decode(ByteScanner in) {
        long[] batches = new long[in.getCount(in.remaining())];
        long[] bytes = new long[batches.length];
        for (int i = 0; i < batches.length; i++) {
            batches[i] = (i == 0 ? 0 : batches[i - 1]) + in.getVarint();
            bytes[i] = in.getVarint();
        }
        int idsLength = in.getCount(in.remaining());
        return new ValueRefs(batches, bytes, in.bytes(), in.skip(idsLength), idsLength);
    }

    /** Gathers the values of a file as it is written or checked. */
    static final class Builder {
        private static final int BATCH_HEAP_BYTES = 80;

        private final Map<Long, Long> bytesByBatch = new TreeMap<>();
        private final LongStream.Builder ids = LongStream.builder();
        private long count;

        void add(long id, int length) {
            bytesByBatch.merge(batchOf(id), (long) length, Long::sum);
            ids.add(id);
            count++;
        }

        long heapBytes() {
            return 2 * Long.BYTES * count + (long) BATCH_HEAP_BYTES * bytesByBatch.size();
        }

        ValueRefs build() {
            ByteSink encoded = new ByteSink();
            long last = 0;
            for (long id : ids.build().sorted().toArray()) {
                encoded.putVarint(id - last);
                last = id;
            }
            return new ValueRefs(
                    Longs.toArray(bytesByBatch.keySet()),
                    Longs.toArray(bytesByBatch.values()),
                    Bytes.of(encoded.array()),
                    0,
                    encoded.size());
        }
    }
}
