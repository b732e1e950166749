package io.colom.codecs.kernel;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.SymbolDecoder;
import org.jspecify.annotations.Nullable;

/** The buffers in which one thread filters and decodes columns. Each is made when it is first needed. */
public final class Scratch {
    /** The most that is copied at once. From memory that is not cached, longer copies were measured to be slower. */
    private static final int PIECE_BYTES = 1024;

    /** Rows that a progressive filter has yet to decide, and those that it has passed. */
    public final Selection undecided = new Selection();

    public final Selection passed = new Selection();
    public final StringList strings = new StringList();

    /** The strings of an encoding's parts, while they are put together. */
    public final StringList pieces = new StringList();

    public final ByteSink string = new ByteSink();

    private byte[] packed = {};
    private long[] values = {};
    private long[] entries = {};
    private @Nullable Selection part;
    private @Nullable RowClasses classes;
    private @Nullable SymbolDecoder symbolDecoder;

    public RowClasses classes() {
        if (classes == null) {
            classes = new RowClasses();
        }
        return classes;
    }

    public SymbolDecoder symbolDecoder() {
        if (symbolDecoder == null) {
            symbolDecoder = new SymbolDecoder();
        }
        return symbolDecoder;
    }

    /** Gives a selection for the rows of a nested part of a column, numbered as in that part. */
    public Selection part() {
        if (part == null) {
            part = new Selection();
        }
        return part;
    }

    /** Gives the buffers for a nested part. An encoding that is using {@link #entries} hands these to its parts. */
    public Scratch inner() {
        return part().scratch();
    }

    /**
     * A copy of bit-packed codes, followed by the slack that {@link Kernels} need. A vector load from a mapped file
     * that was cut short would kill the JVM; a copy only throws.
     */
    public byte[] copy(Bytes bytes, long offset, int count, int width) {
        int needed = Selection.MAX_ROWS / Byte.SIZE * width + Kernels.SLACK_BYTES;
        if (packed.length < needed) {
            packed = new byte[needed];
        }
        int length = (int) BitPacking.sizeBytes(count, width);
        for (int at = 0; at < length; at += PIECE_BYTES) {
            bytes.copyTo(offset + at, packed, at, Math.min(PIECE_BYTES, length - at));
        }
        return packed;
    }

    /** Gives the buffer for the decoded values of a whole column. */
    public long[] values() {
        if (values.length == 0) {
            values = new long[Selection.MAX_ROWS];
        }
        return values;
    }

    /** Gives a second buffer, for a part such as a dictionary's entries while {@link #values} is being filled. */
    public long[] entries() {
        if (entries.length == 0) {
            entries = new long[Selection.MAX_ROWS];
        }
        return entries;
    }
}
