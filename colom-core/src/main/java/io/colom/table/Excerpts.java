package io.colom.table;

import io.colom.Colom;
import io.colom.table.internal.Queries;
import io.colom.table.internal.StoredTable;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;

/**
 * Sends rows from one store to another in a given number of bytes, as over a thin link. Both ends use a temporary file,
 * which at the sender starts as large as the rows are when they are exact. Neither method closes its stream.
 */
public final class Excerpts {
    private Excerpts() {}

    /**
     * Writes the rows of a range as an excerpt. They stay exact if they fit; otherwise lossy columns are recoded,
     * within their greatest errors. The table does not change. A range without rows writes no bytes.
     *
     * @return how many rows it has
     * @throws io.colom.ColomException if the rows cannot be made to fit, and then nothing has been written; or if the
     *     stream fails
     */
    public static long write(Table table, RowRange range, long maxBytes, OutputStream out) {
        if (maxBytes <= 0) {
            throw new IllegalArgumentException("the size of an excerpt must be positive, not " + maxBytes);
        }
        return StoredTable.of(table).sendExcerpt(range, maxBytes, Objects.requireNonNull(out, "the stream is null"));
    }

    /**
     * Reads an excerpt to the end of a stream, and loads its rows atomically, in place of any with their keys. Each
     * value keeps the bound on its error. A table that does not exist is created with the sender's columns, and without
     * a disk budget.
     *
     * @return how many rows it had
     * @throws IllegalArgumentException if the bytes are no excerpt, or have been altered or cut short; or if the table
     *     has another key, lacks a column of the excerpt, or allows one less error than it has
     */
    public static long load(Colom db, String table, InputStream in) {
        return Queries.databaseOf(db).loadExcerpt(table, Objects.requireNonNull(in, "the stream is null"));
    }
}
