package io.colom.table;

import io.colom.table.internal.AlteringLoad;
import io.colom.table.internal.StoredRowLoad;

/**
 * A {@link io.colom.BulkLoad} of rows. For one thread at a time.
 *
 * @see io.colom.Colom#load(String, Schema)
 */
public sealed interface RowLoad extends AutoCloseable permits StoredRowLoad, AlteringLoad {
    /** Adds a row. Of two with one key, the later wins. One that does not fit is refused, and the load can go on. */
    void put(Row row);

    /**
     * Creates the table if it is missing, and puts all the rows in it, atomically and durably. This ends the load.
     *
     * @return how many distinct keys were loaded
     * @throws IllegalArgumentException if the table's name has been taken for something else meanwhile
     */
    long commit();

    /** Ends the load. Unless it was committed, the store is as it was. Closing again does nothing. */
    @Override
    void close();
}
