package io.colom.query.source;

import io.colom.query.memory.MemoryQuota;

/** What a query needs of the store around it: one table, threads, memory, and its way of reporting failures. */
public interface QuerySource {
    /** Pins what the table holds now, or held at the source's snapshot. Close the result. */
    BatchSource open();

    /** Throws {@link IllegalStateException} if the store has been closed. */
    void checkOpen();

    /** The most threads that may help one query's caller. */
    int maxHelpers();

    /** Runs a helper of a query on another thread, once one is free. */
    void runHelper(Runnable helper);

    MemoryQuota memory();

    /** Turns what a query has thrown into the exception that the public API promises. */
    RuntimeException translate(Throwable thrown);
}
