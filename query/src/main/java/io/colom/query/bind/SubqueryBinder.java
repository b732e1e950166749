package io.colom.query.bind;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Parameter;
import io.colom.query.expr.ScalarCall;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Subquery;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds a subquery within an expression, as a join with the rows that the expression is computed for. */
final class SubqueryBinder {
    private final ExpressionBinder outer;
    private final Binding binding;
    private final Terms terms;

    SubqueryBinder(ExpressionBinder outer) {
        this.outer = outer;
        binding = outer.binding;
        terms = binding.terms;
    }

    Term bind(Node node) {
        binding.countOperator();
        Subquery subquery = node.detail(Subquery.class);
        List<Term> left = node.op() == Op.ANY ? outer.bindRow(node.operand(0)) : List.of();
        Bound rows = new QueryBinder(binding).bind(subquery.query(), outer.scope);
        if (!rows.projection().freeColumns().isEmpty()) {
            binding.countOperator(); // Decorrelating it may add a grouping and another join.
        }
        if (node.op() == Op.EXISTS) {
            return exists(rows.plan());
        }
        int width = Math.max(1, left.size());
        if (rows.columns().size() != width) {
            throw subquery.place()
                    .refusal("the subquery has " + rows.columns().size() + " columns where " + width + " would fit");
        }
        return node.op() == Op.SUBQUERY
                ? scalar(rows.plan(), terms.settle(rows.values().getFirst()))
                : Binding.naming(node, () -> any(subquery.comparison(), left, rows));
    }

    private Term exists(Plan rows) {
        if (rows instanceof Plan.Limit limit && limit.offset() == 0 && limit.limit() > 0) {
            return exists(limit.input());
        } else if (!rows.freeColumns().isEmpty()) {
            return mark(rows, null);
        }
        Aggregate count = Aggregate.of(Aggregate.Primitive.ROWS, terms);
        Plan one = Plan.Group.of(new Plan.Limit(rows, 1, 0), List.of(), List.of(count), terms);
        return scalar(one, terms.logic.compare(Op.GREATER, count.output(), terms.literal(0)));
    }

    private Term scalar(Plan rows, Term written) {
        Projection one = rows instanceof Plan.Group group && group.keys().isEmpty()
                ? new Projection(rows, List.of(written))
                : onlyRow(rows, written);
        Term value = one.values().getFirst();
        if (one.freeColumns().isEmpty() && !binding.isInRecursion) {
            binding.subqueries.add(one);
            return terms.pool.add(new Parameter(binding.subqueries.size(), value.type));
        }
        outer.steps.add(plan -> new Plan.Join(Plan.JoinKind.INNER, plan, one.plan(), List.of()));
        return value;
    }

    /** Makes exactly one row of a subquery. Its value is null for none, and an error to compute for several. */
    private Projection onlyRow(Plan rows, Term value) {
        Aggregate count = Aggregate.of(Aggregate.Primitive.ROWS, terms);
        Aggregate first = Aggregate.of(Aggregate.Primitive.FIRST, terms, value, terms.literal(true));
        Term checked = terms.pool.add(
                new ScalarCall("only", List.of(first.output(), count.output()), value.type, true, (in, row, out) -> {
                    if (!in[1].isNull(row) && in[1].words[row] > 1) {
                        throw new IllegalArgumentException(
                                "a subquery that stands for one value gave more than one row");
                    }
                    out.copy(row, in[0], row);
                }));
        Plan enough = rows.freeColumns().isEmpty() ? new Plan.Limit(rows, 2, 0) : rows;
        return new Projection(Plan.Group.of(enough, List.of(), List.of(count, first), terms), List.of(checked));
    }

    private Term any(Op op, List<Term> left, Bound rows) {
        if (left.size() > 1
                || op == Op.EQUAL
                || !rows.projection().freeColumns().isEmpty()) {
            return mark(rows.plan(), terms.logic.compareRows(op, left, rows.values(), false));
        }
        // Only the extremes of the subquery, and whether it has a null, can decide. That leaves two rows at most.
        Term value = terms.casts.canonical(terms.casts.adapt(rows.values().getFirst(), left.getFirst().type));
        Aggregate least = Aggregate.of(Aggregate.Primitive.MIN, terms, value, value);
        Aggregate greatest = Aggregate.of(Aggregate.Primitive.MAX, terms, value, value);
        Plan extremes = Plan.Group.of(rows.plan(), List.of(terms.logic.isNull(value)), List.of(least, greatest), terms);
        return mark(
                extremes,
                terms.logic.junction(
                        true,
                        List.of(
                                terms.logic.compare(op, left.getFirst(), least.output()),
                                terms.logic.compare(op, left.getFirst(), greatest.output()))));
    }

    private Term mark(Plan rows, @Nullable Term test) {
        ColumnRef mark = terms.newColumn("found", DataType.BOOLEAN);
        outer.steps.add(plan -> new Plan.Join(Plan.JoinKind.MARK, plan, rows, List.of(), mark, test));
        return mark;
    }
}
