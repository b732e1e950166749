package io.colom.codecs.kernel;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Bytes;
import io.colom.codecs.bytes.MalformedDataException;
import java.util.Arrays;

/** Codes of 0 to 64 bits, lowest bit first. A reader loads whole words, so {@link #PADDING_BYTES} must follow. */
public final class BitPacking {
    public static final int PADDING_BYTES = Long.BYTES;

    private BitPacking() {}

    public static int width(long unsigned) {
        return Long.SIZE - Long.numberOfLeadingZeros(unsigned);
    }

    public static long sizeBytes(int count, int width) {
        return ((long) count * width + 7) >>> 3;
    }

    public static int checkWidth(int width) {
        if (width > Long.SIZE) {
            throw new MalformedDataException("codes cannot be " + width + " bits wide");
        }
        return width;
    }

    /** Appends the low {@code width} bits of each {@code values[i] - base}, ending on a byte boundary. */
    public static void pack(long[] values, int from, int to, long base, int width, ByteSink out) {
        if (width == 0) {
            return;
        }
        long mask = mask(width);
        long word = 0;
        int used = 0;
        for (int i = from; i < to; i++) {
            long code = (values[i] - base) & mask;
            word |= code << used;
            used += width;
            if (used >= Long.SIZE) {
                out.putLong(word);
                used -= Long.SIZE;
                word = used == 0 ? 0 : code >>> (width - used);
            }
        }
        for (; used > 0; used -= Byte.SIZE) {
            out.putByte((int) word);
            word >>>= Byte.SIZE;
        }
    }

    public static long get(Bytes bytes, long offset, int width, int index) {
        if (width == 0) {
            return 0;
        }
        long bit = (long) index * width;
        int shift = (int) bit & 7;
        long at = offset + (bit >>> 3);
        long word = bytes.getLong(at) >>> shift;
        if (shift + width > Long.SIZE) {
            word |= (long) bytes.getUnsignedByte(at + Long.BYTES) << (Long.SIZE - shift);
        }
        return word & mask(width);
    }

    /** Sets {@code out[at + i]} to {@code base} plus code {@code first + i}, for {@code count} codes. */
    public static void unpack(
            Bytes bytes, long offset, int width, int first, int count, long base, long[] out, int at) {
        if (width == 0) {
            Arrays.fill(out, at, at + count, base);
        } else if (width > 28) {
            for (int i = 0; i < count; i++) {
                out[at + i] = base + get(bytes, offset, width, first + i);
            }
        } else {
            // One load yields at least 57 bits, which is several narrow codes.
            long mask = mask(width);
            long bit = (long) first * width;
            long word = 0;
            int loaded = 0;
            for (int i = 0; i < count; i++) {
                if (loaded < width) {
                    word = bytes.getLong(offset + (bit >>> 3)) >>> (bit & 7);
                    loaded = 57;
                }
                out[at + i] = base + (word & mask);
                word >>>= width;
                loaded -= width;
                bit += width;
            }
        }
    }

    private static long mask(int width) {
        return -1L >>> (Long.SIZE - width);
    }
}
