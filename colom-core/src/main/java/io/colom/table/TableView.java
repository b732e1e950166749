package io.colom.table;

import io.colom.table.internal.TableReader;
import org.jspecify.annotations.Nullable;

/**
 * The reads of one table, at the present, at a snapshot or in a transaction. Thread-safe but for the last. A key that
 * does not fit the schema is refused with an {@link IllegalArgumentException}.
 */
public sealed interface TableView permits Table, TableReader {
    /** The schema that rows are read in: the table's latest, or that of the snapshot's time. */
    Schema schema();

    /**
     * The row with this key, or null if there is none.
     *
     * @param key a value for each key column, in the key's order
     */
    @Nullable
    Row get(Object... key);

    /** A cursor over a range, which sees neither later writes nor later changes of the schema. Close it. */
    RowCursor cursor(RowRange range);

    /** A query for every row and column, to be narrowed. Each run of it reads what this view shows then. */
    default Query query() {
        return new Query(this);
    }
}
