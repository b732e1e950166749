package io.colom.query.exec.filter;

import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Comparison;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Condition;

/** Compares two columns of words, on their bounds and codes where their encodings allow that. */
final class ColumnPairFilter implements RowFilter {
    private final ColumnRef left;
    private final ColumnRef right;
    private final int lowSign;
    private final int highSign;
    private final RowFilter decoding;

    private ColumnPairFilter(ColumnRef left, ColumnRef right, int[] signs, RowFilter decoding) {
        this.left = left;
        this.right = right;
        this.decoding = decoding;
        lowSign = signs[0];
        highSign = signs[signs.length - 1];
    }

    /** Gives a filter for a condition, which is one of these if the condition orders or equates two such columns. */
    static RowFilter of(Condition.Computed condition) {
        RowFilter decoding = new ComputedFilter(condition.term(), condition.wanted());
        if (condition.term() instanceof Comparison comparison
                && comparison.left instanceof ColumnRef left
                && comparison.right instanceof ColumnRef right
                && !left.type.isString()) {
            int[] signs = comparison.signsFor(condition.wanted());
            if (signs.length > 0 && signs[signs.length - 1] - signs[0] == signs.length - 1) {
                return new ColumnPairFilter(left, right, signs, decoding);
            }
        }
        return decoding;
    }

    @Override
    public void keep(Frame frame, Selection rows) {
        if (!((WordColumn) left.in(frame)).keepCompared((WordColumn) right.in(frame), lowSign, highSign, rows)) {
            decoding.keep(frame, rows);
        }
    }
}
