package io.colom.codecs.column;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.kernel.BitPacking;
import java.util.stream.LongStream;

/** Whole numbers from 0 to 2^63 - 1, as they are usually written: in decimal, without leading zeros. */
public final class Decimals {
    public static final int MAX_DIGITS = 19;
    public static final long NONE = -1;

    private static final long[] POWERS =
            LongStream.iterate(1, power -> power * 10).limit(MAX_DIGITS).toArray();

    private Decimals() {}

    /** Parses a decimal without sign or leading zeros, or gives {@link #NONE} if the bytes are no such number. */
    public static long parse(byte[] array, int from, int to) {
        if (from == to || to - from > MAX_DIGITS || (array[from] == '0' && to - from > 1)) {
            return NONE;
        }
        long number = 0;
        for (int at = from; at < to; at++) {
            if (array[at] < '0' || array[at] > '9') {
                return NONE;
            }
            number = number * 10 + array[at] - '0';
        }
        return Math.max(NONE, number);
    }

    static int digitsOf(long number) {
        // 1233 / 4096 is just under log10(2).
        int atLeast = (BitPacking.width(number & Long.MAX_VALUE) * 1233) >> 12;
        return Math.max(1, atLeast + (number >= POWERS[atLeast] ? 1 : 0));
    }

    static void append(long number, ByteSink out) {
        Alphabet.DECIMAL.append(number, digitsOf(number), out);
    }
}
