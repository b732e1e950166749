package io.colom.query.logical;

import io.colom.query.expr.Term;
import io.colom.query.typing.Terms;
import java.util.BitSet;
import java.util.List;

/** A plan, and the terms that make a row of its result. */
public record Projection(Plan plan, List<Term> values) {
    /** The ids of the columns of the queries around this one that it uses. */
    public BitSet freeColumns() {
        BitSet free = Terms.columnsOf(values);
        free.andNot(plan.columns());
        free.or(plan.freeColumns());
        return free;
    }
}
