package io.colom.engine.log;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Words;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.ReadableFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * How far a store's manifest and write-ahead log are known to have been synced. It is kept in a file of its own,
 * because neither of those can vouch for its own end: without the mark, one that was cut or replaced looks as a crash
 * might have left it.
 *
 * <p>A mark is written after the sync that it tells of, and is not synced itself. So it may say too little after a
 * power loss, but never too much.
 *
 * <pre>
 *  0  a {@link FileHeader}, whose number is the timelines
 * 32  u64 revision, u64 log, u64 logBytes, u32 CRC32C of those three
 * 60  the same again, since a kill may tear the copy that is being written
 * </pre>
 *
 * @param timelines the manifest's timeline before the store's last opening, and in the low 32 bits the one after
 * @param revision the manifest's last revision that is on disk
 * @param log the number of a log; every earlier one is complete or has been flushed
 * @param logBytes how much of that log is on disk
 */
public record SyncMark(long storeId, long timelines, long revision, long log, long logBytes) {
    public static final String NAME = "SYNCED";

    static final int NUMBERS_BYTES = 3 * Long.BYTES;
    static final int COPY_BYTES = NUMBERS_BYTES + Integer.BYTES;
    static final int FILE_BYTES = FileHeader.BYTES + 2 * COPY_BYTES;

    /** Reads a mark file. Gives null if it is missing or unreadable, as it is in a store that has never had one. */
    public static @Nullable SyncMark read(FileSystem fs, Path file) throws IOException {
        byte[] bytes = readBytes(fs, file);
        FileHeader header = FileHeader.decode(Arrays.copyOf(bytes, FileHeader.BYTES), file);
        if (header == null || header.magic() != FileHeader.SYNC_MARK) {
            return null;
        }
        for (int at = FileHeader.BYTES; at < FILE_BYTES; at += COPY_BYTES) {
            if (checksum(new CRC32C(), bytes, at) == Words.getInt(bytes, at + NUMBERS_BYTES)) {
                ByteScanner in = new ByteScanner(bytes, at, NUMBERS_BYTES);
                return new SyncMark(header.storeId(), header.number(), in.getLong(), in.getLong(), in.getLong());
            }
        }
        return null;
    }

    /** Reads the first {@link #FILE_BYTES} of a mark file. Gives zeros if the file is missing or shorter. */
    static byte[] readBytes(FileSystem fs, Path file) throws IOException {
        byte[] bytes = new byte[FILE_BYTES];
        try (ReadableFile source = fs.open(file)) {
            source.read(0, bytes, 0, FILE_BYTES);
            return bytes;
        } catch (NoSuchFileException | EOFException absent) {
            return new byte[FILE_BYTES];
        }
    }

    static int checksum(CRC32C crc, byte[] bytes, int at) {
        crc.reset();
        crc.update(bytes, at, NUMBERS_BYTES);
        return (int) crc.getValue();
    }

    static long timelines(int before, int after) {
        return ((long) before << Integer.SIZE) | after;
    }

    /**
     * Whether a manifest of this timeline belongs with the mark. Opening syncs the mark before the manifest, so a crash
     * can leave the manifest on the earlier timeline.
     */
    public boolean allowsTimeline(int timeline) {
        return timeline == (int) timelines || timeline == (int) (timelines >>> Integer.SIZE);
    }

    /**
     * Whether this mark shows that a log has lost synced writes, given that its sound records stop at
     * {@code soundBytes} without an end-of-log record.
     */
    public boolean exceeds(long number, long soundBytes) {
        return log > number || (log == number && logBytes > Math.max(soundBytes, FileHeader.BYTES));
    }
}
