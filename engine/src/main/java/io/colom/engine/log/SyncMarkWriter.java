package io.colom.engine.log;

import io.colom.codecs.bytes.Words;
import io.colom.engine.base.DebugLog;
import io.colom.run.DamagedFileException;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.LogFile;
import io.colom.run.fs.WritableFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an open store's {@link SyncMark} up to date. Thread-safe. The file is memory-mapped wherever write-ahead logs
 * are, so that noting a sync costs no system call.
 *
 * <p>A note that cannot be written fails nothing: the writes that it tells of are durable, and the older mark is true.
 */
public final class SyncMarkWriter implements Closeable {
    private static final int REVISION = FileHeader.BYTES;
    private static final int LOG = REVISION + Long.BYTES;
    private static final int LOG_BYTES = LOG + Long.BYTES;
    private static final int SECOND_COPY = FileHeader.BYTES + SyncMark.COPY_BYTES;

    private final FileSystem fs;
    private final Path path;
    private final long storeId;
    private final byte[] bytes = new byte[SyncMark.FILE_BYTES];
    private final CRC32C crc = new CRC32C();
    private final ReentrantLock lock = new ReentrantLock();

    private @Nullable LogFile file;
    private boolean fileIsCurrent;

    /** A writer that only remembers its notes until it is {@linkplain #open opened}. */
    public SyncMarkWriter(FileSystem fs, Path folder, long storeId, int timeline) {
        this.fs = fs;
        this.storeId = storeId;
        path = folder.resolve(SyncMark.NAME);
        setTimelines(timeline, timeline);
    }

    /** Sets the manifest's timeline on disk, and the one that it is about to get. The file must not be open yet. */
    public void setTimelines(int before, int after) {
        byte[] header = new FileHeader(FileHeader.SYNC_MARK, storeId, SyncMark.timelines(before, after)).encode();
        System.arraycopy(header, 0, bytes, 0, FileHeader.BYTES);
    }

    /** Creates the file and syncs it, so that a store whose logs are live has a mark after any crash. */
    public void open() throws IOException {
        lock.lock();
        try {
            if (file != null) {
                file.close();
                file = null;
            }
            fileIsCurrent = false;
            LogFile created = fs.createLog(path);
            file = created;
            writeTo(created);
            created.sync();
            fileIsCurrent = true;
        } finally {
            lock.unlock();
        }
    }

    /** Notes that the manifest is on disk up to a revision. */
    public void noteManifest(long revision) {
        lock.lock();
        try {
            Words.putLong(bytes, REVISION, revision);
            rewrite();
        } finally {
            lock.unlock();
        }
    }

    /** Notes that so many bytes of a log are on disk, and all of the logs before it. */
    void noteLog(long number, long syncedBytes) {
        lock.lock();
        try {
            Words.putLong(bytes, LOG, number);
            Words.putLong(bytes, LOG_BYTES, syncedBytes);
            rewrite();
        } finally {
            lock.unlock();
        }
    }

    private void rewrite() {
        fileIsCurrent = false;
        try {
            if (file != null) {
                file.rewind();
                writeTo(file);
                fileIsCurrent = true;
            }
        } catch (IOException | InternalError e) {
            logFailure(e);
        }
    }

    private void writeTo(WritableFile target) throws IOException {
        Words.putInt(bytes, REVISION + SyncMark.NUMBERS_BYTES, SyncMark.checksum(crc, bytes, REVISION));
        System.arraycopy(bytes, REVISION, bytes, SECOND_COPY, SyncMark.COPY_BYTES);
        target.append(bytes, 0, SECOND_COPY);
        target.append(bytes, SECOND_COPY, SyncMark.COPY_BYTES);
    }

    /** Reads the file back, and checks that it holds the last note. */
    public void verify() throws IOException {
        lock.lock();
        try {
            int differsAt = fileIsCurrent ? Arrays.mismatch(bytes, SyncMark.readBytes(fs, path)) : -1;
            if (differsAt >= 0) {
                throw new DamagedFileException(path, differsAt, "it does not hold what was written to it");
            }
        } finally {
            lock.unlock();
        }
    }

    /**
     * Rewrites the mark as a file of just its own size, since the mapped file is far larger. Later notes are only
     * remembered.
     */
    public void shrink() {
        lock.lock();
        try {
            close();
            try (WritableFile small = fs.create(path)) {
                writeTo(small);
            }
        } catch (IOException e) {
            logFailure(e);
        } finally {
            lock.unlock();
        }
    }

    private void logFailure(Throwable failure) {
        DebugLog.note("cannot write " + path, failure);
    }

    @Override
    public void close() throws IOException {
        lock.lock();
        try (LogFile _ = file) {
            file = null;
            fileIsCurrent = false;
        } finally {
            lock.unlock();
        }
    }
}
