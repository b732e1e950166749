package io.colom.run.fs;

import java.io.IOException;

/**
 * The file of a write-ahead log, which is reused. What was appended survives the death of the process at once; zeros or
 * older bytes may follow it.
 */
public interface LogFile extends WritableFile {
    /**
     * Does a step of the work that later appends would have to do, and gives false if there is none to do now. Any
     * thread may call this at any time, even once the file is closed. It changes nothing that was appended, and leaves
     * a failure for the append that needs the space.
     */
    default boolean prepareSpace() {
        return false;
    }

    /** Makes the next append write over the start of the file. */
    void rewind() throws IOException;

    /** Rewinds, and gives the file's space back. */
    void truncate() throws IOException;
}
