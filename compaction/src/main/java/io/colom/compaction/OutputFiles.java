package io.colom.compaction;

import io.colom.run.FileId;
import io.colom.run.fs.WritableFile;
import java.io.IOException;

/**
 * The source of the files that a {@link RunOutput} writes. Whoever supplies them also removes them if writing fails.
 */
public interface OutputFiles {
    /** A file that has been created, and the number that it goes by. */
    record Created(long number, WritableFile file) {}

    Created create() throws IOException;

    /** Takes back a file that is whole, synced and closed. */
    void finished(FileId file) throws IOException;
}
