package io.colom.query.filter;

import io.colom.codecs.Selection;
import io.colom.codecs.StringColumn;
import io.colom.query.term.ColumnRead;
import io.colom.query.term.Frame;
import io.colom.query.term.Like;
import io.colom.query.term.Term;
import io.colom.query.value.DataType;
import io.colom.query.value.LikePattern;
import io.colom.query.value.Vector;

/** Any condition, on decoded values; but LIKE on a column is left to its encoding. */
final class ComputedFilter implements RowFilter {
    private final Term term;
    private final boolean wanted;

    ComputedFilter(Term term, boolean wanted) {
        this.term = term;
        this.wanted = wanted;
    }

    @Override
    public void keep(Frame frame, Selection rows) {
        if (term instanceof Like like && like.operand() instanceof ColumnRead column) {
            LikePattern pattern = like.pattern;
            ((StringColumn) column.in(frame))
                    .keepWhere((text, from, to) -> pattern.matches(text, from, to) == wanted, rows);
            return;
        }
        frame.focus(rows);
        Vector truth = frame.get(term);
        int[] indexes = rows.rows();
        long word = wanted ? 1 : 0;
        // Gathered without a branch, since which rows pass is as a rule unpredictable.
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
