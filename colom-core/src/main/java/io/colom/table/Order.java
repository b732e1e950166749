package io.colom.table;

import io.colom.query.syntax.Select.SortKey;

/** An expression to sort by, from {@link Expr#asc} or {@link Expr#desc}. Immutable. */
public final class Order {
    private final SortKey key;

    Order(SortKey key) {
        this.key = key;
    }

    /** Puts nulls before all values, in either direction. */
    public Order nullsFirst() {
        return new Order(new SortKey(key.node(), key.descending(), true));
    }

    /** Puts nulls after all values, in either direction, which is the default. */
    public Order nullsLast() {
        return new Order(new SortKey(key.node(), key.descending(), false));
    }

    SortKey key() {
        return key;
    }

    @Override
    public String toString() {
        return key.node() + (key.descending() ? " DESC" : " ASC") + (key.nullsFirst() ? " NULLS FIRST" : "");
    }
}
