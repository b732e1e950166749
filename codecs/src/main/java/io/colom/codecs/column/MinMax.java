package io.colom.codecs.column;

import io.colom.codecs.kernel.BitPacking;

/** The least and the greatest of some words, or zeros if there are none. */
public record MinMax(long least, long greatest) {
    public static MinMax of(long[] values, int size) {
        long least = size == 0 ? 0 : values[0];
        long greatest = least;
        for (int i = 1; i < size; i++) {
            least = Math.min(least, values[i]);
            greatest = Math.max(greatest, values[i]);
        }
        return new MinMax(least, greatest);
    }

    /** The bits that each word takes above the least. */
    public int width() {
        return BitPacking.width(greatest - least);
    }
}
