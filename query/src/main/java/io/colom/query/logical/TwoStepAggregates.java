package io.colom.query.logical;

import io.colom.query.expr.Term;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import java.util.ArrayList;
import java.util.List;

/**
 * Aggregates that are computed for small groups first, and then combined for larger ones.
 *
 * @param partials the aggregates of the small groups
 * @param totals the aggregates of those
 * @param results for each aggregate that was asked for, a term of the totals
 */
public record TwoStepAggregates(List<Aggregate> partials, List<Aggregate> totals, List<Term> results) {
    /** Whether an aggregate of some rows follows from its results for their parts. */
    public static boolean combines(Aggregate aggregate) {
        return aggregate.isPlain()
                && switch (aggregate.primitive()) {
                    case ROWS, NULLS, SUM -> true;
                    case MIN, MAX ->
                        aggregate.operand().equals(aggregate.operands().getLast());
                    default -> false;
                };
    }

    public static TwoStepAggregates of(List<Aggregate> aggregates, Terms terms) {
        List<Aggregate> partials = aggregates.stream()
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
        return new TwoStepAggregates(partials, totals, results);
    }
}
