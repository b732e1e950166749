package io.colom.query.memory;

import java.io.IOException;

/** The memory that all queries on one budget share, and the disk that takes what does not fit it. Thread-safe. */
public interface MemoryQuota {
    long limitBytes();

    long heldBytes();

    /** Reserves memory, or gives false if queries would then hold more than {@code ceilingBytes} together. */
    boolean tryReserve(long bytes, long ceilingBytes);

    void release(long bytes);

    SpillFile newSpillFile() throws IOException;
}
