package io.colom.table.internal;

import io.colom.query.exec.Execution;
import io.colom.table.Result;
import org.jspecify.annotations.Nullable;

/** The rows behind a {@link Result}. One thread at a time takes them, and any may close it. */
public interface RowSource extends AutoCloseable {
    boolean hasNext();

    /** The values of the next row, which are the caller's. */
    @Nullable
    Object[] next();

    /** Throws if this or its store is closed. */
    void checkOpen();

    /** Has this closed once {@code owner} is unreachable, if it holds anything. */
    void tieTo(Object owner);

    @Override
    void close();

    static RowSource of(Execution execution) {
        return new RowSource() {
            @Override
            public boolean hasNext() {
                return execution.hasNext();
            }

            @Override
            public @Nullable Object[] next() {
                return execution.next();
            }

            @Override
            public void checkOpen() {
                execution.checkOpen();
            }

            @Override
            public void tieTo(Object owner) {
                execution.tieTo(owner);
            }

            @Override
            public void close() {
                execution.close();
            }
        };
    }
}
