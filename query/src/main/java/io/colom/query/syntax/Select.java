package io.colom.query.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole query.
 *
 * @param items none stands for all of the table's columns
 * @param limit {@link Long#MAX_VALUE} for none
 */
public record Select(
        List<Item> items,
        boolean distinct,
        @Nullable Node where,
        List<Node> groupBy,
        @Nullable Node having,
        List<SortKey> orderBy,
        long limit,
        long offset) {

    public static final Select EVERYTHING =
            new Select(List.of(), false, null, List.of(), null, List.of(), Long.MAX_VALUE, 0);

    /** A column of the result. */
    public record Item(Node node, @Nullable String alias) {}

    /** A term of ORDER BY. */
    public record SortKey(Node node, boolean descending, boolean nullsFirst) {}
}
