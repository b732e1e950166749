package io.colom.codecs.bytes;

import java.util.Arrays;

/** A growing, reusable buffer that encoders append to. Little-endian; {@link ByteScanner} reads it back. */
public final class ByteSink {
    private static final int MAX_ARRAY_BYTES = Integer.MAX_VALUE - 8;
    private static final int MAX_VARINT_BYTES = 10;
    private static final int KEPT_BYTES = 2 << 20;
    private static final int INITIAL_BYTES = 64;

    private byte[] array;
    private int size;

    public ByteSink() {
        this(INITIAL_BYTES);
    }

    public ByteSink(int expectedBytes) {
        array = new byte[expectedBytes + MAX_VARINT_BYTES];
    }

    /** The backing array, valid until the next append. */
    public byte[] array() {
        return array;
    }

    public int size() {
        return size;
    }

    /** Empties the sink, and gives back the memory that an outsized record made it take. */
    public void clear() {
        size = 0;
        if (array.length > KEPT_BYTES) {
            array = new byte[INITIAL_BYTES];
        }
    }

    public void truncate(int newSize) {
        size = newSize;
    }

    /** Appends {@code length} unspecified bytes for the caller to fill, and returns the index of the first. */
    public int skip(int length) {
        reserve(length);
        size += length;
        return size - length;
    }

    public ByteSink putByte(int value) {
        int index = skip(1);
        array[index] = (byte) value;
        return this;
    }

    public ByteSink putShort(int value) {
        int index = skip(Short.BYTES);
        Words.putShort(array, index, value);
        return this;
    }

    public ByteSink putInt(int value) {
        int index = skip(Integer.BYTES);
        Words.putInt(array, index, value);
        return this;
    }

    public ByteSink putLong(long value) {
        int index = skip(Long.BYTES);
        Words.putLong(array, index, value);
        return this;
    }

    public ByteSink putDouble(double value) {
        return putLong(Double.doubleToRawLongBits(value));
    }

    /** Appends an unsigned varint: seven bits a byte, lowest first, with the high bit set if more follow. */
    public ByteSink putVarint(long value) {
        reserve(MAX_VARINT_BYTES);
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            array[size++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        array[size++] = (byte) rest;
        return this;
    }

    public static int varintBytes(long value) {
        return Math.ceilDiv(Long.SIZE - Long.numberOfLeadingZeros(value | 1), 7);
    }

    /** Appends the value's {@linkplain Words#zigzag zigzag} as a varint. */
    public ByteSink putSignedVarint(long value) {
        return putVarint(Words.zigzag(value));
    }

    public ByteSink put(byte[] source, int from, int length) {
        int index = skip(length);
        System.arraycopy(source, from, array, index, length);
        return this;
    }

    public ByteSink put(ByteSink source) {
        return put(source.array, 0, source.size);
    }

    /** Appends a varint length, then the bytes. */
    public ByteSink putString(byte[] source) {
        return putVarint(source.length).put(source, 0, source.length);
    }

    public byte[] toArray() {
        return Arrays.copyOf(array, size);
    }

    private void reserve(int length) {
        reserve(length, MAX_ARRAY_BYTES);
    }

    /** Makes room for {@code length} more bytes. It grows past {@code maxBytes} only as far as those need. */
    public void reserve(int length, long maxBytes) {
        if (length > array.length - size) {
            grow(length, maxBytes);
        }
    }

    private void grow(int length, long maxBytes) {
        // The slack lets a few bytes follow a huge value without copying it again.
        long needed = (long) size + length + Math.min(1024, length / 8);
        if (needed > MAX_ARRAY_BYTES) {
            throw new OutOfMemoryError("a buffer cannot hold " + needed + " bytes");
        }
        long doubled = Math.min(maxBytes, 2L * array.length);
        array = Arrays.copyOf(array, (int) Math.max(needed, doubled));
    }
}
