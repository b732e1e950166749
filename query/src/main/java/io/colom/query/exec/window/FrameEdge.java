package io.colom.query.exec.window;

import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.logical.WindowCall;
import io.colom.query.syntax.Direction;
import io.colom.query.syntax.WindowShape;
import io.colom.query.value.Vector;

/** Finds the start or the end of each row's frame. The edge moves little from one row to the next. */
final class FrameEdge {
    private final RowPositions places;
    private final WindowShape.Unit unit;
    private final WindowShape.Edge edge;
    private final boolean isEnd;
    private final Direction direction;
    private final SortedRows.Cursor cursor;

    /** For ROWS and GROUPS, how many the edge lies after the row's own. */
    private final long offset;

    /** The column that is searched, and for RANGE the one that says what for. */
    private final int keyColumn;

    private final int valueColumn;

    private long position;

    FrameEdge(SortedRows rows, RowPositions places, WindowCall.Extent frame, boolean isEnd, Direction direction) {
        this.places = places;
        this.isEnd = isEnd;
        this.direction = direction;
        unit = frame.unit();
        edge = isEnd ? frame.end() : frame.start();
        cursor = rows.newCursor();
        Term value = isEnd ? frame.to() : frame.from();
        Term key = frame.key();
        long distance = key == null && value instanceof Constant constant && constant.value instanceof Long count
                ? Math.min(count, Long.MAX_VALUE / 2)
                : 0;
        offset = edge == WindowShape.Edge.PRECEDING ? -distance : distance;
        keyColumn = key == null ? rows.peersColumn : rows.indexOf(key);
        valueColumn = key == null || value == null ? keyColumn : rows.indexOf(value);
    }

    /** Gives the position of the first row in a row's frame, or of the first after it. */
    long of(int row) {
        long start = places.partitionStarts[row];
        long end = places.partitionEnds[row];
        if (edge == WindowShape.Edge.UNBOUNDED_PRECEDING || edge == WindowShape.Edge.UNBOUNDED_FOLLOWING) {
            return isEnd ? end : start;
        } else if (unit == WindowShape.Unit.ROWS) {
            return Math.clamp(places.first + row + offset + (isEnd ? 1 : 0), start, end);
        } else if (edge == WindowShape.Edge.CURRENT_ROW || places.columns[keyColumn].isNull(row)) {
            return isEnd ? places.peerEnds[row] : places.peerStarts[row];
        }
        position = Math.clamp(position, start, end);
        while (position < end && liesBefore(position, row)) {
            position++;
        }
        // A step of months can take a later time to an earlier one.
        while (position > start && !liesBefore(position - 1, row)) {
            position--;
        }
        return position;
    }

    private boolean liesBefore(long other, int row) {
        int otherRow = cursor.seek(other);
        Vector keys = cursor.columns[keyColumn];
        if (keys.isNull(otherRow)) {
            return direction.nullsFirst();
        }
        Vector values = places.columns[valueColumn];
        int order = unit == WindowShape.Unit.GROUPS
                ? Long.compare(keys.words[otherRow], values.words[row] + offset)
                : keys.compare(otherRow, values, row) * (direction.descending() ? -1 : 1);
        return isEnd ? order <= 0 : order < 0;
    }
}
