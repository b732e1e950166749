package io.colom.codecs.choose;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.StringSet;
import java.util.Arrays;

/** A Bloom filter, with one hash, of the strings seen lately in each column. For one thread at a time. */
final class SeenStrings {
    /** The filter is cleared once one bit in this many is set, which bounds its false positives. */
    private static final int BITS_PER_STRING = 8;

    private final long[] bits;
    private int set;

    SeenStrings(int strings) {
        bits = new long[Integer.highestOneBit(Math.max(1, strings * BITS_PER_STRING / Long.SIZE))];
    }

    /** Adds the string at {@code index}, and returns whether it seems to have been seen before. */
    boolean see(int column, StringList strings, int index) {
        if (set * BITS_PER_STRING >= bits.length * Long.SIZE) {
            Arrays.fill(bits, 0);
            set = 0;
        }
        int bit = (int) (StringSet.hash(strings, index) >>> Integer.SIZE) + column * 0x9E3779B1;
        int word = (bit >>> 6) & (bits.length - 1);
        boolean seen = (bits[word] & (1L << bit)) != 0;
        bits[word] |= 1L << bit;
        set += seen ? 0 : 1;
        return seen;
    }
}
