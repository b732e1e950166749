package io.colom.engine.log;

import io.colom.codecs.bytes.Words;
import io.colom.run.DamagedFileException;
import io.colom.run.fs.FileSystem;
import io.colom.run.fs.WritableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * Writes a {@link FileHeader} and then records. For one thread at a time.
 *
 * <pre>
 *  0  u32  checksum     CRC32C of the header's seed and the record's offset, as u64 each, and of the rest of the record
 *  4  u32  length       of the payload
 *  8  u64  sequence     never zero, so that zeros are no record
 * 16  u64  syncedBytes  how much of the file was known to be on disk when this was written
 * 24  u32  stamp        made from the seed and the offset, so that a search for records can dismiss other bytes at once
 * 28  ...  payload
 * </pre>
 *
 * Because of the seed and the offset, a record counts only in its own place in its own log, and what a reused file held
 * before is never replayed.
 */
public final class RecordWriter {
    static final int LENGTH = 4;
    static final int SEQUENCE = 8;
    static final int SYNCED = 16;
    static final int STAMP = 24;
    static final int HEADER_BYTES = 28;

    /**
     * Where a record begins in the buffer. The seed and the offset come first, so that one pass checksums them with the
     * record; the checksum then overwrites their last four bytes.
     */
    private static final int START = 2 * Long.BYTES - LENGTH;

    private static final int INLINE_PAYLOAD_BYTES = 4096;

    private final WritableFile file;
    private final FileHeader header;
    private final CRC32C crc = new CRC32C();
    private final byte[] buffer = new byte[START + HEADER_BYTES + INLINE_PAYLOAD_BYTES];
    private long sizeBytes;

    /**
     * Makes a writer that appends after the {@code sizeBytes} that the file holds. If that is zero, the header is
     * written with the first record.
     */
    public RecordWriter(WritableFile file, FileHeader header, long sizeBytes) {
        this.sizeBytes = sizeBytes;
        this.file = file;
        this.header = header;
    }

    public long sizeBytes() {
        return sizeBytes;
    }

    /** Reads the file back, and checks the header and every record that this writer has written. */
    public void verify(FileSystem fs, Path path) throws IOException {
        try (RecordReader reader = new RecordReader(fs, path)) {
            boolean sound = sizeBytes == 0 || header.equals(reader.readHeader());
            while (sound && Math.max(reader.end(), FileHeader.BYTES) < sizeBytes) {
                sound = reader.next(header);
            }
            if (!sound) {
                throw new DamagedFileException(path, reader.end(), "a record or the header fails its checksum");
            }
        }
    }

    /** Writes the header, unless it is there. */
    void begin() throws IOException {
        if (sizeBytes == 0) {
            file.append(header.encode(), 0, FileHeader.BYTES);
            sizeBytes = FileHeader.BYTES;
        }
    }

    public void append(long sequence, long syncedBytes, byte[] payload, int length) throws IOException {
        begin();
        Words.putLong(buffer, 0, header.seed());
        Words.putLong(buffer, Long.BYTES, sizeBytes);
        Words.putInt(buffer, START + LENGTH, length);
        Words.putLong(buffer, START + SEQUENCE, sequence);
        Words.putLong(buffer, START + SYNCED, syncedBytes);
        Words.putInt(buffer, START + STAMP, header.stamp(sizeBytes));
        int inline = Math.min(length, INLINE_PAYLOAD_BYTES);
        System.arraycopy(payload, 0, buffer, START + HEADER_BYTES, inline);
        crc.reset();
        crc.update(buffer, 0, START + HEADER_BYTES + inline);
        if (inline < length) {
            crc.update(payload, inline, length - inline);
        }
        Words.putInt(buffer, START, (int) crc.getValue());
        file.append(buffer, START, HEADER_BYTES + inline);
        if (inline < length) {
            file.append(payload, inline, length - inline);
        }
        sizeBytes += HEADER_BYTES + (long) length;
    }
}
