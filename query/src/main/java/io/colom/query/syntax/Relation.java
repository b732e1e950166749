package io.colom.query.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What FROM reads. */
public sealed interface Relation {
    /** A stored table, or one that WITH defines. */
    record Table(Name name) implements Relation {}

    /** A subquery. It may use the columns of the relations before it, with or without LATERAL. */
    record Derived(Query query) implements Relation {}

    /** A call of a function that gives rows. */
    record Function(Name name, List<Node> arguments) implements Relation {}

    /** The rows of a relation, once for each hopping window. {@code arguments} are the time, step and width. */
    record Hop(Name name, Relation rows, List<Node> arguments) implements Relation {}

    /** A relation under another name. {@code columns} rename its first columns. */
    record Aliased(Relation relation, Name alias, List<Name> columns) implements Relation {}

    /** A join. Without {@code on}, {@code using} and {@code natural}, every pair of rows matches. */
    record Join(
            JoinType type,
            boolean asOf,
            boolean natural,
            Relation left,
            Relation right,
            @Nullable Node on,
            List<Name> using,
            Place place)
            implements Relation {}

    /** The kinds of join that can be written. */
    enum JoinType {
        INNER,
        LEFT,
        RIGHT,
        FULL,
        SEMI,
        ANTI
    }
}
