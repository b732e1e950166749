package io.colom.table;

import io.colom.table.internal.Queries;
import java.util.List;

/** A secondary index of a {@link Table}. Immutable. */
public final class Index {
    static {
        Queries.makeIndexesBy(Index::new);
    }

    private final String name;
    private final List<String> columns;
    private final boolean unique;

    private Index(String name, List<String> columns, boolean unique) {
        this.name = name;
        this.columns = columns;
        this.unique = unique;
    }

    /** The name that it was created with. */
    public String name() {
        return name;
    }

    /** The names of its columns, in the order that its entries are sorted by. */
    public List<String> columns() {
        return columns;
    }

    /** Whether no two rows may have the same values in its columns. Rows with null in one of them may. */
    public boolean isUnique() {
        return unique;
    }

    /** Such as "by_name (last, first)", with "unique " before it if it is. */
    @Override
    public String toString() {
        return (unique ? "unique " : "") + name + " (" + String.join(", ", columns) + ")";
    }
}
