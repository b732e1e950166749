package io.colom.query.bind;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.SharedRows;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Plans grouping sets of which one has all the keys. Only that one reads the rows, and the others combine its groups.
 */
final class RollUp {
    private RollUp() {}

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

    /** Gives the groups of all sets, under the columns of {@code whole} and the number of their set. */
    static Plan plan(Plan.Group whole, List<Set<Term>> sets, ColumnRef setNumber, Terms terms) {
        List<Aggregate> partials = whole.aggregates().stream()
                .map(aggregate -> aggregate.into(terms.newColumnFor(aggregate.output())))
                .toList();
        Plan.Group finest = Plan.Group.of(whole.input(), whole.keys(), partials, terms);
        Plan shared = SharedRows.scanOf(finest, terms);
        List<Plan> branches = new ArrayList<>();
        List<List<Term>> values = new ArrayList<>();
        for (Set<Term> set : sets) {
            List<Term> keys = new ArrayList<>();
            List<ColumnRef> keyColumns = new ArrayList<>();
            List<Term> row = new ArrayList<>();
            for (Term key : whole.keys()) {
                if (set.contains(key)) {
                    keys.add(finest.keyColumns().get(row.size()));
                    keyColumns.add(terms.newColumnFor(key));
                }
                row.add(set.contains(key) ? keyColumns.getLast() : terms.pool.constant(key.type, null));
            }
            List<Aggregate> totals = new ArrayList<>();
            for (Aggregate partial : partials) {
                boolean isCount = partial.primitive().isCount();
                totals.add(
                        isCount || partial.primitive() == Aggregate.Primitive.SUM
                                ? Aggregate.of(Aggregate.Primitive.SUM, terms, partial.output())
                                : Aggregate.of(partial.primitive(), terms, partial.output(), partial.output()));
                Term total = totals.getLast().output();
                row.add(
                        isCount
                                ? terms.logic.coalesce(
                                        List.of(terms.casts.cast(total, DataType.LONG), terms.literal(0L)))
                                : total);
            }
            row.add(terms.literal(branches.size()));
            branches.add(new Plan.Group(shared, keys, keyColumns, totals));
            values.add(row);
        }
        return new Plan.Union(branches, Terms.concat(whole.outputs(), List.of(setNumber)), values);
    }
}
