package io.colom.query.bind;

import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.SharedRows;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import java.util.ArrayList;
import java.util.List;

/**
 * A grouping in two steps, for grouping sets of which one has all the keys. The first step reads the rows once, and
 * each set combines its groups.
 *
 * @param combining the second step, with all the keys
 * @param results for each aggregate that was asked for, a term of those of the second step
 */
record RollUp(Plan.Group combining, List<Term> results) {
    /** Whether an aggregate of some rows follows from its results for their parts. */
    static boolean combines(Aggregate aggregate) {
        return aggregate.isPlain()
                && switch (aggregate.primitive()) {
                    case ROWS, NULLS, SUM -> true;
                    case MIN, MAX ->
                        aggregate.operand().equals(aggregate.operands().getLast());
                    default -> false;
                };
    }

    static RollUp of(Plan.Group whole, Terms terms) {
        List<Aggregate> partials = whole.aggregates().stream()
                .map(aggregate -> aggregate.into(terms.newColumnFor(aggregate.output())))
                .toList();
        List<Aggregate> totals = new ArrayList<>();
        List<Term> results = new ArrayList<>();
        for (Aggregate partial : partials) {
            boolean isCount = partial.primitive().isCount();
            totals.add(
                    isCount || partial.primitive() == Aggregate.Primitive.SUM
                            ? Aggregate.of(Aggregate.Primitive.SUM, terms, partial.output())
                            : Aggregate.of(partial.primitive(), terms, partial.output(), partial.output()));
            Term total = totals.getLast().output();
            results.add(
                    isCount
                            ? terms.logic.coalesce(List.of(terms.casts.cast(total, DataType.LONG), terms.literal(0L)))
                            : total);
        }
        Plan.Group finest = Plan.Group.of(whole.input(), whole.keys(), partials, terms);
        return new RollUp(Plan.Group.of(SharedRows.scanOf(finest, terms), finest.keyColumns(), totals, terms), results);
    }
}
