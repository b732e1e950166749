package io.colom.codecs.bytes;

/** Reads in order what a {@link ByteSink} wrote, and refuses to pass its end. For headers, not for hot loops. */
public final class ByteScanner {
    /** The deepest nesting of columns that is accepted. No writer comes near it. */
    private static final int MAX_DEPTH = 32;

    private static final int COLUMN_HEAP_BYTES = 80;

    private final Bytes bytes;
    private final long end;
    private long position;
    private int depth;
    private long heapBytes;

    public ByteScanner(Bytes bytes, long offset, long length) {
        this.bytes = bytes;
        this.position = offset;
        this.end = offset + length;
    }

    public ByteScanner(byte[] array, int from, int length) {
        this(Bytes.of(array), from, length);
    }

    public Bytes bytes() {
        return bytes;
    }

    public long position() {
        return position;
    }

    public long remaining() {
        return end - position;
    }

    /** Estimates the heap that is kept by the columns and strings read through this scanner. */
    public long heapBytes() {
        return heapBytes;
    }

    /** Notes heap that a column will keep besides its headers. */
    public void keepOnHeap(long moreBytes) {
        heapBytes += moreBytes;
    }

    /** Passes over {@code length} bytes and returns the offset of the first. */
    public long skip(long length) {
        if (length < 0 || length > remaining()) {
            throw new MalformedDataException(length + " bytes are needed where " + remaining() + " remain");
        }
        position += length;
        return position - length;
    }

    public int getUnsignedByte() {
        return bytes.getUnsignedByte(skip(1));
    }

    public int getInt() {
        return bytes.getInt(skip(Integer.BYTES));
    }

    public long getLong() {
        return bytes.getLong(skip(Long.BYTES));
    }

    public double getDouble() {
        return Double.longBitsToDouble(getLong());
    }

    public long getVarint() {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = getUnsignedByte();
            value |= (next & 0x7FL) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw new MalformedDataException("a varint is longer than ten bytes");
    }

    public long getSignedVarint() {
        return Words.unzigzag(getVarint());
    }

    /** Reads a varint, and throws {@link MalformedDataException} unless it lies between 0 and {@code max}. */
    public int getCount(long max) {
        long count = getVarint();
        if (count < 0 || count > Math.min(max, Integer.MAX_VALUE)) {
            throw new MalformedDataException("a count of " + Long.toUnsignedString(count) + " exceeds " + max);
        }
        return (int) count;
    }

    /** Skips {@code count} strings. Returns the offset of each one's length prefix, and then where the last ends. */
    public long[] skipStrings(int count) {
        long[] offsets = new long[count + 1];
        offsets[0] = position;
        for (int i = 1; i <= count; i++) {
            skip(getVarint());
            offsets[i] = position;
        }
        return offsets;
    }

    /** Notes that a column begins, so that malformed ones cannot nest without end. */
    public void descend() {
        heapBytes += COLUMN_HEAP_BYTES;
        if (++depth > MAX_DEPTH) {
            throw new MalformedDataException("columns are nested too deeply");
        }
    }

    public void ascend() {
        depth--;
    }

    public byte[] getString() {
        byte[] string = new byte[getCount(remaining())];
        bytes.copyTo(skip(string.length), string, 0, string.length);
        heapBytes += string.length;
        return string;
    }
}
