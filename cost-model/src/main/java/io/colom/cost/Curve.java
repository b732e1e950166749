package io.colom.cost;

import java.util.List;
import java.util.function.DoubleBinaryOperator;

/**
 * A fitted line. For lookups it is {@code p(x) = slope * ln x + intercept}, and for compactions {@code u(x) = slope * x
 * + intercept}, in nanoseconds for a run of {@code x} entries.
 *
 * @param least no lookup, or compaction of one entry, is priced lower, since a line goes negative far from its samples
 * @param rSquared of the fit; NaN if there are no samples
 * @param samples what it was fitted to; empty if it was copied or derived from others
 */
public record Curve(double slope, double intercept, double least, double rSquared, List<Sample> samples) {
    /** The share of a compaction's intercept that a store does not time, as measured on plain keyspaces. */
    private static final double UNTIMED_SHARE = 0.85;

    /** What an intercept has beyond this is the format's own work, such as choosing a table's encodings. */
    private static final double MAX_UNTIMED_NANOS = 3e6;

    /** One measurement. */
    public record Sample(double entries, double nanos) {}

    public Curve {
        samples = List.copyOf(samples);
    }

    /** A line that is taken as it stands, also where it is negative. */
    static Curve unbounded(double slope, double intercept) {
        return new Curve(slope, intercept, Double.NEGATIVE_INFINITY, Double.NaN, List.of());
    }

    /** The time of one lookup in a run, if this is a curve of lookups. */
    public double lookupNanos(double runEntries) {
        return Math.max(least, slope * Math.log(Math.max(1, runEntries)) + intercept);
    }

    /** One entry's part in the time of the compaction that makes a run, if this is a curve of compactions. */
    public double mergeNanosPerEntry(double runEntries) {
        return Math.max(least, slope + intercept / Math.max(1, runEntries));
    }

    /** The part of {@link #mergeNanosPerEntry} that a store times: reading entries, and writing files. */
    double timedNanosPerEntry(double runEntries) {
        return Math.max(least, slope + (intercept - untimedNanos()) / Math.max(1, runEntries));
    }

    /** What a store does not time of each compaction, whatever its size: planning it, and its commit. */
    double untimedNanos() {
        return Math.clamp(UNTIMED_SHARE * intercept, 0, MAX_UNTIMED_NANOS);
    }

    public Curve times(double factor) {
        return combine(this, (mine, _) -> mine * factor);
    }

    Curve combine(Curve other, DoubleBinaryOperator each) {
        return new Curve(
                each.applyAsDouble(slope, other.slope),
                each.applyAsDouble(intercept, other.intercept),
                each.applyAsDouble(least, other.least),
                Double.NaN,
                List.of());
    }
}
