package io.colom.run.fs;

import java.io.Closeable;
import java.io.IOException;

/** A file that one thread reads with system calls, so that a failing disk throws where a mapping would fault. */
public interface ReadableFile extends Closeable {
    long sizeBytes() throws IOException;

    /** Reads exactly {@code length} bytes, or throws {@link java.io.EOFException}. */
    void read(long offset, byte[] target, int at, int length) throws IOException;
}
