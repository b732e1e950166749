package io.colom.query.optimize;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Parameter;
import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.logical.QueryPlan;
import io.colom.query.logical.SharedRows;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns bound plans into ones that can run, and run quickly. For one query. */
public final class Optimizer {
    public final Estimator estimator;

    final Terms terms;
    private final Map<Term, Term> parameters = new HashMap<>();
    private final Set<SharedRows> optimized = new HashSet<>();

    public Optimizer(Terms terms, Statistics statistics) {
        this.terms = terms;
        estimator = new Estimator(statistics);
    }

    /**
     * Rewrites what no operator can run: subqueries that depend on a row, and aggregates that need more than a pass.
     */
    public QueryPlan lower(QueryPlan query) {
        Lowering lowering = new Lowering(terms);
        List<Projection> subqueries = new ArrayList<>();
        for (Projection subquery : query.subqueries()) {
            subqueries.add(lowering.apply(subquery));
        }
        Projection result = lowering.apply(query.result());
        lowering.markUsedValues();
        return new QueryPlan(result, query.names(), subqueries);
    }

    /** Gives the subquery of a number its value, for all plans that are optimized from now on. */
    public void setParameter(int number, DataType type, @Nullable Object value) {
        parameters.put(terms.pool.add(new Parameter(number, type)), terms.pool.constant(type, value));
    }

    /** Moves the filters of a lowered plan as far down as they go, and orders its joins. */
    public Projection optimize(Projection query) {
        if (parameters.isEmpty()) {
            return new Projection(push(query.plan(), List.of()), query.values());
        }
        UnaryOperator<Term> known = terms.substitution(parameters);
        return new Projection(push(query.plan().mapAllTerms(known), List.of()), Terms.map(query.values(), known));
    }

    /** Optimizes a plan with some filters on top of it. */
    Plan push(Plan plan, List<Term> filters) {
        return switch (plan) {
            case Plan.Scan scan -> new Plan.Scan(scan.table(), scan.outputs(), Terms.concat(scan.filters(), filters));
            case Plan.Filter _, Plan.Project _, Plan.Join _ -> new JoinGraph(this, plan, filters).plan();
            case Plan.Group group -> {
                List<Term> staying = new ArrayList<>(filters);
                List<Term> onKeys =
                        group.keys().isEmpty() ? List.of() : take(staying, Terms.columnsOf(group.keyColumns()));
                Plan pushed = pushInto(plan, Terms.map(onKeys, terms.substitution(group.keyColumns(), group.keys())));
                yield Panes.aggregateFirst((Plan.Group) pushed, terms).where(staying);
            }
            case Plan.Window window ->
                pushThrough(
                        plan,
                        filters,
                        Terms.columnsOf(window.partition().stream()
                                .filter(ColumnRef.class::isInstance)
                                .toList()));
            case Plan.Series series ->
                pushThrough(
                        plan,
                        Terms.concat(filters, Panes.implied(series, filters, terms)),
                        series.input().columns());
            case Plan.Sort _ -> pushInto(plan, filters);
            case Plan.Union union -> {
                List<Plan> branches = new ArrayList<>();
                for (Plan branch : union.branches()) {
                    branches.add(push(
                            branch,
                            Terms.map(
                                    filters,
                                    terms.substitution(
                                            union.outputs(), union.values().get(branches.size())))));
                }
                yield new Plan.Union(branches, union.outputs(), union.values());
            }
            case Plan.SharedScan scan -> {
                optimizeOnce(scan.rows());
                yield plan.where(filters);
            }
            case Plan.Limit _, Plan.Values _ -> pushInto(plan, List.of()).where(filters);
        };
    }

    private Plan pushInto(Plan plan, List<Term> filters) {
        return plan.mapInputs(input -> push(input, filters));
    }

    /** Moves below an operator those filters that use only some columns of its input. */
    private Plan pushThrough(Plan plan, List<Term> filters, BitSet passing) {
        List<Term> staying = new ArrayList<>(filters);
        return pushInto(plan, take(staying, passing)).where(staying);
    }

    /** Removes from a list, and returns, the conditions that use only some columns. */
    static List<Term> take(Collection<Term> conditions, BitSet columns) {
        List<Term> taken = new ArrayList<>();
        for (Iterator<Term> all = conditions.iterator(); all.hasNext(); ) {
            Term condition = all.next();
            if (condition.usesOnly(columns)) {
                taken.add(condition);
                all.remove();
            }
        }
        return taken;
    }

    private void optimizeOnce(SharedRows rows) {
        if (optimized.add(rows)) {
            rows.definition = optimize(rows.definition);
            rows.step = rows.step == null ? null : optimize(rows.step);
        }
    }
}
