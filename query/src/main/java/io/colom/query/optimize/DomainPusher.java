package io.colom.query.optimize;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.logical.SortKey;
import io.colom.query.logical.WindowCall;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Makes a dependent plan independent, by computing it for its whole domain: each different value of the outer columns
 * that it uses. The rows of the new plan carry that value in columns of their own.
 */
final class DomainPusher {
    private final Terms terms;
    private final Plan outerRows;
    private final List<ColumnRef> outerColumns;
    private final BitSet outer;

    DomainPusher(Terms terms, Plan outerRows, List<ColumnRef> outerColumns) {
        this.terms = terms;
        this.outerRows = outerRows;
        this.outerColumns = outerColumns;
        outer = Terms.columnsOf(outerColumns);
    }

    /** Gives the independent plan, and the columns that carry the domain. */
    Projection push(Plan plan) {
        if (!plan.freeColumns().intersects(outer)) {
            Projection domain = newDomain();
            return new Projection(new Plan.Join(Plan.JoinKind.INNER, domain.plan(), plan, List.of()), domain.values());
        } else if (plan instanceof Plan.Join join) {
            return pushJoin(join);
        } else if (plan instanceof Plan.Union union) {
            return pushUnion(union);
        }
        Projection input = push(plan.inputs().getFirst());
        List<Term> domain = input.values();
        UnaryOperator<Term> inner = terms.substitution(outerColumns, domain);
        Plan moved = plan.map(_ -> input.plan(), inner);
        return switch (moved) {
            case Plan.Sort sort -> new Projection(sort.input(), domain);
            case Plan.Limit limit ->
                new Projection(
                        limitEach(limit, input.plan(), domain, SortKey.map(orderOf((Plan.Limit) plan), inner), terms),
                        domain);
            case Plan.Window window ->
                new Projection(
                        new Plan.Window(
                                input.plan(), Terms.concat(domain, window.partition()), window.order(), window.calls()),
                        domain);
            case Plan.Group group -> pushGroup(group, domain);
            default -> new Projection(moved, domain);
        };
    }

    private Projection newDomain() {
        Plan.Group distinct = Plan.Group.of(outerRows, outerColumns, List.of(), terms);
        return new Projection(distinct, List.copyOf(distinct.keyColumns()));
    }

    static List<SortKey> orderOf(Plan.Limit limit) {
        return limit.input() instanceof Plan.Sort sort ? sort.order() : List.of();
    }

    /** Applies a limit to each partition of some rows by itself. */
    static Plan limitEach(Plan.Limit limit, Plan rows, List<Term> partition, List<SortKey> order, Terms terms) {
        WindowCall number = WindowCall.of(WindowCall.Primitive.ROW_NUMBER, WindowCall.Extent.PARTITION, terms);
        return new Plan.Window(rows instanceof Plan.Sort sort ? sort.input() : rows, partition, order, List.of(number))
                .where(List.of(
                        terms.logic.compare(Op.GREATER, number.output(), terms.literal(limit.offset())),
                        terms.logic.compare(Op.AT_MOST, number.output(), terms.literal(limit.end()))));
    }

    private Projection pushGroup(Plan.Group group, List<Term> domain) {
        List<ColumnRef> carried = terms.newColumnsFor(domain);
        Plan.Group wider = new Plan.Group(
                group.input(),
                Terms.concat(domain, group.keys()),
                Terms.concat(carried, group.keyColumns()),
                group.aggregates());
        if (!group.keys().isEmpty()) {
            return new Projection(wider, List.copyOf(carried));
        }
        Projection all = newDomain();
        return new Projection(
                EmptyGroups.join(all.plan(), wider, terms.sameness(all.values(), carried), terms), all.values());
    }

    private Projection pushUnion(Plan.Union union) {
        List<Plan> branches = new ArrayList<>();
        List<List<Term>> values = new ArrayList<>();
        for (Plan branch : union.branches()) {
            Projection pushed = push(branch);
            List<Term> own =
                    Terms.map(union.values().get(branches.size()), terms.substitution(outerColumns, pushed.values()));
            branches.add(pushed.plan());
            values.add(Terms.concat(own, pushed.values()));
        }
        List<ColumnRef> carried = terms.newColumnsFor(outerColumns);
        return new Projection(
                new Plan.Union(branches, Terms.concat(union.outputs(), carried), values), List.copyOf(carried));
    }

    private Projection pushJoin(Plan.Join join) {
        Projection left = push(join.left());
        UnaryOperator<Term> inner = terms.substitution(outerColumns, left.values());
        Plan.Join own = (Plan.Join) join.map(UnaryOperator.identity(), inner);
        if (join.kind() != Plan.JoinKind.FULL) {
            // The right input now depends on the left one, which is dealt with when this join's turn comes.
            return new Projection(
                    own.with(left.plan(), join.right().mapAllTerms(inner), own.conditions()), left.values());
        }
        Projection right = push(join.right());
        Plan both = own.with(
                left.plan(),
                right.plan(),
                Terms.concat(own.conditions(), terms.sameness(left.values(), right.values())));
        List<Term> either = new ArrayList<>();
        for (Term column : left.values()) {
            either.add(terms.logic.coalesce(List.of(column, right.values().get(either.size()))));
        }
        List<ColumnRef> carried = terms.newColumnsFor(outerColumns);
        return new Projection(new Plan.Project(both, carried, either), List.copyOf(carried));
    }
}
