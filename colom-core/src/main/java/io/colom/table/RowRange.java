package io.colom.table;

/**
 * The rows between two bounds. Immutable.
 *
 * <p>A bound is a whole key or its first values, and a row is compared with it on just those. So with the key (sensor,
 * time), {@code all().after("a").through("c")} leaves out every row of sensor "a", and holds every row of "c".
 */
public final class RowRange {
    private static final RowRange ALL = new RowRange(Row.of(), true, Row.of(), true);

    private final Row start;
    private final boolean includesStart;
    private final Row end;
    private final boolean includesEnd;

    private RowRange(Row start, boolean includesStart, Row end, boolean includesEnd) {
        this.start = start;
        this.includesStart = includesStart;
        this.end = end;
        this.includesEnd = includesEnd;
    }

    /** Every row. */
    public static RowRange all() {
        return ALL;
    }

    /** The rows whose keys begin with these values. */
    public static RowRange prefix(Object... key) {
        return ALL.from(key).through(key);
    }

    /** This range with its start replaced by one that includes {@code key}. */
    public RowRange from(Object... key) {
        return new RowRange(Row.of(key), true, end, includesEnd);
    }

    /** This range with its start replaced by one that excludes {@code key}. */
    public RowRange after(Object... key) {
        return new RowRange(Row.of(key), false, end, includesEnd);
    }

    /** This range with its end replaced by one that includes {@code key}. */
    public RowRange through(Object... key) {
        return new RowRange(start, includesStart, Row.of(key), true);
    }

    /** This range with its end replaced by one that excludes {@code key}. */
    public RowRange before(Object... key) {
        return new RowRange(start, includesStart, Row.of(key), false);
    }

    /** The values of the lower bound: none, and included, if there is no such bound. */
    public Row start() {
        return start;
    }

    /** Whether rows that match the lower bound are in the range. */
    public boolean includesStart() {
        return includesStart;
    }

    /** The values of the upper bound: none, and included, if there is no such bound. */
    public Row end() {
        return end;
    }

    /** Whether rows that match the upper bound are in the range. */
    public boolean includesEnd() {
        return includesEnd;
    }

    @Override
    public String toString() {
        return (includesStart ? "from " : "after ") + start + (includesEnd ? " through " : " before ") + end;
    }
}
