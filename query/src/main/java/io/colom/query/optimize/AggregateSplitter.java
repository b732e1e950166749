package io.colom.query.optimize;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.SharedRows;
import io.colom.query.logical.SortKey;
import io.colom.query.logical.WindowCall;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Rewrites the aggregates that one pass over unordered rows cannot compute: those of distinct values, of ordered rows,
 * and quantiles. They become groupings, sorts and joins, all of which run in parallel and can spill.
 */
final class AggregateSplitter {
    private final Terms terms;

    AggregateSplitter(Terms terms) {
        this.terms = terms;
    }

    Plan apply(Plan plan) {
        Plan own = plan instanceof Plan.Window window ? splitWindow(window) : plan;
        own = own.mapInputs(this::apply);
        return own instanceof Plan.Group group ? split(group) : own;
    }

    /** Aggregates that need the same preparation share a grouping, and the groupings are joined on their keys. */
    private Plan split(Plan.Group group) {
        Map<List<Object>, List<Aggregate>> alike = new LinkedHashMap<>();
        for (Aggregate aggregate : group.aggregates()) {
            boolean needsFrequencies = aggregate.primitive().needsFrequencies();
            List<Object> preparation = aggregate.distinct() || needsFrequencies
                    ? List.of(aggregate.order(), aggregate.values(), aggregate.distinct(), needsFrequencies)
                    : List.of(aggregate.order());
            alike.computeIfAbsent(preparation, _ -> new ArrayList<>()).add(aggregate);
        }
        Plan input = alike.size() <= 1 || group.input().isQuickToRepeat()
                ? group.input()
                : SharedRows.scanOf(group.input(), terms);
        return alike.isEmpty()
                ? group
                : joined(
                        new Plan.Group(input, group.keys(), group.keyColumns(), List.of()),
                        List.copyOf(alike.values()));
    }

    /**
     * Computes some lists of aggregates for the same groups. Every group has its match, so outer joins are as good as
     * inner ones, and they are not reordered: their tree stays shallow, however many lists there are.
     */
    private Plan joined(Plan.Group groups, List<List<Aggregate>> lists) {
        if (lists.size() == 1) {
            return prepare(new Plan.Group(groups.input(), groups.keys(), groups.keyColumns(), lists.getFirst()));
        }
        Plan.Group others = Plan.Group.of(groups.input(), groups.keys(), List.of(), terms);
        int half = lists.size() / 2;
        return new Plan.Join(
                Plan.JoinKind.LEFT,
                joined(groups, lists.subList(0, half)),
                joined(others, lists.subList(half, lists.size())),
                terms.sameness(groups.keyColumns(), others.keyColumns()));
    }

    private Plan prepare(Plan.Group group) {
        Aggregate first = group.aggregates().getFirst();
        if (first.isPlain()) {
            return group;
        }
        Plan.Group prepared = group;
        if (first.distinct()) {
            Set<Term> keys = new LinkedHashSet<>(Terms.concat(group.keys(), SortKey.termsOf(first.order())));
            keys.addAll(first.values());
            Plan.Group values = Plan.Group.of(group.input(), List.copyOf(keys), List.of(), terms);
            prepared = (Plan.Group)
                    group.map(_ -> values, keepingConstants(terms.substitution(values.keys(), values.keyColumns())));
        }
        if (first.primitive().needsFrequencies()) {
            return new Quantiles(prepared, terms).plan();
        }
        List<SortKey> order = prepared.aggregates().getFirst().order();
        return new Plan.Group(
                order.isEmpty() ? prepared.input() : new Plan.Sort(prepared.input(), order),
                prepared.keys(),
                prepared.keyColumns(),
                prepared.aggregates().stream().map(Aggregate::plain).toList());
    }

    private static UnaryOperator<Term> keepingConstants(UnaryOperator<Term> change) {
        return term -> term instanceof Constant ? term : change.apply(term);
    }

    /** An aggregate that cannot slide over a window is computed by a grouping, once for each different frame. */
    private Plan splitWindow(Plan.Window window) {
        List<WindowCall> calls = new ArrayList<>();
        Map<List<Object>, List<WindowCall>> byFrame = new LinkedHashMap<>();
        for (WindowCall call : window.calls()) {
            Aggregate aggregate = call.aggregate();
            if (aggregate == null || aggregate.slides()) {
                calls.add(call);
            } else {
                byFrame.computeIfAbsent(List.of(call.frame()), _ -> new ArrayList<>())
                        .add(call);
            }
        }
        Plan plan = calls.isEmpty()
                ? window.input()
                : new Plan.Window(window.input(), window.partition(), window.order(), calls);
        for (List<WindowCall> sharing : byFrame.values()) {
            plan = overFrames(plan, window, sharing);
        }
        return plan;
    }

    private Plan overFrames(Plan input, Plan.Window window, List<WindowCall> calls) {
        WindowCall.Extent extent = calls.getFirst().frame();
        WindowCall position = WindowCall.of(WindowCall.Primitive.POSITION, extent, terms);
        WindowCall start = WindowCall.of(WindowCall.Primitive.FRAME_START, extent, terms);
        WindowCall end = WindowCall.of(WindowCall.Primitive.FRAME_END, extent, terms);
        List<ColumnRef> edges = List.of(start.output(), end.output());
        Plan rows = SharedRows.scanOf(
                new Plan.Window(input, window.partition(), window.order(), List.of(position, start, end)), terms);
        Plan.Group frames = Plan.Group.of(rows, edges, List.of(), terms);
        ColumnRef first = frames.keyColumns().getFirst();
        Plan.Series members = new Plan.Series(
                frames,
                terms.arithmetic.binary(Op.SUBTRACT, frames.keyColumns().getLast(), first),
                terms.newColumn("index", DataType.LONG));
        Term isMember = terms.logic.compare(
                Op.EQUAL, terms.arithmetic.binary(Op.ADD, first, members.index()), position.output());
        List<Aggregate> aggregates = new ArrayList<>();
        for (WindowCall call : calls) {
            Aggregate aggregate = Objects.requireNonNull(call.aggregate());
            boolean takesWindowOrder =
                    aggregate.primitive().dependsOnOrder() && aggregate.order().isEmpty() && !aggregate.distinct();
            aggregates.add(
                    takesWindowOrder
                            ? new Aggregate(
                                    aggregate.primitive(),
                                    aggregate.operands(),
                                    false,
                                    List.of(SortKey.ascending(position.output())),
                                    aggregate.output())
                            : aggregate);
        }
        Plan.Group results = Plan.Group.of(
                new Plan.Join(Plan.JoinKind.INNER, members, rows, List.of(isMember)),
                frames.keyColumns(),
                aggregates,
                terms);
        return EmptyGroups.join(rows, results, terms.sameness(edges, results.keyColumns()), terms);
    }
}
