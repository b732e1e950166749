package io.colom.query.bind;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Query;
import io.colom.query.typing.Logic;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;

/**
 * Plans UNION, INTERSECT and EXCEPT. Each is a union of all rows, which is then grouped to count where they came from.
 */
final class SetOperations {
    private SetOperations() {}

    static Bound combine(Query.SetOperation operation, List<Bound> operands, Terms terms) {
        checkWidths(operands, operation);
        if (operation.operator() != Query.SetOperator.UNION) {
            Bound result = operands.getFirst();
            for (Bound operand : operands.subList(1, operands.size())) {
                result = compare(operation, result, operand, terms);
            }
            return result;
        }
        Plan.Union union = unionAll(operands, terms);
        Bound all = operands.getFirst().with(union, union.outputs());
        return operation.all() ? all : distinct(all, terms);
    }

    static void checkWidths(List<Bound> operands, Query.SetOperation operation) {
        int width = operands.getFirst().columns().size();
        for (Bound operand : operands) {
            if (operand.columns().size() != width) {
                throw operation
                        .place()
                        .refusal("one side of " + operation.operator() + " has " + width + " columns, and the other "
                                + operand.columns().size());
            }
        }
    }

    /** Makes the union of equally wide operands, with each column in their common type. */
    static Plan.Union unionAll(List<Bound> operands, Terms terms) {
        List<List<Term>> values = operands.stream().map(Bound::values).toList();
        List<ColumnRef> outputs = new ArrayList<>();
        for (Scope.Column column : operands.getFirst().columns()) {
            int position = outputs.size();
            List<Term> typed = terms.casts.toCommon(
                    values.stream().map(row -> row.get(position)).toList());
            for (int i = 0; i < typed.size(); i++) {
                values.get(i).set(position, typed.get(i));
            }
            outputs.add(terms.newColumn(column.name(), typed.getFirst().type));
        }
        return new Plan.Union(operands.stream().map(Bound::plan).toList(), outputs, values);
    }

    static Bound distinct(Bound rows, Terms terms) {
        List<Term> keys = new ArrayList<>(new LinkedHashSet<>(rows.values()));
        Plan.Group group = Plan.Group.of(rows.plan(), keys, List.of(), terms);
        return rows.with(group, Terms.map(rows.values(), terms.substitution(keys, group.keyColumns())));
    }

    /** Gives some rows one more column, of a constant. */
    static Bound tagged(Bound rows, Term tag) {
        return new Bound(rows.plan(), Terms.concat(rows.columns(), List.of(new Scope.Column("", "side", tag, false))));
    }

    private static Bound compare(Query.SetOperation operation, Bound left, Bound right, Terms terms) {
        Plan.Union union = unionAll(List.of(tagged(left, terms.literal(null)), tagged(right, terms.literal(1))), terms);
        Aggregate rows = Aggregate.of(Aggregate.Primitive.ROWS, terms);
        Aggregate lefts =
                Aggregate.of(Aggregate.Primitive.NULLS, terms, union.outputs().getLast());
        Plan.Group group =
                Plan.Group.of(union, union.outputs().subList(0, left.columns().size()), List.of(rows, lefts), terms);
        Term rights = terms.arithmetic.binary(Op.SUBTRACT, rows.output(), lefts.output());
        Logic logic = terms.logic;
        boolean intersects = operation.operator() == Query.SetOperator.INTERSECT;
        if (!operation.all()) {
            Term zero = terms.literal(0);
            return left.with(
                    group.where(List.of(
                            logic.compare(Op.GREATER, lefts.output(), zero),
                            logic.compare(intersects ? Op.GREATER : Op.EQUAL, rights, zero))),
                    group.keyColumns());
        }
        Term copies = intersects
                ? logic.choice(List.of(logic.compare(Op.LESS, rights, lefts.output()), rights, lefts.output()))
                : terms.arithmetic.binary(Op.SUBTRACT, lefts.output(), rights);
        return left.with(new Plan.Series(group, copies, terms.newColumn("copy", DataType.LONG)), group.keyColumns());
    }
}
