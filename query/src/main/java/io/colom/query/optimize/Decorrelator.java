package io.colom.query.optimize;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Comparison;
import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.logical.SharedRows;
import io.colom.query.logical.SortKey;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Removes the dependence of a join's right input on its left. Where the dependence is only in filters, they become the
 * join's conditions. Otherwise the right input is computed for each different value of the columns that it depends on,
 * all at once, as in Neumann and Kemper's "Unnesting Arbitrary Queries".
 */
final class Decorrelator {
    private final Terms terms;

    /** The columns of the left input that the right one uses. */
    private final BitSet outer;

    private Decorrelator(Terms terms, BitSet outer) {
        this.terms = terms;
        this.outer = outer;
    }

    static Plan apply(Plan plan, Terms terms) {
        Plan independent = plan;
        if (plan instanceof Plan.Join join) {
            BitSet outer = join.right().freeColumns();
            independent = outer.isEmpty() ? plan : new Decorrelator(terms, outer).rewrite(join);
        }
        return independent.mapInputs(input -> apply(input, terms));
    }

    private Plan rewrite(Plan.Join join) {
        if (join.kind() == Plan.JoinKind.FULL) {
            throw new IllegalArgumentException("a subquery in the condition of a FULL JOIN cannot use its left side");
        }
        List<Term> pulled = new ArrayList<>();
        if (join.kind() == Plan.JoinKind.INNER
                && join.right() instanceof Plan.Group one
                && one.keys().isEmpty()) {
            Plan.Group grouped = pullThrough(one, pulled);
            if (grouped != null) {
                return EmptyGroups.join(join.left(), grouped, pulled, terms).where(join.conditions());
            }
        } else {
            Plan right = pull(join.right(), pulled);
            if (right != null) {
                return join.with(join.left(), right, Terms.concat(join.conditions(), pulled));
            }
        }
        Plan left = SharedRows.scanOf(join.left(), terms);
        List<ColumnRef> columns = terms.pool.columns(outer);
        Projection right = new DomainPusher(terms, left, columns).push(join.right());
        return join.with(left, right.plan(), Terms.concat(join.conditions(), terms.sameness(columns, right.values())));
    }

    /** Moves the dependent filters of a plan to a list, and gives the rest; or null if that is still dependent. */
    private @Nullable Plan pull(Plan plan, List<Term> pulled) {
        if (!plan.freeColumns().intersects(outer)) {
            return plan;
        }
        boolean isDependent = Terms.columnsOf(plan.terms()).intersects(outer);
        return switch (plan) {
            case Plan.Filter filter -> {
                Plan input = pull(filter.input(), pulled);
                yield input == null ? null : input.where(independent(filter.conditions(), pulled));
            }
            case Plan.Join join
            when join.kind() == Plan.JoinKind.INNER -> {
                Plan left = pull(join.left(), pulled);
                Plan right = pull(join.right(), pulled);
                yield left == null || right == null
                        ? null
                        : join.with(left, right, independent(join.conditions(), pulled));
            }
            case Plan.Join join
            when join.kind() != Plan.JoinKind.FULL
                    && !isDependent
                    && !join.right().freeColumns().intersects(outer) -> {
                Plan left = pull(join.left(), pulled);
                yield left == null ? null : join.with(left, join.right(), join.conditions());
            }
            case Plan.Project project
            when !isDependent -> {
                Plan input = pull(project.input(), pulled);
                yield input == null ? null : project.mapInputs(_ -> input);
            }
            case Plan.Sort sort -> pull(sort.input(), pulled);
            case Plan.Group group when !group.keys().isEmpty() -> pullThrough(group, pulled);
            case Plan.Limit limit -> pullThrough(limit, pulled);
            default -> null;
        };
    }

    private List<Term> independent(List<Term> conditions, List<Term> pulled) {
        List<Term> conjuncts = Conjuncts.of(conditions, terms);
        conjuncts.removeIf(conjunct -> conjunct.usesAny(outer) && pulled.add(conjunct));
        return conjuncts;
    }

    /** Pulls equalities through a grouping, which then has their inner sides among its keys. */
    private Plan.@Nullable Group pullThrough(Plan.Group group, List<Term> pulled) {
        List<Comparison> equalities = new ArrayList<>();
        Plan input =
                Terms.columnsOf(group.terms()).intersects(outer) ? null : pullEqualities(group.input(), equalities);
        if (input == null) {
            return null;
        }
        List<Term> keys = new ArrayList<>(group.keys());
        List<ColumnRef> keyColumns = new ArrayList<>(group.keyColumns());
        for (Comparison equality : equalities) {
            keys.add(equality.operand());
            keyColumns.add(terms.newColumnFor(equality.operand()));
            pulled.add(terms.logic.compare(
                    equality.op, keyColumns.getLast(), equality.operands().getLast()));
        }
        return new Plan.Group(input, keys, keyColumns, group.aggregates());
    }

    /** Pulls equalities through a limit, which then holds for each value of their inner sides. */
    private @Nullable Plan pullThrough(Plan.Limit limit, List<Term> pulled) {
        List<SortKey> order = DomainPusher.orderOf(limit);
        List<Comparison> equalities = new ArrayList<>();
        Plan input = Terms.columnsOf(SortKey.termsOf(order)).intersects(outer)
                ? null
                : pullEqualities(limit.input(), equalities);
        if (input == null) {
            return null;
        }
        for (Comparison equality : equalities) {
            pulled.add(terms.logic.compare(
                    equality.op, equality.operand(), equality.operands().getLast()));
        }
        return DomainPusher.limitEach(limit, input, Terms.map(equalities, Term::operand), order, terms);
    }

    /** Like {@link #pull}, if each dependent filter says that an inner term, its first operand, equals an outer one. */
    private @Nullable Plan pullEqualities(Plan plan, List<Comparison> equalities) {
        List<Term> pulled = new ArrayList<>();
        Plan rest = pull(plan, pulled);
        for (Term condition : pulled) {
            Comparison equality = rest != null && condition instanceof Comparison comparison
                    ? comparison.facing(rest.columns(), outer)
                    : null;
            // Different exact numbers can equal the same double.
            if (equality == null
                    || !equality.isEquality()
                    || equality.left.type.isDouble() != equality.operand().type.isDouble()) {
                return null;
            }
            equalities.add(equality);
        }
        return rest;
    }
}
