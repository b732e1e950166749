package io.colom.query.exec.filter;

import io.colom.codecs.column.TypedColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Condition;
import io.colom.records.ScanBatch;

/** Tests one column against a set of values, on its encoding. This class handles nulls; subclasses, values. */
abstract class ColumnFilter implements RowFilter {
    final ColumnRef read;
    private final boolean keepsNulls;

    ColumnFilter(Condition.OnColumn condition) {
        read = condition.column();
        keepsNulls = condition.nulls();
    }

    /** Whether the column's bounds overlap the set. The column is not all null. */
    abstract boolean mayHoldAny(TypedColumn column);

    /** Keeps the rows whose value is in the set, and so drops nulls. The column is not all null. */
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
