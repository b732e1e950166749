package io.colom.codecs.bytes;

/**
 * Doubles as signed words that sort as SQL sorts them, so that every integer encoding and kernel serves doubles too. No
 * bit is lost: -0.0 is the word before 0.0, and every NaN has a word of its own above infinity.
 */
public final class Doubles {
    /** The number of NaNs with the sign bit. They would sort first; subtracting this wraps them around to the end. */
    private static final long NEGATIVE_NANS = (1L << 52) - 1;

    private Doubles() {}

    public static long toWord(double value) {
        return flipNegative(Double.doubleToRawLongBits(value)) - NEGATIVE_NANS;
    }

    public static double fromWord(long word) {
        return Double.longBitsToDouble(flipNegative(word + NEGATIVE_NANS));
    }

    /** Gives the least word among the doubles that SQL deems equal to this one: both zeros, or all NaNs. */
    public static long leastEqual(double value) {
        return Double.isNaN(value) ? toWord(Double.POSITIVE_INFINITY) + 1 : toWord(value == 0 ? -0.0 : value);
    }

    public static long greatestEqual(double value) {
        return Double.isNaN(value) ? Long.MAX_VALUE : toWord(value == 0 ? 0.0 : value);
    }

    private static long flipNegative(long bits) {
        return bits ^ (bits >> 63 >>> 1);
    }
}
