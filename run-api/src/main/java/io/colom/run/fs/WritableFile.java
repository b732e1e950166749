package io.colom.run.fs;

import java.io.Closeable;
import java.io.IOException;

/** A file that one thread at a time appends to. Any thread may sync it meanwhile. Closing does not sync. */
public interface WritableFile extends Closeable {
    void append(byte[] source, int from, int length) throws IOException;

    /** Makes all that was appended before the call survive power loss. */
    void sync() throws IOException;
}
