package io.colom.engine.log;

import static io.colom.engine.log.RecordWriter.HEADER_BYTES;

import io.colom.codecs.bytes.Words;
import io.colom.run.DamagedFileException;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.ReadableFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link RecordWriter} wrote, and tells a torn tail from damage. For one thread. */
public final class RecordReader implements Closeable {
    private static final int WINDOW_BYTES = 64 << 10;

    /** How far {@link #seek} looks for a record after an offset that it tries. */
    private static final int PROBE_BYTES = 8 << 10;

    private final Path path;
    private final ReadableFile file;
    private final CRC32C crc = new CRC32C();
    private final byte[] seedAndOffset = new byte[2 * Long.BYTES];
    private final byte[] window;
    private final byte[] recordHeader = new byte[HEADER_BYTES];
    private long fileBytes;
    private long windowStart;
    private int windowLength;
    private int windowLoads;
    private long offset;
    private long end;
    private long sequence;
    private byte[] payload = {};
    private int length;

    public RecordReader(FileSystem fs, Path path) throws IOException {
        this.path = path;
        window = new byte[WINDOW_BYTES];
        try {
            file = fs.open(path);
        } catch (NoSuchFileException e) {
            throw DamagedFileException.missing(path);
        }
    }

    private RecordReader(Path path, ReadableFile file, int windowBytes) {
        this.path = path;
        this.file = file;
        window = new byte[windowBytes];
    }

    /**
     * A reader of a log that a writer may extend, reuse or delete. It holds no file open between its calls, which throw
     * {@link NoSuchFileException} or {@link java.io.EOFException} once the file is gone or cut. Begin with {@link
     * #reload}.
     */
    public static RecordReader following(FileSystem fs, Path path, int windowBytes) {
        return new RecordReader(path, ReadableFile.reopening(fs, path), windowBytes);
    }

    /** Forgets what it has read ahead, so as to see what has been appended since. */
    public void reload() throws IOException {
        fileBytes = file.sizeBytes();
        windowLength = 0;
    }

    /** Makes {@link #next} look for a record at an offset. Zero means the first. */
    public void moveTo(long recordOffset) {
        end = recordOffset;
    }

    /**
     * Makes {@link #next} give the last record whose sequence number is at most {@code wanted}, or else the first.
     * Stamps show where records begin, so the search is binary and needs no index.
     */
    public void seek(FileHeader header, long wanted) throws IOException {
        long low = FileHeader.BYTES;
        for (long high = fileBytes; high - low > PROBE_BYTES; ) {
            long middle = (low + high) >>> 1;
            long found = middle;
            long limit = Math.min(high, middle + PROBE_BYTES);
            while (found < limit && !isRecord(header, found, -1)) {
                found++;
            }
            if (found < limit && beginsBy(header, found, wanted)) {
                low = found;
            } else {
                high = middle;
            }
        }
        end = low;
        while (beginsBy(header, low, wanted)) {
            end = low;
            low += HEADER_BYTES
                    + Integer.toUnsignedLong(Words.getInt(window, load(low, HEADER_BYTES) + RecordWriter.LENGTH));
        }
    }

    /** Whether a record with a sequence number up to {@code wanted} seems to begin at {@code start}. */
    private boolean beginsBy(FileHeader header, long start, long wanted) throws IOException {
        if (start + HEADER_BYTES > fileBytes) {
            return false;
        }
        int at = load(start, HEADER_BYTES);
        long first = Words.getLong(window, at + RecordWriter.SEQUENCE);
        return Words.getInt(window, at + RecordWriter.STAMP) == header.stamp(start) && first > 0 && first <= wanted;
    }

    /**
     * Reads the file's header, or gives null if it has no sound one. Call this before reading any record, and again to
     * see what has been appended since.
     */
    public @Nullable FileHeader readHeader() throws IOException {
        reload();
        if (fileBytes < FileHeader.BYTES) {
            return null;
        }
        byte[] header = new byte[FileHeader.BYTES];
        file.read(0, header, 0, header.length);
        return FileHeader.decode(header, path);
    }

    /** Moves to the next record of the file with this header; false where the sound ones end. */
    public boolean next(FileHeader header) throws IOException {
        long candidate = Math.max(end, FileHeader.BYTES);
        end = candidate;
        int loadsBefore = windowLoads;
        if (!isRecord(header, candidate, -1)) {
            return false;
        }
        System.arraycopy(window, load(candidate, HEADER_BYTES), recordHeader, 0, HEADER_BYTES);
        long claimed = Integer.toUnsignedLong(Words.getInt(recordHeader, RecordWriter.LENGTH));
        if (Words.getInt(recordHeader, RecordWriter.STAMP) != header.stamp(candidate) || claimed > fileBytes) {
            return false;
        }
        length = (int) claimed;
        sequence = Words.getLong(recordHeader, RecordWriter.SEQUENCE);
        if (length > payload.length) {
            payload = new byte[length];
        }
        if (length <= window.length) {
            System.arraycopy(window, load(candidate + HEADER_BYTES, length), payload, 0, length);
        } else {
            file.read(candidate + HEADER_BYTES, payload, 0, length);
        }
        // What was read a second time may be of the next log in the file, if a writer is reusing it.
        if (windowLoads != loadsBefore && !copyIsSound()) {
            return false;
        }
        offset = candidate;
        end = candidate + HEADER_BYTES + length;
        return true;
    }

    /** Whether the copies of the record that {@link #isRecord} last accepted pass its checksum too. */
    private boolean copyIsSound() {
        crc.reset();
        crc.update(seedAndOffset);
        crc.update(recordHeader, RecordWriter.LENGTH, HEADER_BYTES - RecordWriter.LENGTH);
        crc.update(payload, 0, length);
        return (int) crc.getValue() == Words.getInt(recordHeader, 0);
    }

    /** Moves to the next sound record like {@link #next}, but searches on past bytes that are none. */
    public boolean nextAnywhere(FileHeader header) throws IOException {
        while (!next(header)) {
            if (end + HEADER_BYTES >= fileBytes) {
                return false;
            }
            end++;
        }
        return true;
    }

    /** Where the current record begins. */
    public long offset() {
        return offset;
    }

    /** Where the sound records read so far end. */
    public long end() {
        return end;
    }

    public long fileBytes() {
        return fileBytes;
    }

    public long sequence() {
        return sequence;
    }

    /** The buffer whose first {@link #length()} bytes are the current record's payload, until the next move. */
    public byte[] payload() {
        return payload;
    }

    public int length() {
        return length;
    }

    /** Whether any record further on says that the file had been synced past the records read so far. */
    boolean wasSyncedPastEnd(FileHeader header) throws IOException {
        for (long candidate = end + 1; candidate + HEADER_BYTES <= fileBytes; candidate++) {
            if (isRecord(header, candidate, end)) {
                return true;
            }
        }
        return false;
    }

    /** Throws unless what follows the records read so far can be put down to a crash. */
    public void checkTailIsTorn(FileHeader header) throws IOException {
        if (wasSyncedPastEnd(header)) {
            throw damagedTail();
        }
    }

    DamagedFileException damagedTail() {
        return new DamagedFileException(path, end, "bytes that had been synced fail their checksum");
    }

    /** Whether a sound record begins at {@code start}. An offset within the file's header means the first record. */
    boolean hasRecordAt(FileHeader header, long start) throws IOException {
        return isRecord(header, Math.max(start, FileHeader.BYTES), -1);
    }

    /** Whether a sound record that tells of a sync past {@code syncedPast} begins at {@code start}. */
    private boolean isRecord(FileHeader header, long start, long syncedPast) throws IOException {
        if (start + HEADER_BYTES > fileBytes) {
            return false;
        }
        int at = load(start, HEADER_BYTES);
        if (Words.getInt(window, at + RecordWriter.STAMP) != header.stamp(start)) {
            return false;
        }
        long synced = Words.getLong(window, at + RecordWriter.SYNCED);
        if (synced <= syncedPast || synced > start || Words.getLong(window, at + RecordWriter.SEQUENCE) == 0) {
            return false;
        }
        int expected = Words.getInt(window, at);
        int claimed = Words.getInt(window, at + RecordWriter.LENGTH);
        long recordEnd = start + HEADER_BYTES + claimed;
        if (claimed < 0 || recordEnd > fileBytes) {
            return false;
        }
        Words.putLong(seedAndOffset, 0, header.seed());
        Words.putLong(seedAndOffset, Long.BYTES, start);
        crc.reset();
        crc.update(seedAndOffset);
        for (long from = start + RecordWriter.LENGTH; from < recordEnd; from += window.length) {
            int part = (int) Math.min(window.length, recordEnd - from);
            crc.update(window, load(from, part), part);
        }
        return (int) crc.getValue() == expected;
    }

    /** Brings a part of the file into the window, and returns its index there. */
    private int load(long from, int count) throws IOException {
        if (from < windowStart || from + count > windowStart + windowLength) {
            windowStart = from;
            windowLength = (int) Math.min(window.length, fileBytes - from);
            windowLoads++;
            file.read(from, window, 0, windowLength);
        }
        return (int) (from - windowStart);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
