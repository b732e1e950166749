package io.colom.codecs.choose;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.column.StringSet;
import java.util.Arrays;

/** Roughly which strings have come by lately in each column, as a bit for each hash. For one thread at a time. */
final class SeenStrings {
    /** It forgets all once one bit in so many is set, which bounds its false claims. */
    private static final int BITS_PER_STRING = 8;

    private final long[] bits;
    private int set;

    SeenStrings(int strings) {
        bits = new long[Integer.highestOneBit(Math.max(1, strings * BITS_PER_STRING / Long.SIZE))];
    }

    /** Notes one of some strings, and tells whether it had been seen. */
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
