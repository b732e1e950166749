package io.colom.run.fs;

import java.io.IOException;

/**
 * The file of a write-ahead log, which is reused. What was appended survives the death of the process at once; zeros or
 * older bytes may follow it.
 */
public interface LogFile extends WritableFile {
    /** Makes the next append write over the start of the file. */
    void rewind() throws IOException;

    /** Rewinds, and gives the file's space back. */
    void truncate() throws IOException;
}
