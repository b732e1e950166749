package io.colom.engine.log;

import io.colom.run.fs.FileSystem;
import io.colom.run.fs.ReadableFile;
import java.io.IOException;
import java.nio.file.Path;

/**
 * The files of a store's write-ahead logs. Each memtable has a log, and at most two are unflushed, so two files serve
 * in turn: log {@code n} is in file {@code n % 2}.
 */
public record LogFiles(FileSystem fs, Path folder, long storeId) {
    public static final int COUNT = 2;

    /** The sequence number of the empty record that says a log is complete, and that the next one follows. */
    public static final long END_OF_LOG = -1;

    public static String name(long logNumber) {
        return "LOG-" + logNumber % COUNT;
    }

    public Path path(long logNumber) {
        return folder.resolve(name(logNumber));
    }

    /** The size of both files together, which is no less than that of the live logs. */
    public long sizeBytes() throws IOException {
        long bytes = 0;
        for (int number = 0; number < COUNT; number++) {
            if (fs.exists(path(number))) {
                try (ReadableFile file = fs.open(path(number))) {
                    bytes += file.sizeBytes();
                }
            }
        }
        return bytes;
    }

    public FileHeader header(long logNumber) {
        return new FileHeader(FileHeader.LOG, storeId, logNumber);
    }
}
