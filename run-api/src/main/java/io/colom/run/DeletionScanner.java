package io.colom.run;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.records.Keys;
import org.jspecify.annotations.Nullable;

/**
 * Reads and checks a run file's range deletions, one after another. For one thread.
 *
 * <p>In the file they are a varint count and, for each deletion, its two bounds and a varint sequence number. They are
 * in the order of their starts. They overlap only where snapshots saw different deletions when the file was written.
 */
final class DeletionScanner {
    private static final int MAX_VARINT_BYTES = 10;

    final int count;
    private final Pages pages;
    private final long endOffset;
    private final long runSequence;
    private long offset;
    private int left;
    private byte[] lastStart = Keys.START;

    /** Begins a scan. A {@code runSequence} other than zero stands in for every deletion's sequence number. */
    DeletionScanner(Pages pages, long offset, long length, long runSequence) {
        this.pages = pages;
        this.offset = offset;
        this.runSequence = runSequence;
        endOffset = offset + length;
        ByteScanner in = ahead(MAX_VARINT_BYTES);
        count = in.getCount(length);
        left = count;
        this.offset = in.position();
    }

    static void encode(Fragment deletion, ByteSink out) {
        Keys.putBound(deletion.start, out);
        Keys.putBound(deletion.end, out);
        out.putVarint(deletion.sequence);
    }

    /** Where in the file the next deletion begins, or the last one ended. */
    long offset() {
        return offset;
    }

    /** The next deletion, or null after the last. */
    @Nullable
    Fragment next() {
        if (left == 0) {
            return null;
        }
        left--;
        byte[] start = bound();
        byte[] end = bound();
        ByteScanner in = ahead(MAX_VARINT_BYTES);
        long sequence = in.getVarint();
        offset = in.position();
        if (Keys.compare(start, end) >= 0 || Keys.compare(end, Keys.END) > 0 || sequence <= 0) {
            throw new MalformedDataException("a range deletion has impossible bounds, or no sequence number");
        }
        if (Keys.compare(start, lastStart) < 0) {
            throw new MalformedDataException("the range deletions are out of order");
        }
        lastStart = start;
        return new Fragment(start, end, runSequence == 0 ? sequence : runSequence);
    }

    private byte[] bound() {
        int length = ahead(MAX_VARINT_BYTES).getCount(Keys.END.length + 1L);
        ByteScanner in = ahead(MAX_VARINT_BYTES + length);
        byte[] bound = Keys.getBound(in);
        offset = in.position();
        return bound;
    }

    private ByteScanner ahead(int bytes) {
        return pages.scan(offset, Math.min(bytes, endOffset - offset));
    }
}
