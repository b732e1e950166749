package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.function.UnaryOperator;

/** A column of doubles to within a tolerance, which spares reading the last digits of some encodings. */
public final class Approximate extends Term {
    private final double tolerance;

    public Approximate(Term column, double tolerance) {
        super(DataType.DOUBLE, List.of(column), tolerance);
        this.tolerance = tolerance;
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new Approximate(change.apply(operand()), tolerance);
    }

    @Override
    void compute(Frame frame, Vector out) {
        if (frame.stored(operand()) != null) {
            ((ColumnRef) operand()).decode(tolerance, frame, out);
        } else {
            out.gather(frame.get(operand()), Vector.EVERY_ROW);
        }
    }
}
