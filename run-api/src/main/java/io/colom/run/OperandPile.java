package io.colom.run;

import java.util.ArrayList;
import java.util.List;

/**
 * Consecutive merge operands of one key, gathered newest first, and combined now and then so that they take little
 * memory. Reusable, by one thread.
 */
public final class OperandPile {
    /** What an operand takes on the heap besides its bytes: an array's header and padding, and a reference. */
    public static final int OVERHEAD_BYTES = 32;

    private static final int COMBINED_AT_BYTES = 64 << 10;
    private static final long LEAST_FOLD_BYTES = 256 << 10;
    private static final long FOLD_BLOCKS = 16;

    private final ArrayList<byte[]> newestFirst = new ArrayList<>();
    private long heapBytes;

    /** How many operands at the front are left as they are, since combining did not shrink them; and their bytes. */
    private int settled;

    private long settledBytes;

    /**
     * The most bytes of one key's versions that a flush or a compaction holds, to fold them. A table has no limit: its
     * updates combine into one, and a retention needs that folded into the row.
     */
    public static long foldBytes(WriteOptions options) {
        return options.layout() == null
                ? Math.max(LEAST_FOLD_BYTES, FOLD_BLOCKS * options.maxBlockBytes())
                : Long.MAX_VALUE;
    }

    public int size() {
        return newestFirst.size();
    }

    public long heapBytes() {
        return heapBytes;
    }

    /** The operands, oldest first, as a view that is valid until the next change. */
    public List<byte[]> oldestFirst() {
        return newestFirst.reversed();
    }

    /** Adds an operand that is older than all the others. */
    public void addOlder(byte[] operand) {
        newestFirst.add(operand);
        heapBytes += operand.length + OVERHEAD_BYTES;
    }

    /**
     * Combines the operands that were added lately, if they take enough memory to be worth it. If the operator throws,
     * they stay as they are.
     */
    public void shrink(byte[] key, MergeFunction operator) {
        if (heapBytes - settledBytes < COMBINED_AT_BYTES || newestFirst.size() - settled < 2) {
            return;
        }
        List<byte[]> fresh = newestFirst.subList(settled, newestFirst.size());
        boolean mayShrinkAgain = false;
        try {
            byte[] combined = operator.combine(key, fresh.reversed());
            if (combined != null) {
                // A result that grows with each operand, as in appending, would be copied over and over.
                mayShrinkAgain = fresh.stream().anyMatch(operand -> operand.length >= combined.length);
                fresh.clear();
                heapBytes = settledBytes;
                addOlder(combined);
            }
        } finally {
            if (!mayShrinkAgain) {
                settled = newestFirst.size();
                settledBytes = heapBytes;
            }
        }
    }

    public void clear() {
        newestFirst.clear();
        if (settled > 0) {
            newestFirst.trimToSize();
        }
        heapBytes = 0;
        settled = 0;
        settledBytes = 0;
    }
}
