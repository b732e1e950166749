package io.colom.query.value;

import java.math.BigInteger;

/**
 * Windows of one width that begin at every step, and so overlap if they are wider than that. They begin where the
 * {@link TimeBuckets} of the step do. Moments are microseconds since 1970, and overflow is an {@link
 * ArithmeticException}.
 *
 * <p>The windows' edges cut time into equal <em>panes</em>. All moments of a pane lie in the same windows.
 */
public final class HoppingWindows {
    /** The most windows that one moment may lie in. A day in steps of a second is within it. */
    private static final int MAX_OVERLAP = 100_000;

    private final TimeBuckets steps;
    private final Interval width;

    /** The step and the width, both in months or both in microseconds. */
    private final long stepUnits;

    private final long widthUnits;

    public HoppingWindows(Interval step, Interval width) {
        boolean ofMonths = step.months() != 0;
        stepUnits = ofMonths ? step.months() : step.micros();
        widthUnits = ofMonths ? width.months() : width.micros();
        boolean mixed = ofMonths ? step.micros() != 0 || width.micros() != 0 : width.months() != 0;
        if (mixed || stepUnits <= 0 || widthUnits <= 0) {
            throw new IllegalArgumentException("the step and the width of hop must be positive, and both in months or"
                    + " both in shorter units, not " + step + " and " + width);
        } else if (Math.ceilDiv(widthUnits, stepUnits) > MAX_OVERLAP) {
            throw new IllegalArgumentException(
                    "the width of hop may be at most " + MAX_OVERLAP + " times its step, which comes first");
        }
        steps = TimeBuckets.ofWidth(step);
        this.width = width;
    }

    /** Gives the width of a pane. */
    public Interval pane() {
        long units = BigInteger.valueOf(stepUnits)
                .gcd(BigInteger.valueOf(widthUnits))
                .longValue();
        return isOfMonths() ? new Interval(units, 0) : new Interval(0, units);
    }

    /** Counts the windows that hold a moment. There are none in the gaps that a width under the step leaves. */
    public long count(long moment) {
        long latest = steps.floor(moment);
        long passed = isOfMonths() ? TimeBuckets.monthOf(moment) - TimeBuckets.monthOf(latest) : moment - latest;
        return Math.ceilDiv(widthUnits - passed, stepUnits);
    }

    /** Gives the start of the latest window that does not begin after a moment. */
    public long latestStart(long moment) {
        return steps.floor(moment);
    }

    /** Gives the start of the window that begins some steps before another. */
    public long stepBack(long start, long count) {
        long units = Math.multiplyExact(count, stepUnits);
        return isOfMonths() ? Times.plusMonths(start, -units) : Math.subtractExact(start, units);
    }

    /** Gives the first moment after the window that begins at {@code start}. A later moment never gives a lesser. */
    public long end(long start) {
        return isOfMonths()
                ? Times.plusMonths(TimeBuckets.MONTHS.floor(start), widthUnits)
                : Math.addExact(start, widthUnits);
    }

    private boolean isOfMonths() {
        return steps.months() != 0;
    }

    /** Spells the windows so that only equal ones are spelled alike. */
    @Override
    public String toString() {
        return "windows of " + width + " every " + new Interval(steps.months(), steps.micros());
    }
}
