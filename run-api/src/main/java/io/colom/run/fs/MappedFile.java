package io.colom.run.fs;

import io.colom.codecs.bytes.Bytes;

/** A file in memory, for any thread. Once it is closed, reading it throws {@link IllegalStateException}. */
public interface MappedFile extends AutoCloseable {
    Bytes bytes();

    long sizeBytes();

    /** The memory that it takes if it is a copy and no mapping, or zero. */
    default long copiedBytes() {
        return 0;
    }

    /** False only if the system says that this byte would have to be fetched from the disk. */
    default boolean isResident(long offset) {
        return true;
    }

    /**
     * Tells the system, if it can be told, whether to fetch the pages around each that it has to fetch. It begins with
     * yes.
     */
    default void readAhead(boolean wanted) {}

    /** May take a millisecond, since every thread must be seen to be out of the mapping. */
    @Override
    void close();
}
