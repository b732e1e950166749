package io.colom.query.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole query: its rows, and the clauses that apply to all of them.
 *
 * @param orderBy nodes of {@link Op#SORT_KEY}
 */
public record Query(
        List<With> with,
        Body body,
        List<Node> orderBy,
        @Nullable Node limit,
        @Nullable Node offset) {
    public static Query of(Body body) {
        return new Query(List.of(), body, List.of(), null, null);
    }

    /** What makes a query's rows. */
    public sealed interface Body permits Select, Values, SetOperation, Nested {}

    /** A table that WITH defines. {@code columns} rename its first columns. */
    public record With(Name name, List<Name> columns, Query query, boolean recursive) {}

    /** The rows of VALUES. */
    public record Values(List<List<Node>> rows, Place place) implements Body {}

    /** A query in brackets. */
    public record Nested(Query query) implements Body {}

    /** One set operation, applied from left to right to two or more operands. */
    public record SetOperation(SetOperator operator, boolean all, List<Body> operands, Place place) implements Body {}

    /** The kinds of set operation. */
    public enum SetOperator {
        UNION,
        INTERSECT,
        EXCEPT
    }
}
