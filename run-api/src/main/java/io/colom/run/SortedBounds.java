package io.colom.run;

import io.colom.codecs.Words;
import java.util.Arrays;

/** Ascending strings, searched with few cache misses by eight bytes of each that lie side by side. Immutable. */
final class SortedBounds {
    private final byte[][] bounds;
    private final long[] heads;

    /** How many bytes all but the first have in common. The heads follow those. */
    private final int shared;

    /** Takes at least two, of which the first is {@link Keys#START}. */
    SortedBounds(byte[][] bounds) {
        this.bounds = bounds;
        int mismatch = Arrays.mismatch(bounds[1], bounds[bounds.length - 1]);
        shared = mismatch < 0 ? bounds[1].length : mismatch;
        heads = new long[bounds.length];
        for (int i = 1; i < heads.length; i++) {
            heads[i] = Words.head(bounds[i], shared, bounds[i].length);
        }
    }

    /** The index of the last one that is not greater than a key. */
    int floor(byte[] key) {
        int order = Keys.compare(key, Math.min(key.length, shared), bounds[1], shared);
        if (order != 0) {
            return order < 0 ? 0 : bounds.length - 1;
        }
        long head = Words.head(key, shared, key.length);
        int low = 0;
        int high = bounds.length - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (heads[middle] == head
                    ? Keys.compare(bounds[middle], key) <= 0
                    : Long.compareUnsigned(heads[middle], head) < 0) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
