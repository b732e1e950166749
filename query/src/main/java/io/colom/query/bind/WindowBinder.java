package io.colom.query.bind;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.function.Call;
import io.colom.query.function.WindowFunctions;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.SortKey;
import io.colom.query.logical.WindowCall;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.WindowShape;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import io.colom.query.value.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Binds the window functions of one SELECT. Those with the same partitions and order share an operator. */
final class WindowBinder {
    private final ExpressionBinder binder;
    private final Terms terms;

    /** The calls of the operators that have been added since any other step, by their partitions and order. */
    private final Map<List<Object>, List<WindowCall>> open = new HashMap<>();

    private int stepsKnown;

    WindowBinder(ExpressionBinder binder) {
        this.binder = binder;
        terms = binder.binding.terms;
    }

    boolean isUsed() {
        return !open.isEmpty();
    }

    Term bind(Node over) {
        Node window = over.operand(1);
        WindowShape shape = window.detail(WindowShape.class);
        if (shape.base() != null) {
            throw shape.base().place().refusal("there is no window '" + shape.base() + "'");
        }
        List<Term> partition = binder.bindAll(window.operand(0).operands());
        List<SortKey> order = binder.bindOrder(window.operand(1).operands());
        WindowCall.Extent frame = frame(shape, binder.bind(window.operand(2)), binder.bind(window.operand(3)), order);
        AggregateCall written = AggregateCall.of(over.operand(0));
        Name name = written.function().name();
        if (!WindowFunctions.exists(name.key())) {
            return written.bind(binder, (primitive, operands, distinct, own) -> {
                ColumnRef output = terms.newColumn(Aggregate.nameOf(primitive, operands), primitive.typeOf(operands));
                Aggregate aggregate = new Aggregate(primitive, operands, distinct, own, output);
                if (!aggregate.slides()) {
                    binder.binding.countPass(aggregate, List.of(partition, order, frame));
                }
                return add(partition, order, WindowCall.of(aggregate, frame));
            });
        } else if (written.parts().size() > written.arguments().size()
                || written.function().distinct()) {
            throw name.place().refusal("'" + name + "' takes no DISTINCT, FILTER or ORDER BY of its own");
        }
        Call call = binder.binding.call(name, binder.bindAll(written.arguments()));
        return Binding.naming(
                over,
                new WindowFunctions(
                                call,
                                frame,
                                written.function().ignoresNulls(),
                                primitive -> add(partition, order, primitive))::bind);
    }

    private Term add(List<Term> partition, List<SortKey> order, WindowCall call) {
        if (stepsKnown != binder.steps.size()) {
            open.clear(); // The call may use what the later step adds.
        }
        List<WindowCall> shared = open.computeIfAbsent(List.of(partition, order), _ -> {
            List<WindowCall> calls = new ArrayList<>();
            binder.binding.countOperator();
            binder.steps.add(plan -> new Plan.Window(plan, partition, order, calls));
            return calls;
        });
        stepsKnown = binder.steps.size();
        shared.add(call);
        return call.output();
    }

    private WindowCall.Extent frame(WindowShape shape, Term startOffset, Term endOffset, List<SortKey> order) {
        WindowShape.Unit unit = shape.unit();
        if (unit == null) {
            return new WindowCall.Extent(
                    WindowShape.Unit.RANGE,
                    WindowShape.Edge.UNBOUNDED_PRECEDING,
                    WindowShape.Edge.CURRENT_ROW,
                    null,
                    null,
                    null);
        } else if (shape.start() == WindowShape.Edge.UNBOUNDED_FOLLOWING
                || shape.end() == WindowShape.Edge.UNBOUNDED_PRECEDING
                || shape.start().compareTo(shape.end()) > 0) {
            throw shape.place().refusal("the frame ends before it starts");
        }
        Term from = edge(shape, shape.start(), startOffset, order);
        Term to = edge(shape, shape.end(), endOffset, order);
        if (unit != WindowShape.Unit.RANGE || (from == null && to == null)) {
            return new WindowCall.Extent(unit, shape.start(), shape.end(), from, to, null);
        }
        Term key = order.getFirst().term();
        List<Term> alike = Terms.map(
                terms.casts.toCommon(List.of(from == null ? key : from, to == null ? key : to, key)),
                terms.casts::canonical);
        return new WindowCall.Extent(unit, shape.start(), shape.end(), alike.get(0), alike.get(1), alike.get(2));
    }

    private @Nullable Term edge(WindowShape shape, WindowShape.Edge edge, Term offset, List<SortKey> order) {
        if (edge != WindowShape.Edge.PRECEDING && edge != WindowShape.Edge.FOLLOWING) {
            return null;
        }
        boolean isRange = shape.unit() == WindowShape.Unit.RANGE;
        if (isRange && order.size() != 1) {
            throw shape.place().refusal("a RANGE with an offset needs exactly one key in ORDER BY");
        }
        Term typed = isRange && order.getFirst().term().type.isTime()
                ? terms.casts.adapt(offset, DataType.INTERVAL)
                : offset;
        boolean fits = typed.type.isInteger() || (isRange && (typed.type.isNumber() || typed.type.isInterval()));
        if (!fits
                || !(typed instanceof Constant constant)
                || constant.value == null
                || !(Numbers.toDouble(constant.value) >= 0)) {
            throw shape.place()
                    .refusal("the offset of a frame must be a constant "
                            + (isRange ? "number or interval" : "whole number") + ", and not negative");
        } else if (!isRange) {
            return terms.casts.cast(typed, DataType.LONG);
        }
        SortKey key = order.getFirst();
        boolean adds = (edge == WindowShape.Edge.FOLLOWING) != key.direction().descending();
        // An integer is widened first, so that an edge beyond its type's range is no overflow.
        Term value = key.term().type.isInteger()
                ? terms.casts.cast(key.term(), DataType.decimal(DataType.MAX_DIGITS, 0))
                : key.term();
        return terms.arithmetic.binary(adds ? Op.ADD : Op.SUBTRACT, value, typed);
    }
}
