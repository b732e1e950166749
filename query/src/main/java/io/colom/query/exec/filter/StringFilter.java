package io.colom.query.exec.filter;

import io.colom.codecs.column.StringColumn;
import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Condition;
import io.colom.query.value.Ranges;

/**
 * Filters a column of strings by a set of ranges. A single range uses the column's own range filter. Any other set is
 * searched for each string, or once for each entry if the column has a dictionary.
 */
final class StringFilter extends ColumnFilter {
    private static final int MAX_RANGES_TRIED = 16;

    private final Ranges ranges;
    private final Ranges outline;

    StringFilter(Condition.OnColumn condition) {
        super(condition);
        ranges = condition.ranges();
        outline = ranges.count() <= MAX_RANGES_TRIED ? ranges : ranges.hull();
    }

    @Override
    boolean mayHoldAny(TypedColumn column) {
        for (int i = 0; i < outline.count(); i++) {
            if (((StringColumn) column).mayHoldBetween(outline.start(i), outline.end(i))) {
                return true;
            }
        }
        return false;
    }

    @Override
    void keepValues(TypedColumn column, Frame frame, Selection rows) {
        if (ranges.count() == 0) {
            rows.selectNone(rows.size());
        } else if (ranges.equals(Ranges.ALL)) {
            column.dropNulls(rows);
        } else if (ranges.count() == 1) {
            ((StringColumn) column).keepBetween(ranges.start(0), ranges.end(0), rows);
        } else {
            ((StringColumn) column).keepWhere(ranges::contains, rows);
        }
    }
}
