package io.colom.run;

import com.google.common.collect.Iterables;
import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.run.fs.ReadableFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * The last 32 bytes of a run file. Every future version keeps that length, and the places of checksum, version and
 * magic.
 *
 * <pre>
 *  0  u64  bodyBytes     the page checksums follow the body, and this follows them
 *  8  u32  summaryBytes  the summary ends the body
 * 12  u32  fingerprint   CRC32C of the page checksums, which tells one file from another
 * 16  u32  version
 * 20  u32  CRC32C of these 32 bytes with this field zero
 * 24  u64  magic
 * </pre>
 */
record Footer(long bodyBytes, int summaryBytes, int fingerprint, int version, long magic) {
    static final int BYTES = 2 * Long.BYTES + 4 * Integer.BYTES;

    byte[] encode() {
        return encode(checksum());
    }

    static Footer read(ReadableFile source, Path file) throws IOException {
        long offset = source.sizeBytes() - BYTES;
        if (offset < 0) {
            throw new DamagedFileException(file, 0, "the file is too short to be a run");
        }
        byte[] array = new byte[BYTES];
        source.read(offset, array, 0, BYTES);
        ByteScanner in = new ByteScanner(array, 0, BYTES);
        long bodyBytes = in.getLong();
        int summaryBytes = in.getInt();
        int fingerprint = in.getInt();
        int version = in.getInt();
        int checksum = in.getInt();
        Footer footer = new Footer(bodyBytes, summaryBytes, fingerprint, version, in.getLong());
        if (checksum != footer.checksum()) {
            throw new DamagedFileException(
                    file, offset, "there is no sound footer: it was altered or cut short, or is no file of a store");
        }
        return footer;
    }

    RunFormat format(List<RunFormat> known, Path file) {
        for (RunFormat format : Iterables.concat(known, List.of(ValueFormat.INSTANCE))) {
            if (format.magic() == magic) {
                NewerFormatException.checkVersion(file, version, format.version());
                return format;
            }
        }
        throw new NewerFormatException(file, "it has the unknown magic number " + Long.toHexString(magic));
    }

    /**
     * Throws unless this footer ends a file of this size, and that is the file which the manifest's {@code id} means.
     */
    void checkIdentity(FileId id, long sizeBytes, Path file) {
        if (sizeBytes != id.sizeBytes()) {
            throw new DamagedFileException(
                    file, 0, "it has " + sizeBytes + " bytes, but was written with " + id.sizeBytes());
        }
        if (fileBytes() != sizeBytes || fingerprint != id.fingerprint()) {
            throw new DamagedFileException(file, sizeBytes - BYTES, "it is not the file that was written");
        }
    }

    /** Reads the checksums of all pages, and checks them against the fingerprint. */
    byte[] readChecksums(ReadableFile source, Path file) throws IOException {
        byte[] checksums = new byte[Math.toIntExact(checksumBytes())];
        Pages.read(source, file, bodyBytes, checksums, checksums.length);
        if (Pages.checksum(checksums, 0, checksums.length) != fingerprint) {
            throw new DamagedFileException(file, bodyBytes, "the page checksums have been altered");
        }
        return checksums;
    }

    private long checksumBytes() {
        return Pages.pageCount(bodyBytes) * Integer.BYTES;
    }

    long fileBytes() {
        return bodyBytes + checksumBytes() + BYTES;
    }

    private int checksum() {
        return Pages.checksum(encode(0), 0, BYTES);
    }

    private byte[] encode(int checksum) {
        ByteSink out = new ByteSink().putLong(bodyBytes).putInt(summaryBytes).putInt(fingerprint);
        return out.putInt(version).putInt(checksum).putLong(magic).toArray();
    }
}
