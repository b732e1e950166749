package io.colom.query.exec.filter;

import io.colom.codecs.column.StringColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Like;
import io.colom.query.expr.Term;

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
            StringColumn strings = (StringColumn) column.in(frame);
            Selection matches = wanted ? rows : frame.takeCopy(rows);
            like.pattern.keepMatches(strings, matches);
            if (!wanted) {
                strings.dropNulls(rows);
                rows.andNot(matches);
                frame.releaseSelections(1);
            }
            return;
        }
        frame.focus(rows);
        int count = frame.find(term, wanted);
        if (count < rows.count()) {
            Frame.narrow(rows, frame.positions(), count);
        }
    }
}
