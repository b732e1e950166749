package io.colom.bench.lossy;

import io.colom.table.LossTarget;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** What an application may want of its readings: the target that it states, and the error that it then sees. */
public enum Goal {
    VALUES("root mean square error of a value"),
    SUMS("mean error of the mean of 61 rows"),
    EXTREMES("mean error of the minimum and maximum of 61 rows"),
    LABELS("share of values whose quartile changes");

    /** A prime, so that the windows of piecewise codecs do not fit into it. */
    private static final int WINDOW = 61;

    final String measure;

    Goal(String measure) {
        this.measure = measure;
    }

    LossTarget targetFor(double[] written) {
        return this == LABELS ? LossTarget.sameLabels(quartiles(written)) : LossTarget.parse(name());
    }

    private static DoubleFunction<Integer> quartiles(double[] written) {
        double[] sorted = Arrays.stream(written).sorted().toArray();
        double low = sorted[sorted.length / 4];
        double middle = sorted[sorted.length / 2];
        double high = sorted[3 * (sorted.length / 4)];
        return value -> (value < low ? 0 : 1) + (value < middle ? 0 : 1) + (value < high ? 0 : 1);
    }

    double error(double[] written, double[] stored) {
        if (this == VALUES) {
            return Math.sqrt(mean(written.length, i -> (written[i] - stored[i]) * (written[i] - stored[i])));
        } else if (this == LABELS) {
            DoubleFunction<Integer> model = quartiles(written);
            return mean(written.length, i -> model.apply(written[i]).equals(model.apply(stored[i])) ? 0 : 1);
        }
        return mean(written.length / WINDOW, window -> {
            DoubleSummaryStatistics was = summary(written, window);
            DoubleSummaryStatistics is = summary(stored, window);
            return this == SUMS
                    ? Math.abs(was.getAverage() - is.getAverage())
                    : (Math.abs(was.getMin() - is.getMin()) + Math.abs(was.getMax() - is.getMax())) / 2;
        });
    }

    private static DoubleSummaryStatistics summary(double[] values, int window) {
        return Arrays.stream(values, window * WINDOW, (window + 1) * WINDOW).summaryStatistics();
    }

    private static double mean(int count, IntToDoubleFunction term) {
        return IntStream.range(0, count).mapToDouble(term).average().orElseThrow();
    }
}
