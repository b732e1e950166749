package io.colom.run;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.CheckedSource;
import io.colom.run.fs.ReadableFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/** The body of a run file, in which every 4 KiB page has a checksum. {@link PageWriter} writes it. */
public abstract sealed class Pages implements CheckedSource permits MappedPages, StreamedPages {
    final Path file;
    final long bodyBytes;

    Pages(Path file, long bodyBytes) {
        this.file = file;
        this.bodyBytes = bodyBytes;
    }

    static long pageCount(long bodyBytes) {
        return (bodyBytes + PAGE_BYTES - 1) >>> PAGE_SHIFT;
    }

    static int checksum(byte[] array, int from, int length) {
        CRC32C crc = new CRC32C();
        crc.update(array, from, length);
        return (int) crc.getValue();
    }

    /** Reads bytes that the footer says are there, so that their absence is damage. */
    static void read(ReadableFile source, Path file, long offset, byte[] target, int length) throws IOException {
        try {
            source.read(offset, target, 0, length);
        } catch (EOFException e) {
            throw new DamagedFileException(file, offset, "the file has been cut short");
        }
    }

    /**
     * Returns bytes in which this range, and eight bytes of anything after it, can be read at the file's own offsets
     * until the next call. No part of the view may be trusted until it has been {@linkplain #check checked}.
     */
    public abstract Bytes view(long offset, long length);

    /** Throws {@link DamagedFileException} unless this part of the last view is as it was written. */
    public abstract void check(long offset, long length);

    /** Copies out any range, checked. A longer range takes no more memory, and the last view stays as it is. */
    @Override
    public abstract void copy(long offset, byte[] target, int at, int length);

    /** Views and checks a range. */
    public final ByteScanner scan(long offset, long length) {
        Bytes bytes = view(offset, length);
        check(offset, length);
        return new ByteScanner(bytes, offset, length);
    }

    /**
     * Checks a range, and returns it in bytes that stay readable. Unlike {@link #scan}, leaves the last view as it is.
     */
    abstract ByteScanner scanToKeep(long offset, int length);

    final void checkBounds(long offset, long length) {
        if (offset < 0 || length < 0 || length > bodyBytes - offset) {
            throw new DamagedFileException(file, offset, "a range of " + length + " bytes lies outside the file");
        }
    }

    final int pageLength(long page) {
        return (int) Math.min(PAGE_BYTES, bodyBytes - (page << PAGE_SHIFT));
    }

    final long checksumOffset(long page) {
        return bodyBytes + page * Integer.BYTES;
    }

    final void checkPage(long page, byte[] array, int from, int expected) {
        if (checksum(array, from, pageLength(page)) != expected) {
            throw new DamagedFileException(file, page << PAGE_SHIFT, "a page fails its checksum");
        }
    }
}
