package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.function.UnaryOperator;

/** The opposite of a condition. */
public final class Not extends Term {
    public Not(Term operand) {
        super(DataType.BOOLEAN, List.of(operand), "");
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new Not(change.apply(operand()));
    }

    @Override
    void compute(Frame frame, Vector out) {
        Vector in = frame.get(operand());
        out.addNullsOf(in);
        out.bound(0, 1);
        for (int i = 0; i < out.size; i++) {
            out.words[i] = in.words[i] ^ 1;
        }
    }
}
