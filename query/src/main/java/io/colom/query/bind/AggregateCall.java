package io.colom.query.bind;

import io.colom.query.expr.Term;
import io.colom.query.function.Aggregation;
import io.colom.query.function.Call;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.SortKey;
import io.colom.query.syntax.FunctionName;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Terms;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The syntax of a call that may have FILTER and ORDER BY, taken apart. */
record AggregateCall(
        Node whole,
        FunctionName function,
        List<Node> arguments,
        @Nullable Node filter,
        List<Node> orderBy) {
    /** Where primitive aggregates are computed. */
    interface Target {
        Term add(Aggregate.Primitive primitive, List<Term> operands, boolean distinct, List<SortKey> order);
    }

    static AggregateCall of(Node whole) {
        Node unfiltered = whole.op() == Op.FILTER ? whole.operand(0) : whole;
        boolean isOrdered = unfiltered.op() == Op.ORDERED;
        Node call = isOrdered ? unfiltered.operand(0) : unfiltered;
        return new AggregateCall(
                whole,
                call.detail(FunctionName.class),
                call.operands(),
                whole.op() == Op.FILTER ? whole.operand(1) : null,
                isOrdered ? unfiltered.operand(1).operands() : List.of());
    }

    /** The expressions that are computed for each row. */
    List<Node> parts() {
        return Terms.concat(Terms.concat(arguments, orderBy), filter == null ? List.of() : List.of(filter));
    }

    Term bind(ExpressionBinder rows, Target target) {
        Name name = function.name();
        if (!Aggregation.exists(name.key())) {
            throw name.place().refusal("'" + name + "' is not an aggregate function");
        } else if (function.ignoresNulls()) {
            throw name.place().unsupported("'" + name + "' with IGNORE NULLS");
        }
        if (name.key().equals("count")
                && function.distinct()
                && parts().size() == 1
                && arguments.getFirst().op() == Op.ROW) {
            return target.add(Aggregate.Primitive.ROWS, rows.bindRow(arguments.getFirst()), true, List.of());
        }
        Call call = rows.binding.call(name, rows.bindAll(arguments));
        Term condition = filter == null ? null : rows.condition(filter);
        List<SortKey> order = rows.bindOrder(orderBy);
        if (function.distinct() && !call.arguments.containsAll(SortKey.termsOf(order))) {
            throw name.place().refusal("with DISTINCT, an aggregate can be ordered only by its argument");
        }
        return Binding.naming(
                whole, new Aggregation(call, function.distinct(), condition, (primitive, operands, distinct) -> {
                    // The order decides between the rows that tie in arg_min and arg_max.
                    boolean mayTie = (primitive == Aggregate.Primitive.MIN || primitive == Aggregate.Primitive.MAX)
                            && !operands.getFirst().equals(operands.getLast());
                    List<SortKey> needed = primitive.dependsOnOrder() || mayTie ? order : List.of();
                    return target.add(primitive, operands, distinct, needed);
                })::bind);
    }
}
