package io.colom.query.expr;

import io.colom.query.value.Vector;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A CASE expression. Each branch is computed for all rows, which keeps loops tight, but can fail only for those that
 * take it. What was computed for a branch is released after it, since it may be wrong for other rows.
 */
public final class Choice extends Term {
    /** Takes a condition and a result for each branch, and then the ELSE result. */
    public Choice(List<Term> operands) {
        super(operands.getLast().type, operands, "");
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new Choice(mapOperands(change));
    }

    @Override
    void compute(Frame frame, Vector out) {
        boolean[] outer = frame.needed;
        boolean[] open = frame.takeNeededRows();
        boolean[] chosen = frame.takeNeededRows();
        out.fill(0);
        int mark = frame.mark();
        for (int branch = 0; branch + 1 < operands.size(); branch += 2) {
            frame.needed = open;
            Vector condition = frame.get(operands.get(branch));
            boolean any = false;
            for (int i = 0; i < out.size; i++) {
                chosen[i] = open[i] && condition.isTrue(i);
                open[i] ^= chosen[i];
                any |= chosen[i];
            }
            if (any) {
                take(operands.get(branch + 1), chosen, frame, out);
            }
            frame.release(mark);
        }
        take(operands.getLast(), open, frame, out);
        frame.release(mark);
        frame.needed = outer;
        out.measure();
    }

    private static void take(Term result, boolean[] rows, Frame frame, Vector out) {
        frame.needed = rows;
        Vector in = frame.get(result);
        if (!in.type.isString() && !in.hasNulls && !in.hasBigs()) {
            for (int i = 0; i < out.size; i++) {
                out.words[i] = rows[i] ? in.words[i] : out.words[i];
            }
            return;
        }
        int first = -1;
        for (int i = 0; i < out.size; i++) {
            if (rows[i] && first >= 0 && result instanceof Constant) {
                out.repeat(i, first);
            } else if (rows[i]) {
                out.copy(i, in, i);
                first = i;
            }
        }
    }
}
