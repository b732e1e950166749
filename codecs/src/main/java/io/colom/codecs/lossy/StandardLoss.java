package io.colom.codecs.lossy;

import java.util.function.ToDoubleBiFunction;

/**
 * The built-in measures of what a recoding loses, given the values before and after it. Their numbers are stored in
 * files and never change.
 */
public enum StandardLoss implements ToDoubleBiFunction<double[], double[]> {
    /** The root of the mean squared error. */
    VALUES(0),
    /** The mean error of the means of windows. */
    SUMS(1),
    /** The mean error of the minima and maxima of windows. */
    EXTREMES(2);

    /** Primes, so that no codec gains from having windows of its own that agree with these. */
    private static final int[] WINDOWS = {23, 97, 401};

    public final int number;

    StandardLoss(int number) {
        this.number = number;
    }

    @Override
    public double applyAsDouble(double[] before, double[] after) {
        double loss = 0;
        if (this == VALUES) {
            for (int i = 0; i < before.length; i++) {
                loss += (before[i] - after[i]) * (before[i] - after[i]);
            }
            return Math.sqrt(loss / before.length);
        }
        for (int window : WINDOWS) {
            for (int from = 0; from < before.length; from += window) {
                int to = Math.min(before.length, from + window);
                loss += this == SUMS
                        ? ofSum(before, after, from, to)
                        : (to - from)
                                * (ofExtreme(before, after, from, to, 1) + ofExtreme(before, after, from, to, -1));
            }
        }
        return loss / before.length;
    }

    private static double ofSum(double[] before, double[] after, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += before[i] - after[i];
        }
        return Math.abs(sum);
    }

    private static double ofExtreme(double[] before, double[] after, int from, int to, int sign) {
        double was = Double.NEGATIVE_INFINITY;
        double is = Double.NEGATIVE_INFINITY;
        for (int i = from; i < to; i++) {
            was = sign * before[i] > was ? sign * before[i] : was;
            is = sign * after[i] > is ? sign * after[i] : is;
        }
        return Math.abs(was - is);
    }
}
