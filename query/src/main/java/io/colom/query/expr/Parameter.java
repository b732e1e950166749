package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.function.UnaryOperator;

/** The value of a subquery that does not depend on any row. It is replaced by a constant before its query runs. */
public final class Parameter extends Term {
    public final int number;

    public Parameter(int number, DataType type) {
        super(type, List.of(), number);
        this.number = number;
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return this;
    }

    @Override
    void compute(Frame frame, Vector out) {
        throw new IllegalArgumentException("the subquery $" + number + " has not run");
    }
}
