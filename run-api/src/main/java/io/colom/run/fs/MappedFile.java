package io.colom.run.fs;

import io.colom.codecs.bytes.Bytes;

/** A file in memory, for any thread. Once it is closed, reading it throws {@link IllegalStateException}. */
public interface MappedFile extends AutoCloseable {
    Bytes bytes();

    long sizeBytes();

    /** The bytes of memory that the file takes if it is a copy and not a mapping, or zero. */
    default long copiedBytes() {
        return 0;
    }

    /** Whether a byte is in memory. False only if the system says that it would have to be fetched from the disk. */
    default boolean isResident(long offset) {
        return true;
    }

    /** Brings a range into memory with one request, and without the pages around it. */
    default void load(long offset, long length) {}

    /** Unmaps the file. That may take a millisecond, since every thread must be seen to be out of the mapping. */
    @Override
    void close();
}
