package io.colom.cost;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;

/**
 * Estimates one {@link Correction} from measurements. For one thread.
 *
 * <p>A machine's speed changes by more than the formats differ. So the contrast between the formats comes only from
 * pairs of measurements that were made side by side, in which the speed cancels. The contrast is the median of the
 * latest pairs. The level is the sum of the measurements over that of their predictions, with outliers cut down and
 * older ones fading. So stalls hardly move either, and what was measured on cold code is forgotten.
 */
final class Estimator {
    private static final int WINDOW = 31;
    /** A stored correction starts as at most so many measurements, which new ones outvote and then push out. */
    private static final int MAX_SEEDS = WINDOW / 2;
    /** Two measurements are a pair only if VEST's shares of them differ by this much. */
    private static final double LEAST_LEVERAGE = 0.2;
    /** The standard error of a median of normal samples, for a median absolute deviation of one and a single sample. */
    private static final double ERROR_PER_DEVIATION = 1.86;

    /** A measurement counts for at most this many times what the others would lead one to expect. */
    private static final double OUTLIER = 3;

    /** Measurements that have faded below this many nanoseconds or bytes are dropped. */
    private static final double FORGOTTEN = 1e-6;

    private final int leastPairs;
    private final double leastDeviation;
    private final Correction stored;
    private final Deque<Double> contrasts = new ArrayDeque<>();
    private final Deque<Double> guesses = new ArrayDeque<>();
    private Sample sum = Sample.NONE;
    private long newSamples;
    private long newPairs;

    /** The level as last worked out, which stands while there are too few measurements or all have faded away. */
    private double level;

    /**
     * One measurement beside what the profile predicts for it.
     *
     * @param rows the predicted cost of the work that was not done in VEST
     * @param columns that of the work in VEST
     */
    record Sample(double rows, double columns, double measured) {
        static final Sample NONE = new Sample(0, 0, 0);

        Sample plus(Sample other) {
            return new Sample(rows + other.rows, columns + other.columns, measured + other.measured);
        }

        Sample times(double factor) {
            return new Sample(factor * rows, factor * columns, factor * measured);
        }

        Sample atMost(double limit) {
            return new Sample(rows, columns, Math.min(measured, limit));
        }

        double predicted() {
            return rows + columns;
        }

        double vestShare() {
            return columns / predicted();
        }

        boolean isUsable() {
            return predicted() > 0 && measured > 0;
        }

        /** The level that would explain this measurement, given the contrast. */
        double level(double contrast) {
            return Math.log(measured / (rows + columns * Math.exp(contrast)));
        }
    }

    /**
     * Starts from a stored correction. Pairs count once there are {@code leastPairs}, and a few pairs that
     * happen to agree are still taken to deviate by {@code leastDeviation}.
     */
    Estimator(Correction stored, int leastPairs, double leastDeviation) {
        this.stored = stored;
        level = stored.level();
        this.leastPairs = leastPairs;
        this.leastDeviation = leastDeviation;
        for (int i = 0; stored.isCompared() && i < Math.min(stored.pairs(), MAX_SEEDS); i++) {
            contrasts.add(stored.contrast());
        }
    }

    void add(Sample sample) {
        if (sample.isUsable()) {
            double expected = sample.measured * Math.exp(sum.level(contrast()) - sample.level(contrast()));
            sum = sum.plus(newSamples++ < leastPairs || !sum.isUsable() ? sample : sample.atMost(OUTLIER * expected));
        }
    }

    /** Leaves the measurements so far this share of their weight in the level. */
    void fade(double keptShare) {
        sum = keptShare * sum.predicted() < FORGOTTEN ? Sample.NONE : sum.times(keptShare);
    }

    /** Takes two measurements of the same kind of work, made at about the same time, for the contrast alone. */
    void compare(Sample one, Sample other) {
        if (isPair(one, other)) {
            newPairs++;
            keep(contrasts, contrast(one, other));
        }
    }

    /** Takes a measurement and a guess at its counterpart, which give the contrast until there are enough pairs. */
    void guess(Sample measured, Sample guessed) {
        if (isPair(measured, guessed)) {
            keep(guesses, contrast(measured, guessed));
        }
    }

    private static boolean isPair(Sample one, Sample other) {
        return one.isUsable() && other.isUsable() && Math.abs(one.vestShare() - other.vestShare()) >= LEAST_LEVERAGE;
    }

    /** The factor on VEST's work that gives both measurements one level. If none does, the pair votes for a limit. */
    private static double contrast(Sample one, Sample other) {
        double above = other.measured * one.rows - one.measured * other.rows;
        double below = one.measured * other.columns - other.measured * one.columns;
        double direction = (one.level(0) - other.level(0)) * (one.vestShare() - other.vestShare());
        return above * below > 0 ? limited(Math.log(above / below)) : Math.signum(direction) * Correction.MAX_LOG;
    }

    private static <T> void keep(Deque<T> window, T latest) {
        if (window.size() == WINDOW) {
            window.removeFirst();
        }
        window.addLast(latest);
    }

    private double contrast() {
        if (contrasts.size() >= leastPairs) {
            return median(contrasts);
        }
        return guesses.isEmpty() ? stored.contrast() : median(guesses);
    }

    Correction correction() {
        boolean measured = newSamples >= (stored.isMeasured() ? MAX_SEEDS : leastPairs);
        double contrast = contrast();
        level = measured && sum.isUsable() ? limited(sum.level(contrast)) : level;
        return new Correction(
                Math.min(Workload.MAX_ENTRIES, stored.samples() + (measured ? newSamples : 0)),
                level,
                Math.min(Workload.MAX_ENTRIES, (double) newPairs + (stored.isCompared() ? stored.pairs() : 0)),
                contrast,
                contrasts.size() >= leastPairs ? error(contrast) : 0);
    }

    private double error(double contrast) {
        double deviation =
                median(contrasts.stream().map(each -> Math.abs(each - contrast)).toList());
        double error = ERROR_PER_DEVIATION * Math.max(leastDeviation, deviation) / Math.sqrt(contrasts.size());
        // Seeds all agree, which says nothing of the error that they came with.
        return limited(newPairs == 0 ? stored.error() : newPairs < MAX_SEEDS ? Math.max(error, stored.error()) : error);
    }

    private static double limited(double log) {
        return Math.clamp(log, -Correction.MAX_LOG, Correction.MAX_LOG);
    }

    static double median(Collection<Double> numbers) {
        double[] sorted =
                numbers.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
