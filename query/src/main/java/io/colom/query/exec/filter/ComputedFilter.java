package io.colom.query.exec.filter;

import io.colom.codecs.column.StringColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Like;
import io.colom.query.expr.Term;
import io.colom.query.value.LikePattern;

/** Filters by any boolean term, computed on decoded values. LIKE on a column is left to the column's encoding. */
final class ComputedFilter implements RowFilter {
    private final Term term;
    private final boolean wanted;

    ComputedFilter(Term term, boolean wanted) {
        this.term = term;
        this.wanted = wanted;
    }

    @Override
    public void keep(Frame frame, Selection rows) {
        if (term instanceof Like like && like.operand() instanceof ColumnRef column) {
            LikePattern pattern = like.pattern;
            ((StringColumn) column.in(frame))
                    .keepWhere((text, from, to) -> pattern.matches(text, from, to) == wanted, rows);
            return;
        }
        frame.focus(rows);
        int count = frame.find(term, wanted);
        if (count < rows.count()) {
            Frame.narrow(rows, frame.positions(), count);
        }
    }
}
