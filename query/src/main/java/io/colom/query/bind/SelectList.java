package io.colom.query.bind;

import io.colom.query.syntax.ColumnName;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.syntax.Select;
import io.colom.query.syntax.Star;
import io.colom.query.syntax.WindowShape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The items of a SELECT with its stars spelled out, and what their aliases and positions stand for in its clauses. */
final class SelectList {
    final List<Node> nodes = new ArrayList<>();
    final List<String> names = new ArrayList<>();

    private final Select select;
    private final Scope scope;
    private final Map<String, Node> aliases = new HashMap<>();

    SelectList(Select select, Scope scope) {
        this.select = select;
        this.scope = scope;
        for (Select.Item item : select.items()) {
            if (item.node().op() == Op.STAR) {
                addAll(item.node().detail(Star.class));
            } else {
                add(item);
            }
            Select.checkItemCount(nodes.size());
        }
    }

    private void add(Select.Item item) {
        Node node = expand(item.node());
        nodes.add(node);
        names.add(item.name() != null ? item.name() : nameOf(item.node()));
        if (item.isAlias()) {
            aliases.put(Name.keyOf(names.getLast()), node);
        }
    }

    /** Names a column as its table spells it, and anything else by its text. */
    private String nameOf(Node node) {
        if (node.op() == Op.COLUMN && node.value() instanceof ColumnName name) {
            Scope.Column column = scope.find(name);
            return column == null ? name.column().text() : column.name();
        }
        return node.toString();
    }

    private void addAll(Star star) {
        List<Scope.Column> columns = new ArrayList<>();
        for (Scope.Column column : scope.columns) {
            if (column.isOf(star.table()) && (!column.hidden() || star.place().offset() < 0)) {
                columns.add(column);
            }
        }
        if (columns.isEmpty() && star.table() != null) {
            throw scope.missing(star.table());
        }
        Map<String, Node> replaced = new HashMap<>();
        for (Select.Item item : star.replaced()) {
            Name name = new Name(Objects.requireNonNull(item.name()), false, star.place());
            checkHas(columns, name);
            replaced.put(name.key(), item.node());
        }
        for (Name name : star.excluded()) {
            checkHas(columns, name);
            columns.removeIf(column -> column.isNamed(name));
        }
        if (columns.isEmpty()) {
            throw star.place().refusal("* stands for no column");
        }
        for (Scope.Column column : columns) {
            Node other = replaced.get(Name.keyOf(column.name()));
            add(new Select.Item(
                    other == null ? new Node(Op.COLUMN, List.of(), column) : other, column.name(), other != null));
        }
    }

    private void checkHas(List<Scope.Column> columns, Name name) {
        if (columns.stream().noneMatch(column -> column.isNamed(name))) {
            throw scope.missing(new ColumnName(null, name));
        }
    }

    /** Spells out aliases and named windows. A name that is both a column and an alias means the column. */
    Node expand(Node node) {
        return expand(node, null);
    }

    /**
     * Like {@link #expand(Node)}; but given {@code isKey}, as for HAVING, an alias comes first except in an aggregate
     * and before a column that passes that test.
     */
    Node expand(Node node, @Nullable Predicate<Scope.Column> isKey) {
        if (aliases.isEmpty() && select.windows().isEmpty()) {
            return node;
        } else if (node.op() == Op.COLUMN && node.value() instanceof ColumnName name) {
            Node alias = aliasOf(node);
            Scope.Column column = alias == null ? null : scope.find(name);
            return alias == null || (column != null && (isKey == null || isKey.test(column))) ? node : alias;
        }
        Node whole = node.op() == Op.WINDOW ? withBase(node, select.windows().size()) : node;
        return whole.map(operand -> expand(operand, ExpressionBinder.isAggregate(node) ? null : isKey));
    }

    private @Nullable Node aliasOf(Node node) {
        return node.op() == Op.COLUMN && node.value() instanceof ColumnName name && name.table() == null
                ? aliases.get(name.column().key())
                : null;
    }

    /** Fills in what a window takes from the named one that it builds on. */
    private Node withBase(Node window, int mostSteps) {
        WindowShape shape = window.detail(WindowShape.class);
        Node named =
                shape.base() == null ? null : select.windows().get(shape.base().key());
        if (named == null || mostSteps == 0) {
            return window;
        }
        Node base = withBase(named, mostSteps - 1);
        WindowShape inherited = base.detail(WindowShape.class);
        WindowShape framed = shape.unit() == null ? inherited : shape;
        List<Node> parts = new ArrayList<>((shape.unit() == null ? base : window).operands());
        for (int i = 0; i < 2; i++) {
            parts.set(i, (window.operand(i).operands().isEmpty() ? base : window).operand(i));
        }
        return new Node(
                Op.WINDOW,
                parts,
                new WindowShape(inherited.base(), framed.unit(), framed.start(), framed.end(), shape.place()));
    }

    /** Gives what a key of GROUP BY stands for. */
    Node groupKey(Node node) {
        return node.op() == Op.POSITION ? itemAt(node.detail(Name.class), "GROUP BY") : expand(node);
    }

    /** Gives what a key of ORDER BY or DISTINCT ON stands for. There, a name by itself is first of all an alias. */
    Node sortKey(Node node) {
        Node alias = aliasOf(node);
        if (alias == null
                && node.op() == Op.COLUMN
                && node.value() instanceof ColumnName name
                && name.table() == null) {
            // A selected column needs no table's name, even if another table has one of its name.
            for (int i = nodes.size() - 1; i >= 0; i--) {
                alias = nodes.get(i).op() == Op.COLUMN
                                && name.column().place().offset() >= 0
                                && names.get(i).equalsIgnoreCase(name.column().text())
                        ? nodes.get(i)
                        : alias;
            }
        }
        return alias != null
                ? alias
                : node.op() == Op.POSITION ? itemAt(node.detail(Name.class), "ORDER BY") : expand(node);
    }

    private Node itemAt(Name position, String clause) {
        int number = position.text().matches("[0-9]{1,9}") ? Integer.parseInt(position.text()) : 0;
        if (number < 1 || number > nodes.size()) {
            throw position.place().refusal("a constant in " + clause + " must be a position from 1 to " + nodes.size());
        }
        return nodes.get(number - 1);
    }
}
