package io.colom.engine.log;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.run.DamagedFileException;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads back the longest unbroken prefix of a store's write-ahead logs, and reports any break in what had been synced.
 */
public final class LogReplay {
    /** The size of a sector, which a disk writes whole or not at all. */
    private static final int SECTOR_BYTES = 512;

    private final LogFiles files;
    private final @Nullable SyncMark mark;
    private final Target target;
    private LogTail.Place end;

    /** Receives the replayed batches, in order. */
    @FunctionalInterface
    public interface Target {
        void accept(long firstSequence, byte[] batch, int length) throws IOException;
    }

    private LogReplay(LogFiles files, long firstLog, @Nullable SyncMark mark, Target target) {
        end = new LogTail.Place(firstLog, 0);
        this.files = files;
        this.mark = mark;
        this.target = target;
    }

    /**
     * Replays log {@code firstLog} and, if that is complete, the next. Another process may be appending; then the
     * target gets at least what was there when the replay began.
     *
     * @param mark the store's sync mark, read before the manifest was; or null if it has none
     * @return false if sound records after a break were left out, and there is no mark to show that they were never
     *     synced
     */
    public static boolean replay(LogFiles files, long firstLog, @Nullable SyncMark mark, Target target)
            throws IOException {
        return new LogReplay(files, firstLog, mark, target).replayBoth(firstLog);
    }

    /** Replays as {@link #replay} does, and gives the place after the last batch. */
    public static LogTail.Place replayToEnd(LogFiles files, long firstLog, @Nullable SyncMark mark, Target target)
            throws IOException {
        LogReplay replay = new LogReplay(files, firstLog, mark, target);
        boolean _ = replay.replayBoth(firstLog);
        return replay.end;
    }

    private boolean replayBoth(long firstLog) throws IOException {
        long secondLog = firstLog + 1;
        try (RecordReader first = new RecordReader(files.fs(), files.path(firstLog))) {
            boolean complete = replayOne(firstLog, first);
            try (RecordReader second = new RecordReader(files.fs(), files.path(secondLog))) {
                if (complete) {
                    return replayOne(secondLog, second) || !hasRecordAfterBreak(secondLog, second) || mark != null;
                }
                // Records after a break are not replayed. But a sync of the second log covered all of the first, so if
                // there was one, the break is damage.
                hasOwnHeader(secondLog, second);
                long breakOffset = first.end();
                if (second.wasSyncedPastEnd(files.header(secondLog)) && !hasGoneOn(firstLog, first)) {
                    throw new DamagedFileException(files.path(firstLog), breakOffset, "a synced log is incomplete");
                }
                boolean firstGoesOn = hasRecordAfterBreak(firstLog, first);
                return mark != null || !(firstGoesOn || second.nextAnywhere(files.header(secondLog)));
            }
        }
    }

    /** Gives the target a log's records up to the first break, and returns true if the log is complete. */
    private boolean replayOne(long number, RecordReader reader) throws IOException {
        FileHeader header = files.header(number);
        boolean hasHeader = hasOwnHeader(number, reader);
        while (hasHeader && reader.next(header)) {
            if (reader.sequence() == LogFiles.END_OF_LOG) {
                return true;
            }
            try {
                target.accept(reader.sequence(), reader.payload(), reader.length());
                end = new LogTail.Place(number, reader.end());
            } catch (MalformedDataException | IndexOutOfBoundsException e) {
                throw DamagedFileException.undecodable(files.path(number), reader.offset(), e);
            }
        }
        if (mark != null && mark.exceeds(number, reader.end())) {
            throw new DamagedFileException(
                    files.path(number), reader.end(), "writes that had been synced are cut off or fail their checksum");
        }
        if (reader.wasSyncedPastEnd(header) && !hasGoneOn(number, reader)) {
            throw reader.damagedTail();
        }
        return false;
    }

    /**
     * Whether a sound record lies after the break at which a log's reader stands. It throws if the two share a sector,
     * since a crash cannot have kept the later bytes of a sector and lost the earlier ones.
     */
    private boolean hasRecordAfterBreak(long number, RecordReader reader) throws IOException {
        long breakOffset = reader.end();
        if (!reader.nextAnywhere(files.header(number))) {
            return false;
        }
        if (reader.offset() > breakOffset && reader.offset() / SECTOR_BYTES == breakOffset / SECTOR_BYTES) {
            try (RecordReader again = new RecordReader(files.fs(), files.path(number))) {
                if (!hasOwnHeader(number, again) || !again.hasRecordAt(files.header(number), breakOffset)) {
                    throw new DamagedFileException(files.path(number), breakOffset, "a record fails its checksum");
                }
            }
        }
        return true;
    }

    /** Whether a writer has by now put a sound record where the reader found none. */
    private boolean hasGoneOn(long number, RecordReader reader) throws IOException {
        return hasOwnHeader(number, reader) && reader.hasRecordAt(files.header(number), reader.end());
    }

    /** Reads a log's header. Gives false if the file is empty, or still begins with an earlier log. */
    private boolean hasOwnHeader(long number, RecordReader reader) throws IOException {
        FileHeader found = reader.readHeader();
        if (found == null) {
            return false;
        }
        Path path = files.path(number);
        if (found.magic() != FileHeader.LOG || found.storeId() != files.storeId()) {
            throw new DamagedFileException(path, 0, "it is not a log of this store");
        }
        if (found.number() > number || !files.path(found.number()).equals(path)) {
            throw new DamagedFileException(
                    path, 0, "it holds log " + found.number() + " where the manifest expects log " + number);
        }
        return found.number() == number;
    }
}
