package io.colom.query.exec.filter;

import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.ColumnRead;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Condition;
import io.colom.records.ScanBatch;

/** A set of one column's values, tested on its encoding. This part sees to nulls. */
abstract class ColumnFilter implements RowFilter {
    final ColumnRead read;
    private final boolean keepsNulls;

    ColumnFilter(Condition.OnColumn condition) {
        read = condition.column();
        keepsNulls = condition.nulls();
    }

    /** For a column that has a value. */
    abstract boolean mayHoldAny(TypedColumn column);

    /** For a column that has a value. It drops nulls. */
    abstract void keepValues(TypedColumn column, Frame frame, Selection rows);

    @Override
    public final boolean mayMatch(ScanBatch batch) {
        TypedColumn column = batch.column(read.fieldId);
        return (keepsNulls && column.hasNulls()) || (!column.isAllNull() && mayHoldAny(column));
    }

    @Override
    public final void keep(Frame frame, Selection rows) {
        TypedColumn column = read.in(frame);
        if (column.isAllNull()) {
            if (!keepsNulls) {
                rows.selectNone(rows.size());
            }
        } else if (keepsNulls && column.hasNulls()) {
            Selection nulls = frame.takeCopy(rows);
            column.keepNulls(nulls);
            keepValues(column, frame, rows);
            rows.or(nulls);
            frame.releaseSelections(1);
        } else {
            keepValues(column, frame, rows);
        }
    }
}
