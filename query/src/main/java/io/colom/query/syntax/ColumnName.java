package io.colom.query.syntax;

import org.jspecify.annotations.Nullable;

/** A column's name as it was written, with or without that of its table. */
public record ColumnName(@Nullable Name table, Name column) {
    @Override
    public String toString() {
        return table == null ? column.text() : table + "." + column;
    }
}
