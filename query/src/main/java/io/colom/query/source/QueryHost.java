package io.colom.query.source;

import io.colom.query.memory.MemoryQuota;
import java.util.List;
import java.util.function.BooleanSupplier;

/** What a query needs of the store around it: threads, memory, and its way of reporting failures. */
public interface QueryHost {
    /** Throws {@link IllegalStateException} if the store has been closed. */
    void checkOpen();

    /** The most threads that may help one query's caller. */
    int maxHelpers();

    /** Runs a helper of a query on another thread, once one is free. */
    void runHelper(Runnable helper);

    MemoryQuota memory();

    /**
     * Tells the store of a query. It is called once, before any row is read.
     *
     * @param sources the views that the query has pinned
     * @param isIdle whether no thread of the query is reading
     * @param cancel ends the query. Any thread may run it at any time, and again
     */
    Registration register(List<BatchSource> sources, BooleanSupplier isIdle, Runnable cancel);

    /** Turns what a query has thrown into the exception that the public API promises. */
    RuntimeException translate(Throwable thrown);

    /** The store's note of a running query. Close it before the query's views. */
    interface Registration extends AutoCloseable {
        /** Has the query cancelled once {@code owner} is unreachable. */
        void tieTo(Object owner);

        @Override
        void close();
    }
}
