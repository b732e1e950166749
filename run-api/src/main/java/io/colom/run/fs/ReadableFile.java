package io.colom.run.fs;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;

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

    /** Opens the file anew for each call, and so keeps nobody from deleting or replacing it. It needs no closing. */
    static ReadableFile reopening(FileSystem fs, Path path) {
        return new ReadableFile() {
            @Override
            public long sizeBytes() throws IOException {
                try (ReadableFile file = fs.open(path)) {
                    return file.sizeBytes();
                }
            }

            @Override
            public void read(long offset, byte[] target, int at, int length) throws IOException {
                try (ReadableFile file = fs.open(path)) {
                    file.read(offset, target, at, length);
                }
            }

            @Override
            public void close() {}
        };
    }
}
