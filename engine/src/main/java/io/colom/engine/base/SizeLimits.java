package io.colom.engine.base;

import io.colom.records.Keys;
import io.colom.run.Entry;
import org.jspecify.annotations.Nullable;

/**
 * How large a value and a batch may be in this JVM. The limits follow the heap, so that whatever is accepted can also
 * be flushed, compacted, replayed and read under that heap.
 *
 * <p>A put, a flush and a compaction may each hold a copy of one value while the caller holds another and the cache has
 * a quarter of the heap. A replay holds one batch, and the flush of its memtable sorts the keys on the heap.
 */
public final class SizeLimits {
    private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();
    private static final int SORTING_BYTES_PER_WRITE = 16;

    public static final int VALUE_BYTES = (int) Math.min(Entry.MAX_VALUE_BYTES, HEAP_BYTES / 8);
    /** The most that a batch may hold under any heap. */
    static final int MAX_BATCH_BYTES = 1 << 30;

    public static final int BATCH_BYTES = (int) Math.min(MAX_BATCH_BYTES, HEAP_BYTES / 4);

    /** A node of a tree, a record and two arrays. */
    private static final int INDEX_BYTES_PER_WRITE = 128;

    private SizeLimits() {}

    /** The heap that an index of so many writes takes. */
    public static long readableBytes(int count, int bytes) {
        return bytes + (long) count * INDEX_BYTES_PER_WRITE;
    }

    /** Checks that a transaction can index its writes on the heap, which it must do before it reads after them. */
    public static void checkReadableWrites(int count, int bytes) {
        if (readableBytes(count, bytes) > HEAP_BYTES / 4) {
            throw new IllegalArgumentException(
                    "a transaction can read after its writes, and a batch can update indexes, only"
                            + " while they take at most a"
                            + " quarter of the heap, at " + INDEX_BYTES_PER_WRITE
                            + " bytes each besides their own, and it has "
                            + count + " writes of " + bytes + " bytes; commit it, or split it");
        }
    }

    public static void checkKey(int bytes) {
        if (bytes > Keys.MAX_BYTES) {
            throw new IllegalArgumentException("a key may have at most 64 KiB, and this has " + bytes + " bytes");
        }
    }

    public static void checkValue(long bytes) {
        if (bytes > VALUE_BYTES) {
            throw new IllegalArgumentException("a value or row may have at most 256 MiB, and an eighth of the heap:"
                    + " that is " + VALUE_BYTES + " bytes here, and this has " + bytes);
        }
    }

    /** Refuses the values of a row that is surely too large, before copying and encoding them exhausts the heap. */
    public static void checkCells(@Nullable Object[] cells) {
        long leastBytes = 0;
        for (Object cell : cells) {
            leastBytes += cell instanceof byte[] bytes ? bytes.length : 0;
            leastBytes += cell instanceof String text ? text.length() : 0;
        }
        checkValue(leastBytes);
    }

    /**
     * Checks that a batch of {@code count} writes in {@code heldBytes} can take one more. Those of them that are range
     * deletions weigh double, since the memtable gives each of their two bounds a node.
     */
    public static void checkBatch(int count, int rangeDeletions, int heldBytes, int addedBytes) {
        long bytes = (long) heldBytes + addedBytes;
        if (bytes > BATCH_BYTES || bytes + ((long) count + rangeDeletions) * SORTING_BYTES_PER_WRITE > HEAP_BYTES / 4) {
            throw new IllegalArgumentException("a batch may hold at most 1 GiB, and a quarter of the heap: that is "
                    + BATCH_BYTES + " bytes here, and this write of " + addedBytes + " bytes does not fit after the "
                    + count + " writes of " + heldBytes + " bytes in it; split the batch, or use a bulk load");
        }
    }
}
