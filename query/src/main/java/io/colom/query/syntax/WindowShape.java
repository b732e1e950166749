package io.colom.query.syntax;

import org.jspecify.annotations.Nullable;

/**
 * The parts of a window's definition that are not expressions.
 *
 * @param base the named window that it builds on
 * @param unit null if no frame is written
 */
public record WindowShape(@Nullable Name base, @Nullable Unit unit, Edge start, Edge end, Place place) {
    /** What the offsets of a frame count. */
    public enum Unit {
        ROWS,
        RANGE,
        GROUPS
    }

    /** Where a frame starts or ends. A frame cannot start at a later one of these than it ends at. */
    public enum Edge {
        UNBOUNDED_PRECEDING,
        PRECEDING,
        CURRENT_ROW,
        FOLLOWING,
        UNBOUNDED_FOLLOWING
    }
}
