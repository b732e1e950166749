package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** AND or OR of any number of conditions. Each can fail only for the rows that those before it left undecided. */
public final class Junction extends Term {
    public final boolean isOr;
    private final @Nullable Term shared;

    /** Joins conditions. If all are about one {@code shared} term, as in BETWEEN, that is computed only once. */
    public Junction(boolean isOr, List<Term> conditions, @Nullable Term shared) {
        super(DataType.BOOLEAN, conditions, isOr);
        this.isOr = isOr;
        // Comparisons with null are constants. If all are, the junction is folded without rows to read the term from.
        this.shared = shared != null && !columns.isEmpty() && shared.usesOnly(columns) ? shared : null;
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new Junction(isOr, mapOperands(change), shared == null ? null : change.apply(shared));
    }

    @Override
    void compute(Frame frame, Vector out) {
        if (shared != null) {
            Vector _ = frame.get(shared);
        }
        long decisive = isOr ? 1 : 0;
        boolean[] outer = frame.needed;
        boolean[] open = frame.takeNeededRows();
        out.fill(decisive ^ 1);
        out.bound(0, 1);
        Arrays.fill(out.nulls, 0, out.size, false);
        frame.needed = open;
        int mark = frame.mark();
        for (Term condition : operands) {
            Vector in = frame.get(condition);
            out.hasNulls |= in.hasNulls;
            for (int i = 0; i < out.size; i++) {
                boolean unknown = in.isNull(i);
                boolean decides = open[i] && !unknown && in.words[i] == decisive;
                out.words[i] ^= decides ? 1 : 0;
                open[i] = open[i] && !decides;
                out.nulls[i] = open[i] && (out.nulls[i] || unknown);
            }
            frame.release(mark);
        }
        frame.needed = outer;
    }
}
