package io.colom.query.expr;

import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;

/** An operator between two terms, which is null where either of them is. */
abstract class BinaryTerm extends Term {
    final Op op;

    BinaryTerm(Op op, Term left, Term right, DataType type) {
        super(type, List.of(left, right), op);
        this.op = op;
    }

    /** Computes the words and bounds of {@code out}, whose nulls are already set. */
    abstract void combine(Frame frame, Vector left, Vector right, Vector out);

    @Override
    final void compute(Frame frame, Vector out) {
        Vector left = frame.get(operands.get(0));
        Vector right = frame.get(operands.get(1));
        out.addNullsOf(left);
        out.addNullsOf(right);
        combine(frame, left, right, out);
    }
}
