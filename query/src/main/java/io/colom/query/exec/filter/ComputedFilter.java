package io.colom.query.exec.filter;

import io.colom.codecs.column.StringColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Like;
import io.colom.query.expr.Term;
import io.colom.query.value.DataType;
import io.colom.query.value.LikePattern;
import io.colom.query.value.Vector;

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
        Vector truth = frame.get(term);
        int[] indexes = rows.rows();
        long word = wanted ? 1 : 0;
        // The passing rows are gathered without a branch, since which rows pass is as a rule unpredictable.
        long[] passing = frame.take(DataType.INT, truth.size).words;
        int count = 0;
        for (int i = 0; i < truth.size; i++) {
            passing[count] = indexes[i];
            count += truth.isNull(i) ? 0 : (int) (truth.words[i] ^ word ^ 1);
        }
        if (count < truth.size) {
            rows.selectNone(rows.size());
            for (int i = 0; i < count; i++) {
                rows.add((int) passing[i]);
            }
        }
    }
}
