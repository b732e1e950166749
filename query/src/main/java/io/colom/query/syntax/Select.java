package io.colom.query.syntax;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The clauses of one SELECT.
 *
 * @param distinctOn empty unless it is DISTINCT ON
 * @param groupingSets none without GROUP BY, and one for a plain GROUP BY. Sets that share a key share its node
 * @param windows the nodes of {@link Op#WINDOW} that the WINDOW clause names, by {@link Name#key}
 */
public record Select(
        List<Item> items,
        boolean distinct,
        List<Node> distinctOn,
        @Nullable Relation from,
        @Nullable Node where,
        List<List<Node>> groupingSets,
        boolean groupsByAll,
        @Nullable Node having,
        Map<String, Node> windows,
        @Nullable Node qualify)
        implements Query.Body {

    private static final int MAX_ITEMS = 4096;

    /** Refuses too many columns of a result, or expressions of a clause. */
    public static void checkItemCount(int count) {
        if (count > MAX_ITEMS) {
            throw new IllegalArgumentException("a clause may have at most 4,096 expressions");
        }
    }

    /** Makes a SELECT of all columns, with no other clause than FROM. */
    public static Select allOf(@Nullable Relation from) {
        return of(List.of(Item.ALL), from, null);
    }

    /** Makes a SELECT with no other clauses than FROM and WHERE. */
    public static Select of(List<Item> items, @Nullable Relation from, @Nullable Node where) {
        return new Select(items, false, List.of(), from, where, List.of(), false, null, Map.of(), null);
    }

    /**
     * A column of the result, or with {@link Op#STAR} several.
     *
     * @param name null for a column that keeps its own
     * @param isAlias whether the rest of the query can use the name
     */
    public record Item(Node node, @Nullable String name, boolean isAlias) {
        public static final Item ALL = new Item(new Node(Op.STAR, List.of(), Star.ALL), null, false);
    }
}
