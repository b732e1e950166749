package io.colom.query.optimize;

import io.colom.query.bind.Binder;
import io.colom.query.bind.GroupScope;
import io.colom.query.expr.ColumnRead;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Condition;
import io.colom.query.logical.KeyRanges;
import io.colom.query.logical.QueryPlan;
import io.colom.query.memory.QueryMemory;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Select;
import io.colom.records.Layout;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes the plan of one query. Whatever is wrong with the query is an {@link IllegalArgumentException}. */
public final class QueryPlanner {
    private final Layout layout;
    private final Select select;
    private final Binder binder;
    private final List<Term> outputs = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final List<QueryPlan.SortTerm> order = new ArrayList<>();
    private final List<QueryPlan.Grouping> groupings = new ArrayList<>();

    private QueryPlanner(Layout layout, Select select, QueryMemory memory) {
        this.layout = layout;
        this.select = select;
        binder = new Binder(layout, memory);
    }

    public static QueryPlan plan(Layout layout, Select select, QueryMemory memory) {
        return new QueryPlanner(layout, select, memory).plan();
    }

    private QueryPlan plan() {
        Condition where = condition(select.where(), node -> binder.overRows(node, "WHERE"));
        if (isGrouped()) {
            GroupScope scope = new GroupScope(
                    binder,
                    select.groupBy().stream()
                            .map(key -> binder.overRows(key, "GROUP BY"))
                            .toList());
            bindOutputs(node -> binder.overGroups(node, scope));
            groupings.add(scope.finish(condition(select.having(), node -> binder.overGroups(node, scope))));
        } else {
            bindOutputs(node -> binder.overRows(node, "SELECT"));
        }
        if (select.distinct()) {
            groupByOutputs();
        }
        KeyRanges keys = new KeyRanges(layout, where);
        order.removeIf(sort -> sort.term() instanceof Constant || isFixed(sort.term(), keys));
        boolean backwards = !order.isEmpty() && order.getFirst().descending();
        if (followsKey(keys, backwards)) {
            order.clear();
        }
        QueryPlan.Seeking seeking = groupings.isEmpty() ? null : seeking(groupings.getFirst(), keys, where);
        return new QueryPlan(
                layout,
                binder.fieldIds,
                where,
                keys,
                groupings,
                seeking,
                order,
                backwards,
                outputs,
                names,
                select.offset(),
                select.limit());
    }

    private boolean isGrouped() {
        return !select.groupBy().isEmpty()
                || select.having() != null
                || select.items().stream().anyMatch(item -> item.node().hasAggregate())
                || select.orderBy().stream().anyMatch(key -> key.node().hasAggregate());
    }

    private Condition condition(@Nullable Node node, Function<Node, Term> bind) {
        return node == null ? Condition.always() : Condition.of(binder.condition(node, bind.apply(node)), true);
    }

    private void bindOutputs(Function<Node, Term> bind) {
        List<Select.Item> items = select.items().isEmpty()
                ? layout.live().stream()
                        .map(field -> new Select.Item(new Node(Op.COLUMN, List.of(), field.name()), null))
                        .toList()
                : select.items();
        for (Select.Item item : items) {
            outputs.add(bind.apply(item.node()));
            names.add(item.alias() == null ? nameOf(item.node()) : item.alias());
        }
        for (Select.SortKey key : select.orderBy()) {
            order.add(sortBy(bind.apply(key.node()), key));
        }
    }

    private QueryPlan.SortTerm sortBy(Term term, Select.SortKey key) {
        return new QueryPlan.SortTerm(term, binder.casts.canonical(term), key.descending(), key.nullsFirst());
    }

    /** Names an output that has no alias: a column as its table spells it, and anything else by its text. */
    private String nameOf(Node node) {
        return node.op() == Op.COLUMN ? ((ColumnRead) binder.overRows(node, "SELECT")).field.name() : node.toString();
    }

    private void groupByOutputs() {
        GroupScope scope = new GroupScope(binder, outputs);
        outputs.replaceAll(term -> Objects.requireNonNull(scope.findKey(term)));
        for (int i = 0; i < order.size(); i++) {
            Term written = order.get(i).written();
            Term key = written instanceof Constant ? written : scope.findKey(written);
            if (key == null) {
                throw new IllegalArgumentException("with DISTINCT, what is sorted by must be selected, and "
                        + select.orderBy().get(i).node().brief() + " is not");
            }
            order.set(i, sortBy(key, select.orderBy().get(i)));
        }
        groupings.add(scope.finish(Condition.always()));
    }

    private static boolean isFixed(Term term, KeyRanges keys) {
        return KeyRanges.rankOf(term) >= 0 && keys.isFixed(KeyRanges.rankOf(term));
    }

    /** Whether reading in key order satisfies ORDER BY, so no sort is needed. Terms after the whole key are moot. */
    private boolean followsKey(KeyRanges keys, boolean backwards) {
        int next = 0;
        for (int rank = 0; rank < keys.columns() && next < order.size(); rank++) {
            if (KeyRanges.rankOf(order.get(next).term()) == rank
                    && order.get(next).descending() == backwards) {
                next++;
            } else if (!keys.isFixed(rank)) {
                return false;
            }
        }
        return groupings.isEmpty();
    }

    /**
     * Plans a skip scan, or gives null. One applies if the groups are prefixes of the key, and every aggregate looks
     * only for the least or greatest value of the next key column.
     */
    private QueryPlan.@Nullable Seeking seeking(QueryPlan.Grouping grouping, KeyRanges keys, Condition where) {
        BitSet grouped = new BitSet();
        for (Term key : grouping.keys()) {
            if (KeyRanges.rankOf(key) < 0) {
                return null;
            }
            grouped.set(KeyRanges.rankOf(key));
        }
        int columns = 0;
        while (columns < keys.columns() && (grouped.get(columns) || keys.isFixed(columns))) {
            columns++;
        }
        if (columns == keys.columns() || grouped.length() > columns) {
            return null;
        }
        boolean first = grouping.aggregates().isEmpty();
        boolean last = false;
        List<Condition> decisive = new ArrayList<>(List.of(where));
        for (Aggregate aggregate : grouping.aggregates()) {
            if (!(aggregate instanceof Aggregate.Extreme extreme) || KeyRanges.rankOf(extreme.by()) != columns) {
                return null;
            }
            first |= !extreme.greatest();
            last |= extreme.greatest();
            decisive.add(Condition.of(binder.logic.isNull(extreme.value()), false));
        }
        return new QueryPlan.Seeking(columns, first, last, Condition.join(false, decisive));
    }
}
