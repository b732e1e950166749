package io.colom.query.memory;

/** The memory that all queries on one budget may hold together. Thread-safe. */
public interface MemoryQuota {
    long limitBytes();

    /** Reserves memory, or gives false if that would pass the limit. */
    boolean tryReserve(long bytes);

    void release(long bytes);
}
