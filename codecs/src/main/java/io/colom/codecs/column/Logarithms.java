package io.colom.codecs.column;

import java.util.stream.IntStream;

/** Logarithms to base two that are the same on every machine, so that the same data gets the same encodings. */
public final class Logarithms {
    private static final double LN_2 = StrictMath.log(2);
    private static final double[] OF_COUNTS =
            IntStream.rangeClosed(0, 256).mapToDouble(n -> n == 0 ? 0 : log2(n)).toArray();

    private Logarithms() {}

    public static double log2(double value) {
        return StrictMath.log(value) / LN_2;
    }

    /** Gives the entropy, in bits a draw, of the first {@code length} counts, which add up to {@code total}. */
    public static double entropy(int[] counts, int length, int total) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += counts[i] * (counts[i] < OF_COUNTS.length ? OF_COUNTS[counts[i]] : log2(counts[i]));
        }
        return total == 0 ? 0 : Math.max(0, log2(total) - sum / total);
    }
}
