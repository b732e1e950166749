package io.colom.engine.log;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import io.colom.run.NewerFormatException;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The first 32 bytes of a write-ahead log, a manifest or a sync mark. Every future version keeps them as they are.
 *
 * <pre>
 *  0  u64  magic
 *  8  u32  version
 * 12  u32  CRC32C of these 32 bytes with this field zero
 * 16  u64  storeId  random, so that no value can be made to look like a record
 * 24  u64  number   of the log; zero in the others
 * </pre>
 */
public record FileHeader(long magic, int version, long storeId, long number) {
    public static final int BYTES = 3 * Long.BYTES + 2 * Integer.BYTES;
    public static final int VERSION = 2;

    /** "CoLoMlog" in the file. */
    public static final long LOG = 0x676F6C4D6F4C6F43L;

    /** "CoLoMman" in the file. */
    public static final long MANIFEST = 0x6E616D4D6F4C6F43L;

    /** "CoLoMsyn" in the file. */
    public static final long SYNC_MARK = 0x6E79734D6F4C6F43L;

    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
    private static final int CHECKSUM = Long.BYTES + Integer.BYTES;

    /** A header of the version that this release writes. */
    public FileHeader(long magic, long storeId, long number) {
        this(magic, VERSION, storeId, number);
    }

    byte[] encode() {
        ByteSink out = new ByteSink().putLong(magic).putInt(version).putInt(0);
        byte[] header = out.putLong(storeId).putLong(number).toArray();
        Words.putInt(header, CHECKSUM, checksum(header));
        return header;
    }

    /** Decodes a header, or gives null if its magic or its checksum is wrong. Throws if its version is too new. */
    static @Nullable FileHeader decode(byte[] header, Path file) {
        long magic = Words.getLong(header, 0);
        if ((magic != LOG && magic != MANIFEST && magic != SYNC_MARK)
                || Words.getInt(header, CHECKSUM) != checksum(header)) {
            return null;
        }
        int version = Words.getInt(header, Long.BYTES);
        NewerFormatException.checkVersion(file, version, VERSION);
        return new FileHeader(magic, version, Words.getLong(header, 16), Words.getLong(header, 24));
    }

    /** What the checksums of the file's records start from. */
    long seed() {
        return storeId + number;
    }

    int stamp(long offset) {
        return (int) (((seed() * GOLDEN_RATIO + offset) * GOLDEN_RATIO) >>> Integer.SIZE);
    }

    private static int checksum(byte[] header) {
        byte[] blanked = header.clone();
        Words.putInt(blanked, CHECKSUM, 0);
        CRC32C crc = new CRC32C();
        crc.update(blanked);
        return (int) crc.getValue();
    }
}
