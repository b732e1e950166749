package io.colom.query.function;

import io.colom.query.value.Hashes;

/**
 * Estimates how many different values there are, to about 1%. Each value draws a coupon by its hash, as in Flajolet and
 * Martin's counting, and the estimate is the number of values that would be expected to collect as many different
 * coupons (Lang's ICON estimator). Different coupons are few, so they are counted exactly.
 */
final class Coupons {
    private static final int ROW_BITS = 12;
    private static final int ROWS = 1 << ROW_BITS;
    private static final int COLUMNS = 48;

    /** With fewer coupons than this, less than half a collision is expected. */
    private static final int FEW = 100;

    private Coupons() {}

    /** Gives a value's coupon: any of the rows, in a column that is half as likely as the one before. */
    static long of(long value) {
        long hash = Hashes.mix(Hashes.mix(value + 1) >>> 1);
        long column = Math.min(COLUMNS - 1, Long.numberOfLeadingZeros(hash << ROW_BITS));
        return column * ROWS + (hash >>> -ROW_BITS);
    }

    /** Solves for the number of values by Newton's method, which approaches it from below. */
    static long estimate(long coupons) {
        double values = (double) coupons;
        for (double step = values; coupons >= FEW && step > 0.1 + values * 1e-6; values += step) {
            double expected = 0;
            double slope = 0;
            for (int column = 0; column < COLUMNS; column++) {
                double chance = Math.scalb(1.0 / ROWS, -column - 1);
                double missed = Math.exp(-values * chance);
                expected += ROWS * (1 - missed);
                slope += ROWS * chance * missed;
            }
            step = ((double) coupons - expected) / slope;
        }
        return Math.round(values);
    }
}
