package io.colom.engine.state;

import io.colom.engine.base.DebugLog;
import io.colom.run.fs.ReadableFile;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A file that only holds disk space for the next manifest. A drop must write a manifest before it can free anything, so
 * without the reserve a disk that another program has filled to the last byte could not be freed. Nothing depends on
 * the file, and no failure to write or delete it is an error.
 */
public record ManifestReserve(StoreFolder folder) {
    public static final String NAME = "RESERVE";

    /** The room that is held beyond the manifest's size, for its growth and for the file system's rounding. */
    private static final int SLACK_BYTES = 8 << 10;

    /** Makes the reserve larger than the manifest, unless it is so already. */
    public void fill() {
        try {
            long manifestBytes = sizeOf(folder.manifestPath());
            if (!folder.fs().exists(path()) || sizeOf(path()) < manifestBytes + SLACK_BYTES / 2) {
                write(manifestBytes + SLACK_BYTES);
            }
        } catch (IOException e) {
            DebugLog.note("cannot write " + path(), e);
        }
    }

    /** Gives the reserved space back, for a manifest that is about to be written. */
    public void release() {
        folder.discard(path());
    }

    private Path path() {
        return folder.path().resolve(NAME);
    }

    private long sizeOf(Path file) throws IOException {
        try (ReadableFile source = folder.fs().open(file)) {
            return source.sizeBytes();
        }
    }

    /** Writes noise, since zeros take no space on a file system that compresses. */
    private void write(long bytes) throws IOException {
        byte[] noise = new byte[SLACK_BYTES];
        try (WritableFile file = folder.fs().create(path())) {
            for (long left = bytes; left > 0; left -= noise.length) {
                ThreadLocalRandom.current().nextBytes(noise);
                file.append(noise, 0, (int) Math.min(left, noise.length));
            }
        }
    }
}
