package io.colom.codecs.lossy;

/**
 * Stored doubles, each with the interval in which the value that was written lies. For an exact one, both ends are the
 * value. Since a recoding measures its error against the intervals, it needs no original to bound that.
 */
public final class Readings {
    public final double[] values;
    public final double[] lows;
    public final double[] highs;

    /** The sum of the written values less that of the stored ones, to within {@link #residualError}. */
    public double residual;

    public double residualError;

    public Readings(int size) {
        values = new double[size];
        lows = new double[size];
        highs = new double[size];
    }

    public int size() {
        return values.length;
    }

    public void set(int index, double value, double low, double high) {
        values[index] = value;
        lows[index] = low;
        highs[index] = high;
    }

    /** The farthest that a point of an interval lies from a value, rounded up. */
    public static double error(double value, double low, double high) {
        return Math.max(distanceUp(value, low), distanceUp(high, value));
    }

    /** Gives {@code a - b}, rounded up and not to nearest. Knuth's two-sum finds what the subtraction lost. */
    private static double distanceUp(double a, double b) {
        double difference = a - b;
        double partOfB = a - difference;
        double lost = (a - (difference + partOfB)) + (partOfB - b);
        return lost > 0 ? Math.nextUp(difference) : difference;
    }
}
