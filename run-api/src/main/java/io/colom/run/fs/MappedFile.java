package io.colom.run.fs;

import io.colom.codecs.Bytes;

/** A file in memory, for any thread. Once it is closed, reading it throws {@link IllegalStateException}. */
public interface MappedFile extends AutoCloseable {
    Bytes bytes();

    long sizeBytes();

    /** May take a millisecond, since every thread must be seen to be out of the mapping. */
    @Override
    void close();
}
