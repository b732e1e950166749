package io.colom.query.memory;

import java.io.IOException;

/** A temporary file of a query, for one thread at a time. Closing deletes it. */
public interface SpillFile extends AutoCloseable {
    void append(byte[] source, int from, int length) throws IOException;

    /** Reads exactly {@code length} bytes that have been appended. */
    void read(long offset, byte[] target, int at, int length) throws IOException;

    @Override
    void close();
}
