package io.colom.sql;

import io.colom.query.source.QueryHost;
import io.colom.table.internal.RowSource;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The rows of a result that are known from the start. */
final class ListedRows implements RowSource {
    private final QueryHost host;
    private final List<@Nullable Object[]> rows;
    private int next;
    private volatile boolean closed;

    ListedRows(QueryHost host, List<@Nullable Object[]> rows) {
        this.host = host;
        this.rows = rows;
    }

    @Override
    public boolean hasNext() {
        checkOpen();
        return next < rows.size();
    }

    @Override
    public @Nullable Object[] next() {
        if (!hasNext()) {
            throw new NoSuchElementException("the result has no more rows");
        }
        return rows.get(next++);
    }

    @Override
    public void checkOpen() {
        host.checkOpen();
        if (closed) {
            throw new IllegalStateException("the result is closed");
        }
    }

    @Override
    public void tieTo(Object owner) {
        // The garbage collector frees all that this holds.
    }

    @Override
    public void close() {
        closed = true;
    }
}
