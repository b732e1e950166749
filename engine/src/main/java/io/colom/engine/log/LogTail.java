package io.colom.engine.log;

import java.io.IOException;
import java.util.Arrays;

/**
 * Follows the write-ahead logs of a store that another process writes. For one thread at a time. It first {@linkplain
 * #scan finds} what is new and then {@linkplain #replay replays} it, so that the caller can check in between that the
 * manifest has not changed.
 */
public final class LogTail {
    private static final int WINDOW_BYTES = 8 << 10;

    private final LogFiles files;
    private final RecordReader[] readers = new RecordReader[LogFiles.COUNT];
    private final long lastLog;
    private Place replayed;
    private Place scanned;

    /** Where the next record of a log begins. Zero stands for its first. */
    public record Place(long log, long offset) {}

    /** A tail of log {@code firstLog} and the next, of which all before {@code start} has been replayed. */
    public LogTail(LogFiles files, long firstLog, Place start) {
        this.files = files;
        lastLog = firstLog + 1;
        replayed = start;
        scanned = start;
        Arrays.setAll(readers, number -> RecordReader.following(files.fs(), files.path(number), WINDOW_BYTES));
    }

    private RecordReader readerAt(Place place) {
        RecordReader reader = readers[(int) (place.log % LogFiles.COUNT)];
        reader.moveTo(place.offset);
        return reader;
    }

    /** Finds where the sound records end now. */
    public void scan() throws IOException {
        while (scanned.log <= lastLog) {
            RecordReader reader = readerAt(scanned);
            FileHeader header = files.header(scanned.log);
            boolean ended = false;
            reader.reload();
            while (!ended && reader.next(header)) {
                ended = reader.sequence() == LogFiles.END_OF_LOG;
            }
            scanned = ended ? new Place(scanned.log + 1, 0) : new Place(scanned.log, reader.end());
            if (!ended) {
                return;
            }
        }
    }

    /** Whether a sync mark that was read before the last scan shows that the scan stopped short of synced records. */
    public boolean fallsShortOf(SyncMark mark) {
        return mark.exceeds(scanned.log, scanned.offset);
    }

    /** Gives the target the records that have been scanned. Returns false if the writer has reused their file since. */
    public boolean replay(LogReplay.Target target) throws IOException {
        while (replayed.log < scanned.log || Math.max(replayed.offset, FileHeader.BYTES) < scanned.offset) {
            RecordReader reader = readerAt(replayed);
            if (!reader.next(files.header(replayed.log))) {
                return false;
            } else if (reader.sequence() == LogFiles.END_OF_LOG) {
                replayed = new Place(replayed.log + 1, 0);
            } else {
                target.accept(reader.sequence(), reader.payload(), reader.length());
                replayed = new Place(replayed.log, reader.end());
            }
        }
        return true;
    }
}
