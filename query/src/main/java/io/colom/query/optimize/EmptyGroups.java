package io.colom.query.optimize;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.List;

/** Joins rows with their groups where a group may be missing because it has no rows. */
final class EmptyGroups {
    private EmptyGroups() {}

    /** Gives each row the aggregates of its group, or those of no rows: a count is then zero, and any other is null. */
    static Plan join(Plan rows, Plan.Group groups, List<Term> conditions, Terms terms) {
        List<Aggregate> aggregates = new ArrayList<>();
        List<ColumnRef> counts = new ArrayList<>();
        List<Term> values = new ArrayList<>();
        for (Aggregate aggregate : groups.aggregates()) {
            boolean isCount = aggregate.primitive().isCount();
            aggregates.add(isCount ? aggregate.into(terms.newColumnFor(aggregate.output())) : aggregate);
            if (isCount) {
                counts.add(aggregate.output());
                values.add(terms.logic.coalesce(List.of(aggregates.getLast().output(), terms.literal(0L))));
            }
        }
        Plan joined = new Plan.Join(
                Plan.JoinKind.LEFT,
                rows,
                new Plan.Group(groups.input(), groups.keys(), groups.keyColumns(), aggregates),
                conditions);
        return counts.isEmpty() ? joined : new Plan.Project(joined, counts, values);
    }
}
