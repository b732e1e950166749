package io.colom.table;

import java.util.Iterator;
import java.util.List;

/**
 * The rows of a query, computed as they are read. One thread at a time reads it, once; any thread may close it.
 *
 * <p>Until it is closed, has been read to its end or has failed, it keeps the files and memory that it reads from.
 * Reading throws:
 *
 * <ul>
 *   <li>{@link IllegalArgumentException} if a value overflows its type, or cannot be cast;
 *   <li>{@link io.colom.ColomException} if groups or a sort do not fit the memory budget, or the store fails;
 *   <li>{@link IllegalStateException} once it or its store is closed.
 * </ul>
 */
public final class Result implements Iterable<Row>, AutoCloseable {
    private final List<Column> columns;
    private final Iterator<Row> rows;
    private final Runnable closer;

    Result(List<Column> columns, Iterator<Row> rows, Runnable closer) {
        this.columns = columns;
        this.rows = rows;
        this.closer = closer;
    }

    /**
     * The names and types of a row's values. Names may repeat, and {@link Row#get(String)} then finds the first. A
     * decimal here may have up to 38 digits. None is a key.
     */
    public List<Column> columns() {
        return columns;
    }

    /**
     * The rows, which are immutable and the caller's.
     *
     * @throws IllegalStateException if it is called a second time
     */
    @Override
    public Iterator<Row> iterator() {
        return rows;
    }

    /** Cancels the query, and returns once all that it held is free. Closing again does nothing. */
    @Override
    public void close() {
        closer.run();
    }
}
