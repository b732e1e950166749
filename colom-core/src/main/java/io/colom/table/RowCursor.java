package io.colom.table;

import io.colom.table.internal.StoredRowCursor;

/**
 * Moves through a range of rows in key order, by the rules of {@link io.colom.Cursor}. For one thread at a time. Each
 * move returns whether the cursor now stands on a row.
 */
public sealed interface RowCursor extends AutoCloseable permits StoredRowCursor {
    /** Moves to the first row. */
    boolean first();

    /** Moves to the last row. */
    boolean last();

    /** Moves to the next row; on a new cursor, to the first. */
    boolean next();

    /** Moves to the row before; on a new cursor, to the last. */
    boolean previous();

    /** Moves to the first row whose key begins with these values, or with greater ones. */
    boolean seek(Object... key);

    /** Moves to the last row whose key begins with these values, or with lesser ones. */
    boolean seekFloor(Object... key);

    /**
     * Skips the rows that share their first {@code keyColumns} values with the current one, to the first row after
     * them.
     *
     * @throws IllegalStateException if the cursor does not stand on a row
     */
    boolean nextPrefix(int keyColumns);

    /** The same backwards, to the last row before them. With the key (sensor, time), that is each sensor's latest. */
    boolean previousPrefix(int keyColumns);

    /**
     * The values of the current row's key, in the key's order. It reads no other column.
     *
     * @throws IllegalStateException if the cursor does not stand on a row
     */
    Row key();

    /**
     * The current row.
     *
     * @throws IllegalStateException if the cursor does not stand on one
     */
    Row row();

    /** Lets go of the memtables and files that the cursor reads. Closing again does nothing. */
    @Override
    void close();
}
