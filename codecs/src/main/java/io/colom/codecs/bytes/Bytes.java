package io.colom.codecs.bytes;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Read-only bytes in an array or in a mapped file, little-endian and bounds-checked.
 *
 * <p>Arrays are not wrapped as heap segments: the JDK's accessors share one type profile, and a third kind of segment
 * beside mapped and native ones would slow every access in the process. A segment is read through a buffer, if it is
 * small enough to have one. That is as quick, and gives the JIT a fraction of the code to compile for each read.
 */
public final class Bytes {
    private static final ValueLayout.OfShort SHORT =
            ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final long MAX_BUFFER_BYTES = Integer.MAX_VALUE - Long.BYTES;
    private static final byte[] NO_ARRAY = {};

    public static final Bytes EMPTY = of(NO_ARRAY);

    private final @Nullable MemorySegment segment;
    private final @Nullable ByteBuffer buffer;
    private final byte[] array;
    private final long origin;

    private Bytes(@Nullable MemorySegment segment, byte[] array, long origin) {
        this.segment = segment;
        buffer = segment == null || segment.byteSize() > MAX_BUFFER_BYTES
                ? null
                : segment.asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        this.array = array;
        this.origin = origin;
    }

    public static Bytes of(MemorySegment segment) {
        return new Bytes(segment, NO_ARRAY, 0);
    }

    public static Bytes of(byte[] array) {
        return of(array, 0);
    }

    /**
     * Wraps an array whose first byte has the offset {@code origin}, so that part of a file keeps the file's offsets.
     */
    public static Bytes of(byte[] array, long origin) {
        return new Bytes(null, array, origin);
    }

    /** Gives the underlying memory segment. The bytes must not be in an array. */
    public MemorySegment segment() {
        return Objects.requireNonNull(segment, "the bytes are in an array");
    }

    public int getUnsignedByte(long offset) {
        if (buffer != null) {
            return buffer.get((int) offset) & 0xFF;
        }
        return (segment != null ? segment.get(ValueLayout.JAVA_BYTE, offset) : array[index(offset)]) & 0xFF;
    }

    public int getUnsignedShort(long offset) {
        if (buffer != null) {
            return buffer.getChar((int) offset);
        }
        return segment != null ? segment.get(SHORT, offset) & 0xFFFF : Words.getUnsignedShort(array, index(offset));
    }

    public int getInt(long offset) {
        if (buffer != null) {
            return buffer.getInt((int) offset);
        }
        return segment != null ? segment.get(INT, offset) : Words.getInt(array, index(offset));
    }

    public long getLong(long offset) {
        if (buffer != null) {
            return buffer.getLong((int) offset);
        }
        return segment != null ? segment.get(LONG, offset) : Words.getLong(array, index(offset));
    }

    public void copyTo(long offset, byte[] target, int targetIndex, int length) {
        if (buffer != null) {
            buffer.get((int) offset, target, targetIndex, length);
        } else if (segment != null) {
            MemorySegment.copy(segment, ValueLayout.JAVA_BYTE, offset, target, targetIndex, length);
        } else {
            System.arraycopy(array, index(offset), target, targetIndex, length);
        }
    }

    /**
     * Copies like {@link #copyTo}, but more quickly for a few bytes, because it moves whole words. So it may read and
     * overwrite up to eight bytes more.
     */
    public void copyShort(long offset, byte[] target, int targetIndex, int length) {
        if (length > 2 * Long.BYTES) {
            copyTo(offset, target, targetIndex, length);
            return;
        }
        Words.putLong(target, targetIndex, getLong(offset));
        if (length > Long.BYTES) {
            Words.putLong(target, targetIndex + Long.BYTES, getLong(offset + Long.BYTES));
        }
    }

    /** Compares {@code length} bytes at {@code offset} with {@code other[from, to)}, as unsigned strings. */
    public int compare(long offset, int length, byte[] other, int from, int to) {
        if (segment == null) {
            int index = Objects.checkFromIndexSize(index(offset), length, array.length);
            return Arrays.compareUnsigned(array, index, index + length, other, from, to);
        }
        int common = Math.min(length, to - from);
        int at = 0;
        for (; at + Long.BYTES <= common; at += Long.BYTES) {
            long mine = getLong(offset + at);
            long theirs = Words.getLong(other, from + at);
            if (mine != theirs) {
                return Long.compareUnsigned(Long.reverseBytes(mine), Long.reverseBytes(theirs));
            }
        }
        for (; at < common; at++) {
            int difference = getUnsignedByte(offset + at) - (other[from + at] & 0xFF);
            if (difference != 0) {
                return difference;
            }
        }
        return length - (to - from);
    }

    private int index(long offset) {
        return (int) (offset - origin);
    }
}
