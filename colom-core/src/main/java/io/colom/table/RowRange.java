package io.colom.table;

/**
 * The rows between two bounds. Immutable.
 *
 * <p>A bound is a whole key or its first values, and a row is compared with it on just those. So with the key (sensor,
 * time), {@code all().after("a").through("c")} leaves out every row of sensor "a", and holds every row of "c".
 *
 * <p>Bounds only narrow a range: {@code prefix("b").after("a")} is {@code prefix("b")}, and {@code
 * prefix("b").after("c")} is empty. A table refuses a range whose first start lies beyond its first end as reversed,
 * unless that start was added last, by {@link #after}. A bound whose values cannot be compared with those of another
 * is an {@link IllegalArgumentException}.
 */
public final class RowRange {
    private static final RowRange ALL = new RowRange(RowBound.FIRST, RowBound.LAST);

    private final RowBound start;
    private final RowBound end;

    private RowRange(RowBound start, RowBound end) {
        this.start = start;
        this.end = end;
    }

    /** Every row. */
    public static RowRange all() {
        return ALL;
    }

    /** The rows whose keys begin with these values. */
    public static RowRange prefix(Object... key) {
        Row values = Row.of(key);
        return new RowRange(RowBound.before(values), RowBound.after(values));
    }

    /** The part of this range that is at or after {@code key}. */
    public RowRange from(Object... key) {
        RowBound bound = RowBound.before(Row.of(key));
        return start.equals(RowBound.FIRST) ? new RowRange(bound, end) : startingAt(bound);
    }

    /** The part of this range that is after {@code key}: given a page's last key, the pages after it. */
    public RowRange after(Object... key) {
        return startingAt(RowBound.after(Row.of(key)));
    }

    /** The part of this range that is at or before {@code key}. */
    public RowRange through(Object... key) {
        return endingAt(RowBound.after(Row.of(key)));
    }

    /** The part of this range that is before {@code key}. */
    public RowRange before(Object... key) {
        return endingAt(RowBound.before(Row.of(key)));
    }

    private RowRange startingAt(RowBound bound) {
        return new RowRange(RowBound.max(start, RowBound.min(bound, end)), end);
    }

    private RowRange endingAt(RowBound bound) {
        return new RowRange(start, end.equals(RowBound.LAST) ? bound : RowBound.min(end, RowBound.max(bound, start)));
    }

    /** The values of the lower bound: none, and included, if there is no such bound. */
    public Row start() {
        return start.values();
    }

    /** Whether rows that match the lower bound are in the range. */
    public boolean includesStart() {
        return !start.isAfter();
    }

    /** The values of the upper bound: none, and included, if there is no such bound. */
    public Row end() {
        return end.values();
    }

    /** Whether rows that match the upper bound are in the range. */
    public boolean includesEnd() {
        return end.isAfter();
    }

    @Override
    public String toString() {
        return (includesStart() ? "from " : "after ") + start() + (includesEnd() ? " through " : " before ") + end();
    }
}
