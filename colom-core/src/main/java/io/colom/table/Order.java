package io.colom.table;

import io.colom.query.syntax.Direction;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import java.util.List;

/** An expression to sort by, from {@link Expr#asc} or {@link Expr#desc}. Immutable. */
public final class Order {
    private final Node node;
    private final Direction direction;

    Order(Node node, Direction direction) {
        this.node = node;
        this.direction = direction;
    }

    /** Puts nulls before all values, in either direction. */
    public Order nullsFirst() {
        return new Order(node, new Direction(direction.descending(), true));
    }

    /** Puts nulls after all values, in either direction, which is the default. */
    public Order nullsLast() {
        return new Order(node, new Direction(direction.descending(), false));
    }

    Node key() {
        return new Node(Op.SORT_KEY, List.of(node), direction);
    }

    @Override
    public String toString() {
        return node + " " + direction;
    }
}
