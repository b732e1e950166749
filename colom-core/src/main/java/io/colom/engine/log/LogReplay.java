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

    /** Another process may be appending. Then it gives at least what was there when it began. */
    public static void replay(LogFiles files, long firstLog, Target target) throws IOException {
        long secondLog = firstLog + 1;
        try (RecordReader first = new RecordReader(files.fs(), files.path(firstLog))) {
            boolean complete = replay(files, firstLog, first, target);
            try (RecordReader second = new RecordReader(files.fs(), files.path(secondLog))) {
                if (complete) {
                    replay(files, secondLog, second, target);
                    return;
                }
                // What follows a break is no part of a prefix. But a sync of the second log covered all of the first.
                hasOwnHeader(files, secondLog, second);
                long breakOffset = first.end();
                if (second.wasSyncedPastEnd(files.header(secondLog)) && !hasGoneOn(files, firstLog, first)) {
                    throw new DamagedFileException(files.path(firstLog), breakOffset, "a synced log is incomplete");
                }
            }
        }
    }

    /** Whether a writer has by now put a sound record where the reader found none. */
    private static boolean hasGoneOn(LogFiles files, long number, RecordReader reader) throws IOException {
        return hasOwnHeader(files, number, reader) && reader.hasNext(files.header(number));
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
        if (reader.wasSyncedPastEnd(header) && !hasGoneOn(files, number, reader)) {
            throw reader.damagedTail();
        }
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
