package io.colom.run.fs;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;

/** A file that one thread reads with system calls, so that a failing disk throws where a mapping would fault. */
public interface ReadableFile extends Closeable {
    long sizeBytes() throws IOException;

    /** Reads exactly {@code length} bytes, or throws {@link java.io.EOFException}. */
    void read(long offset, byte[] target, int at, int length) throws IOException;

    /** Reads from a mapping, which stays open. What it gives must be checked before it is trusted. */
    static ReadableFile of(MappedFile mapping) {
        return new ReadableFile() {
            @Override
            public long sizeBytes() {
                return mapping.sizeBytes();
            }

            @Override
            public void read(long offset, byte[] target, int at, int length) throws IOException {
                if (offset + length > mapping.sizeBytes()) {
                    throw new EOFException();
                }
                mapping.bytes().copyTo(offset, target, at, length);
            }

            @Override
            public void close() {}
        };
    }
}
