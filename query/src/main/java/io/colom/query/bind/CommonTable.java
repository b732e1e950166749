package io.colom.query.bind;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.logical.SharedRows;
import io.colom.query.syntax.Query;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table that WITH defines. It is computed once if it is used more than once, and otherwise planned where it is used.
 */
final class CommonTable {
    private final Binding binding;
    private final Query.With definition;
    private final Scope scope;
    private @Nullable SharedRows shared;
    private List<String> names = List.of();

    CommonTable(Binding binding, Query.With definition, Scope scope) {
        this.binding = binding;
        this.definition = definition;
        this.scope = scope;
    }

    /** Binds one use of the table. */
    Bound use() {
        if (shared == null
                && definition.recursive()
                && definition.query().body() instanceof Query.SetOperation union
                && union.operator() == Query.SetOperator.UNION) {
            bindRecursive(union);
        }
        if (shared == null) {
            Bound bound = named(new QueryBinder(binding).bind(definition.query(), scope));
            boolean isUsedOnce =
                    binding.statement.tableUses().getOrDefault(definition.name().key(), 0) <= 1;
            if (isUsedOnce
                    || binding.isInRecursion
                    || bound.plan() instanceof Plan.Scan
                    || !bound.projection().freeColumns().isEmpty()) {
                return bound;
            }
            shared = new SharedRows(definition.name().text(), bound.projection());
            names = bound.names();
        }
        List<ColumnRef> columns = binding.terms.newColumnsFor(shared.definition.values());
        return Bound.of(new Plan.SharedScan(shared, columns), definition.name().text(), names, columns);
    }

    private Bound named(Bound bound) {
        return bound.settled(binding.terms).renamed(definition.name(), definition.columns());
    }

    /** Binds a union whose last operand may read the rows that it made the time before. */
    private void bindRecursive(Query.SetOperation union) {
        Terms terms = binding.terms;
        QueryBinder binder = new QueryBinder(binding);
        Scope own = binder.define(definition.query(), scope);
        List<Query.Body> operands = union.operands();
        Query.Body first = operands.size() == 2
                ? operands.getFirst()
                : new Query.SetOperation(
                        union.operator(), union.all(), operands.subList(0, operands.size() - 1), union.place());
        Bound start = named(binder.bind(Query.of(first), own));
        start = union.all() ? start : SetOperations.distinct(start, terms);
        CommonTable latest = new CommonTable(binding, definition, scope);
        latest.shared = new SharedRows(definition.name().text(), new Projection(Plan.Values.UNIT, start.values()));
        latest.names = start.names();
        boolean wasInRecursion = binding.isInRecursion;
        binding.isInRecursion = true;
        Bound step = binder.bind(Query.of(operands.getLast()), own.defining(definition.name(), latest));
        binding.isInRecursion = wasInRecursion;
        if (!step.plan().reads(latest.shared)) {
            return;
        }
        SetOperations.checkWidths(List.of(start, step), union);
        Query query = definition.query();
        if (!query.orderBy().isEmpty()
                || query.limit() != null
                || query.offset() != null
                || wasInRecursion
                || !start.projection().freeColumns().isEmpty()
                || !step.projection().freeColumns().isEmpty()) {
            throw union.place()
                    .unsupported("a recursive table with ORDER BY or LIMIT, or that depends on the query around it,");
        }
        List<Term> values = new ArrayList<>();
        for (Scope.Column column : start.columns()) {
            values.add(terms.casts.cast(step.columns().get(values.size()).term(), column.term().type));
        }
        step = step.with(step.plan(), values);
        shared = new SharedRows(definition.name().text(), start.projection());
        names = start.names();
        if (!union.all()) {
            Bound known = use();
            step = SetOperations.distinct(step, terms);
            step = new Bound(
                    new Plan.Join(
                            Plan.JoinKind.ANTI,
                            step.plan(),
                            known.plan(),
                            terms.sameness(step.values(), known.values())),
                    step.columns());
        }
        shared.latest = latest.shared;
        shared.step = step.projection();
    }
}
