package io.colom.codecs.column;

import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.kernel.BitPacking;

/**
 * A mapping between doubles and whole numbers of a decimal unit, for ALP.
 *
 * @param single whether the doubles were once floats, like 5.827000141143799, which was the float 5.827
 */
public record DecimalScale(int digits, boolean single, double factor) {
    /** The greatest magnitude of a number, which stays within the integers that doubles hold exactly. */
    static final long MAX_NUMBER = 1L << 52;

    /** How many units in the last place still count as near. Arithmetic and printing leave decimals a few off. */
    private static final int NEAR_PLACES = 16;

    private static final int SAMPLES = 32;

    /** The estimated cost of a value that the scale does not come near; and below, of one that is near but inexact. */
    private static final int FAR_BITS = 52;

    private static final int NEAR_BITS = 5;

    /** A scale, and how well it fits a sample. */
    public record Fit(DecimalScale scale, double bitsPerValue, double exactShare, double nearShare) {}

    DecimalScale(int digits, boolean single) {
        this(digits, single, BuffColumn.scaleOf(digits));
    }

    /** Finds the scale under which a sample of words is smallest. */
    static Fit fit(long[] sample) {
        Fit best = new DecimalScale(0, false).price(sample);
        for (int i = 1; i < 2 * (BuffColumn.MAX_DIGITS + 1) && best.exactShare < 1; i++) {
            Fit fit = new DecimalScale(i / 2, i % 2 == 1).price(sample);
            best = fit.bitsPerValue < best.bitsPerValue ? fit : best;
        }
        return best;
    }

    private Fit price(long[] sample) {
        int count = Math.min(SAMPLES, sample.length);
        long least = MAX_NUMBER;
        long greatest = -MAX_NUMBER;
        int exact = 0;
        int near = 0;
        for (int i = 0; i < count; i++) {
            long word = sample[(2 * i + 1) * sample.length / (2 * count)];
            long number = numberOf(word);
            long residual = word - wordOf(number);
            if (isSmall(residual)) {
                least = Math.min(least, number);
                greatest = Math.max(greatest, number);
                exact += residual == 0 ? 1 : 0;
                near++;
            }
        }
        double bits =
                near * BitPacking.width(greatest - least) + (near - exact) * NEAR_BITS + (count - near) * FAR_BITS;
        double total = Math.max(1, count);
        return new Fit(this, bits / total, exact / total, near / total);
    }

    /** Gives the number of units nearest to a double's word, or zero if that is out of range or the double is NaN. */
    long numberOf(long word) {
        double number = Math.rint(Doubles.fromWord(word) * factor);
        return Math.abs(number) <= (double) MAX_NUMBER ? (long) number : 0;
    }

    /** Gives the word of the double that a number of units stands for. The word never falls as the number rises. */
    long wordOf(long number) {
        double value = (double) number / factor;
        return Doubles.toWord(single ? (float) value : value);
    }

    public boolean comesNear(long word) {
        return isSmall(word - wordOf(numberOf(word)));
    }

    private static boolean isSmall(long residual) {
        return residual >= -NEAR_PLACES && residual < NEAR_PLACES;
    }

    /** Finds the least number whose word is at least {@code word}, or {@code MAX_NUMBER + 1} if there is none. */
    long leastReaching(long word) {
        if (word <= wordOf(-MAX_NUMBER) || word > wordOf(MAX_NUMBER)) {
            return word <= wordOf(-MAX_NUMBER) ? -MAX_NUMBER : MAX_NUMBER + 1;
        }
        long guess = (long) (Doubles.fromWord(word) * factor);
        long slack = (Math.abs(guess) >> 20) + 2; // Rounding to a float moves a value by less.
        long low = guess - slack;
        for (long high = guess + slack; low < high; ) {
            long middle = (low + high) >> 1;
            if (wordOf(middle) < word) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
