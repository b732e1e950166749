package io.colom.engine.log;

import io.colom.codecs.MalformedDataException;
import io.colom.run.DamagedFileException;
import java.io.IOException;
import java.nio.file.Path;

/** Reads back the longest unbroken prefix of a store's logs, and reports any break in what had been synced. */
public final class LogReplay {
    /** Takes the batches, in order. */
    @FunctionalInterface
    public interface Target {
        void accept(long firstSequence, byte[] batch, int length) throws IOException;
    }

    private LogReplay() {}

    public static void replay(LogFiles files, long firstLog, Target target) throws IOException {
        long breakOffset;
        try (RecordReader reader = new RecordReader(files.fs(), files.path(firstLog))) {
            breakOffset = replay(files, firstLog, reader, target) ? -1 : reader.end();
        }
        long secondLog = firstLog + 1;
        try (RecordReader reader = new RecordReader(files.fs(), files.path(secondLog))) {
            if (breakOffset < 0) {
                replay(files, secondLog, reader, target);
                return;
            }
            // What follows a break is no part of a prefix. But a sync of the second log covered all of the first.
            hasOwnHeader(files, secondLog, reader);
            if (reader.wasSyncedPastEnd(files.header(secondLog))) {
                throw new DamagedFileException(files.path(firstLog), breakOffset, "a synced log is incomplete");
            }
        }
    }

    /** True if the log is complete. */
    private static boolean replay(LogFiles files, long number, RecordReader reader, Target target) throws IOException {
        FileHeader header = files.header(number);
        boolean hasHeader = hasOwnHeader(files, number, reader);
        while (hasHeader && reader.next(header)) {
            if (reader.sequence() == LogFiles.END_OF_LOG) {
                return true;
            }
            try {
                target.accept(reader.sequence(), reader.payload(), reader.length());
            } catch (MalformedDataException | IndexOutOfBoundsException e) {
                throw DamagedFileException.undecodable(files.path(number), reader.offset(), e);
            }
        }
        reader.checkTailIsTorn(header);
        return false;
    }

    /** False if the file is empty, or still begins with an earlier log. */
    private static boolean hasOwnHeader(LogFiles files, long number, RecordReader reader) throws IOException {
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
