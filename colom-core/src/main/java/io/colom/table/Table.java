package io.colom.table;

import io.colom.Estimate;
import io.colom.table.internal.StoredTable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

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

    /**
     * Stores a row, which has a value for every column in the schema's order, in place of any with its key.
     *
     * <p>The row may also have the schema that this handle was opened with, if columns have been added since. Those
     * then keep their values, as in an {@link #update}.
     *
     * @throws ConstraintException if it has null in a column that refuses that, or another row's values in a unique
     *     index
     */
    void put(Row row);

    /**
     * Sets some columns of the row with this key, and leaves the others as they are; in a row that is new, null. It
     * does not read the row, unless the table has an index, a column that is lossy or refuses null, or a retention on
     * a column outside its key.
     *
     * @param values by the names of columns outside the key; they may be null
     */
    void update(Map<String, ? extends @Nullable Object> values, Object... key);

    /** Removes the row with this key, if there is one. */
    void delete(Object... key);

    /**
     * Removes all rows in a range, as one small write however many they are. Their index entries go afterwards, one by
     * one.
     */
    void deleteRange(RowRange range);

    /**
     * Has rows expire, durably, once a timestamp column is so old; those with null in it never do. It applies to the
     * rows that are there too, which are written again once, in the background. Rows that have expired never come back,
     * so a change that would keep rows longer first waits for a merge that removes them.
     *
     * @throws IllegalStateException if the column is outside the key, and a snapshot is open that is older than an
     *     {@linkplain #update update}
     */
    void setRetention(String column, Duration retention);

    /** Lets the rows that have not expired live for ever. */
    void clearRetention();

    /** How long rows are kept, or null for ever. */
    @Nullable
    Duration retention();

    /** The column that this goes by, or null. */
    @Nullable
    String retentionColumn();

    /**
     * Limits, durably, the bytes of its files and those of its indexes. Near the limit, {@linkplain
     * Schema.Builder#lossy lossy} columns are made coarser. A write for which that cannot make room is refused with a
     * {@link io.colom.ColomException}; deletions never are, and no row is dropped. It returns once the table is within
     * the budget, or as small as it can be.
     */
    void setDiskBudget(long bytes);

    /** Lets it grow without limit. Values that have been made coarser stay so. */
    void clearDiskBudget();

    /** Its disk budget in bytes, or zero if it has none. */
    long diskBudget();

    /** What counts against a disk budget: the bytes of its files and those of its indexes, without unflushed rows. */
    long diskBytes();

    /**
     * Makes a column {@linkplain Schema.Builder#lossy lossy}, durably, or gives it another greatest error. That changes
     * the schema.
     *
     * @throws IllegalArgumentException if it is no DOUBLE or is in an index, or the error is not positive, or less than
     * its values may have already
     */
    void setMaxError(String column, double maxError);

    /**
     * Says what later recodings of a lossy column are to keep true. A built-in target is stored. One of the
     * application's own lasts until the store is closed, and then the stored one applies again.
     */
    void setLossTarget(String column, LossTarget target);

    /** The built-in target that is stored for a lossy column. */
    LossTarget lossTarget(String column);

    /** Does what {@link io.colom.Colom#compact} does, for the files that a range overlaps. */
    void compact(RowRange range);

    /** About how much a range holds. */
    Estimate estimate(RowRange range);

    /** Adds a column after the others. Existing rows hold null in it, even if one of this name was dropped before. */
    void addColumn(String name, Type type);

    /**
     * Removes a column that is no part of the key or of an index. Its values stay on disk until their rows are written
     * again.
     */
    void dropColumn(String name);

    /** Renames any column. */
    void renameColumn(String name, String newName);

    /**
     * Creates an index, durably, unless the table has just this one. It returns when every row is in it; writes go on
     * meanwhile. Queries then use it where that pays, and each write to the table reads its row first.
     *
     * @param name indexes share their names with tables and keyspaces
     * @param columns 1 to 32 of any type, none of them lossy
     * @throws IllegalArgumentException if the name is taken, or a row's values and key exceed 64 KiB
     */
    void createIndex(String name, String... columns);

    /**
     * Creates an index in the same way, which also refuses a write that would give two rows the same values. Null is
     * not the same as null. A batch is judged by the rows that it leaves.
     *
     * @throws ConstraintException if two rows have the same values already
     */
    void createUniqueIndex(String name, String... columns);

    /** Removes one of its indexes, durably. */
    void dropIndex(String name);

    /** Its indexes, in the order of their creation. */
    List<Index> indexes();
}
