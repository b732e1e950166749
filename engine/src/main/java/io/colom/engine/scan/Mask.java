package io.colom.engine.scan;

import org.jspecify.annotations.Nullable;

/**
 * A bitmap of the live entries of a block. Immutable. What is live follows from the table's history up to a sequence
 * number, and not from where compactions have put the newer writes; so a mask holds for as long as its block exists.
 */
final class Mask {
    private static final int MAX_KEPT_KEY_BYTES = 48;

    static final int HEAP_BYTES = 600 + 2 * MAX_KEPT_KEY_BYTES;

    final long sequence;
    final long[] live;

    /**
     * The block's first and last keys, if they are short. Decoding them would be most of the cost of updating the mask.
     */
    final byte @Nullable [] first;

    final byte @Nullable [] last;

    Mask(long sequence, long[] live, byte[] first, byte[] last) {
        this.sequence = sequence;
        this.live = live;
        this.first = first.length <= MAX_KEPT_KEY_BYTES ? first : null;
        this.last = last.length <= MAX_KEPT_KEY_BYTES ? last : null;
    }
}
