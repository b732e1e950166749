package io.colom.run;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.Words;
import io.colom.run.fs.ReadableFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Pages read with system calls into one buffer, and checked every time. For one thread. Code that writes out what it
 * reads uses this class, because a mapping that faults can return garbage before it throws.
 */
final class StreamedPages extends Pages {
    private static final int PIECE_BYTES = 128 << 10;

    private final ReadableFile source;
    private final int readAheadBytes;
    private byte[] buffer = {};
    private byte[] checksums = {};
    private Bytes bytes = Bytes.EMPTY;

    /** A second buffer for copies from outside the view, since a copy must leave the view as it is. */
    private @Nullable StreamedPages aside;

    private long start;
    private long end;

    StreamedPages(Path file, long bodyBytes, ReadableFile source, int readAheadBytes) {
        super(file, bodyBytes);
        this.source = source;
        this.readAheadBytes = readAheadBytes;
    }

    @Override
    public Bytes view(long offset, long length) {
        if (!holds(offset, length)) {
            checkBounds(offset, length);
            load(offset >>> PAGE_SHIFT, pageCount(Math.min(bodyBytes, offset + Math.max(length, readAheadBytes))));
        }
        return bytes;
    }

    @Override
    public void check(long offset, long length) {
        // Pages are checked as they are loaded into the view.
    }

    @Override
    public void copy(long offset, byte[] target, int at, int length) {
        StreamedPages holder = (aside != null && aside.holds(offset, length)) ? aside : this;
        if (holder.holds(offset, length)) {
            holder.bytes.copyTo(offset, target, at, length);
        } else {
            copyInPieces(offset, target, at, length);
        }
    }

    @Override
    ByteScanner scanToKeep(long offset, int length) {
        checkBounds(offset, length);
        byte[] kept = new byte[length + Long.BYTES];
        // Do not use the aside buffer, whose reading ahead would let damage elsewhere spoil this range.
        new StreamedPages(file, bodyBytes, source, 0).copyInPieces(offset, kept, 0, length);
        return new ByteScanner(kept, 0, length);
    }

    private boolean holds(long offset, long length) {
        return offset >= start && offset + length <= end;
    }

    private void copyInPieces(long offset, byte[] target, int at, int length) {
        StreamedPages pieces = aside == null ? new StreamedPages(file, bodyBytes, source, readAheadBytes) : aside;
        aside = pieces;
        for (int done = 0; done < length; done += PIECE_BYTES) {
            int part = Math.min(PIECE_BYTES, length - done);
            pieces.view(offset + done, part).copyTo(offset + done, target, at + done, part);
        }
    }

    private void load(long firstPage, long endPage) {
        int pages = Math.toIntExact(endPage - firstPage);
        long from = firstPage << PAGE_SHIFT;
        int length = Math.toIntExact(Math.min(bodyBytes, endPage << PAGE_SHIFT) - from);
        if (length + Long.BYTES > buffer.length) {
            int capacityPages = pages + Math.min(pages / 8, 16);
            buffer = new byte[capacityPages * PAGE_BYTES + Long.BYTES];
            checksums = new byte[capacityPages * Integer.BYTES];
        }
        end = start;
        read(from, buffer, length);
        read(checksumOffset(firstPage), checksums, pages * Integer.BYTES);
        for (int i = 0; i < pages; i++) {
            checkPage(firstPage + i, buffer, i * PAGE_BYTES, Words.getInt(checksums, i * Integer.BYTES));
        }
        bytes = Bytes.of(buffer, from);
        start = from;
        end = from + length;
    }

    private void read(long offset, byte[] target, int length) {
        try {
            read(source, file, offset, target, length);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + file + ": " + e.getMessage(), e);
        }
    }
}
