package io.colom.query.bind;

import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import io.colom.query.logical.SortKey;
import io.colom.query.logical.WindowCall;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Select;
import io.colom.query.typing.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Binds one SELECT, clause by clause in the order that they take effect. */
final class SelectBinder {
    private final Binding binding;
    private final Terms terms;
    private final Select select;
    private final Plan from;
    private final Scope scope;
    private final SelectList items;

    SelectBinder(Binding binding, Select select, Scope outer) {
        this(
                binding,
                select,
                outer,
                select.from() == null
                        ? new Bound(Plan.Values.UNIT, List.of())
                        : new RelationBinder(binding).bind(select.from(), outer));
    }

    SelectBinder(Binding binding, Select select, Scope outer, Bound from) {
        this.binding = binding;
        this.select = select;
        this.from = from.plan();
        terms = binding.terms;
        scope = outer.inner(from.columns());
        items = new SelectList(select, scope);
    }

    Bound bind(List<Node> orderBy) {
        Steps rowSteps = new Steps();
        bindWhere(rowSteps);
        List<Node> sortKeys = new ArrayList<>();
        for (Node key : orderBy) {
            for (Node term : key.operand(0).op() == Op.STAR ? items.nodes : List.of(items.sortKey(key.operand(0)))) {
                sortKeys.add(key.map(_ -> term));
            }
        }
        Node qualify = select.qualify() == null ? null : items.expand(select.qualify());
        Grouping grouping = isGrouped(Terms.concat(sortKeys, qualify == null ? List.of() : List.of(qualify)))
                ? new Grouping(binding, scope, rowSteps, groupingSets())
                : null;
        Steps steps = grouping == null ? rowSteps : new Steps();
        if (grouping != null && select.having() != null) {
            Node having = items.expand(select.having(), column -> grouping.keyColumnOf(column.term()) != null);
            steps.filter(List.of(new ExpressionBinder(binding, grouping, steps, "HAVING").condition(having)));
        }
        ExpressionBinder binder = grouping == null
                ? new ExpressionBinder(binding, scope, steps, "SELECT")
                : new ExpressionBinder(binding, grouping, steps, "SELECT");
        WindowBinder windows = binder.allowWindows();
        List<Term> values = binder.bindAll(items.nodes);
        List<SortKey> order = binder.bindOrder(sortKeys);
        List<Term> distinctOn = new ArrayList<>();
        for (Node key : select.distinctOn()) {
            distinctOn.add(binder.bind(items.sortKey(key)));
        }
        if (qualify != null) {
            if (!qualify.contains(node -> node.op() == Op.OVER) && !windows.isUsed()) {
                throw new IllegalArgumentException("QUALIFY needs a window function");
            }
            steps.filter(List.of(binder.condition(qualify)));
        }
        Plan plan = steps.applyTo(grouping == null ? from : grouping.plan(rowSteps.applyTo(from)));
        Bound result =
                Bound.of(distinctOn.isEmpty() ? plan : firstOfEach(plan, distinctOn, order), "", items.names, values);
        if (select.distinct() && distinctOn.isEmpty()) {
            result = SetOperations.distinct(result, terms);
            order = SortKey.map(order, terms.substitution(values, result.values()));
            checkSelected(order, plan.columns(), sortKeys);
        }
        order.removeIf(key -> key.term() instanceof Constant);
        return order.isEmpty() ? result : new Bound(new Plan.Sort(result.plan(), order), result.columns());
    }

    /** Conditions without subqueries come first, so that subqueries run for as few rows as can be. */
    private void bindWhere(Steps steps) {
        if (select.where() == null) {
            return;
        }
        Node where = items.expand(select.where());
        ExpressionBinder binder = new ExpressionBinder(binding, scope, steps, "WHERE");
        List<Node> later = new ArrayList<>();
        List<Term> plain = new ArrayList<>();
        for (Node conjunct : where.op() == Op.AND ? where.operands() : List.of(where)) {
            if (conjunct.contains(ExpressionBinder::isSubquery)) {
                later.add(conjunct);
            } else {
                plain.add(binder.condition(conjunct));
            }
        }
        steps.filter(plain);
        for (Node conjunct : later) {
            steps.filter(List.of(binder.condition(conjunct)));
        }
    }

    private boolean isGrouped(List<Node> others) {
        boolean grouped = !select.groupingSets().isEmpty() || select.groupsByAll() || select.having() != null;
        for (Node node : Terms.concat(items.nodes, others)) {
            grouped = grouped || ExpressionBinder.hasAggregate(node, scope);
        }
        return grouped;
    }

    private List<List<Node>> groupingSets() {
        if (select.groupsByAll()) {
            return List.of(items.nodes.stream()
                    .filter(node -> !ExpressionBinder.hasAggregate(node, scope)
                            && !node.contains(part -> part.op() == Op.OVER)
                            && node.contains(part -> part.op() == Op.COLUMN))
                    .toList());
        }
        Map<Node, Node> expanded = new HashMap<>();
        List<List<Node>> sets = new ArrayList<>();
        for (List<Node> written : select.groupingSets()) {
            List<Node> set = new ArrayList<>();
            for (Node key : written) {
                set.add(expanded.computeIfAbsent(key, items::groupKey));
            }
            sets.add(set);
        }
        return sets.isEmpty() ? List.of(List.of()) : sets;
    }

    private Plan firstOfEach(Plan plan, List<Term> keys, List<SortKey> order) {
        WindowCall number = WindowCall.of(WindowCall.Primitive.ROW_NUMBER, WindowCall.Extent.PARTITION, terms);
        return new Plan.Window(plan, keys, List.copyOf(order), List.of(number))
                .where(List.of(terms.logic.compare(Op.EQUAL, number.output(), terms.literal(1))));
    }

    private static void checkSelected(List<SortKey> order, BitSet hidden, List<Node> written) {
        for (int i = 0; i < order.size(); i++) {
            if (order.get(i).term().usesAny(hidden)) {
                throw new IllegalArgumentException("with DISTINCT, what is sorted by must be selected, and "
                        + written.get(i).operand(0).brief() + " is not");
            }
        }
    }
}
