package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.function.UnaryOperator;

/** Whether a value is null. */
public final class IsNull extends Term {
    public IsNull(Term operand) {
        super(DataType.BOOLEAN, List.of(operand), "");
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new IsNull(change.apply(operand()));
    }

    @Override
    void compute(Frame frame, Vector out) {
        Vector in = frame.get(operand());
        out.bound(0, 1);
        for (int i = 0; i < out.size; i++) {
            out.words[i] = in.isNull(i) ? 1 : 0;
        }
    }
}
