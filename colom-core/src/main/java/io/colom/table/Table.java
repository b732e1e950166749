package io.colom.table;

import io.colom.table.internal.StoredTable;

/**
 * Typed rows, sorted by their key. Thread-safe, and needs no closing. A row, key or change that does not fit the schema
 * is refused with an {@link IllegalArgumentException}, and changes nothing.
 *
 * <p>A change of columns is durable when it returns, rewrites no row, and is seen through every handle of the table.
 *
 * @see io.colom.Colom#table(String, Schema)
 * @see io.colom.WriteBatch#put(Table, Row)
 */
public sealed interface Table extends TableView permits StoredTable {
    /** The name that it was created with. */
    String name();

    /** Stores a row, which has a value for every column in the schema's order, in place of any with its key. */
    void put(Row row);

    /** Removes the row with this key, if there is one. */
    void delete(Object... key);

    /** Removes all rows in a range, as one small write however many they are. */
    void deleteRange(RowRange range);

    /** Adds a column after the others. Existing rows hold null in it, even if one of this name was dropped before. */
    void addColumn(String name, Type type);

    /** Removes a column that is no part of the key. Its values stay on disk until their rows are written again. */
    void dropColumn(String name);

    /** Renames any column. */
    void renameColumn(String name, String newName);
}
