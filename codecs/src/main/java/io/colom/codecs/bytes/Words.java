package io.colom.codecs.bytes;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Unaligned words in byte arrays, little-endian unless the name says otherwise. */
public final class Words {
    private static final VarHandle SHORT = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Words() {}

    public static int getUnsignedShort(byte[] array, int index) {
        return (short) SHORT.get(array, index) & 0xFFFF;
    }

    public static int getInt(byte[] array, int index) {
        return (int) INT.get(array, index);
    }

    public static long getLong(byte[] array, int index) {
        return (long) LONG.get(array, index);
    }

    public static void putShort(byte[] array, int index, int value) {
        SHORT.set(array, index, (short) value);
    }

    public static void putInt(byte[] array, int index, int value) {
        INT.set(array, index, value);
    }

    public static void putLong(byte[] array, int index, long value) {
        LONG.set(array, index, value);
    }

    /** Counts the bytes of a word that continue a character of UTF-8. */
    public static int continuations(long word) {
        return Long.bitCount(word & ~(word << 1) & 0x8080808080808080L);
    }

    /** Maps 0, -1, 1, -2, ... to 0, 1, 2, 3, ..., so that a value near zero has few bits whatever its sign. */
    public static long zigzag(long value) {
        return (value << 1) ^ (value >> 63);
    }

    public static long unzigzag(long code) {
        return (code >>> 1) ^ -(code & 1);
    }

    /**
     * The first eight bytes of {@code array[from, to)} as a big-endian word, padded with zeros. Two such words that
     * differ compare, unsigned, as their strings do.
     */
    public static long head(byte[] array, int from, int to) {
        int length = to - from;
        if (length >= Long.BYTES) {
            return Long.reverseBytes(getLong(array, from));
        }
        if (length <= 0) {
            return 0;
        }
        if (to >= Long.BYTES) {
            return Long.reverseBytes(getLong(array, to - Long.BYTES)) << (Long.SIZE - Byte.SIZE * length);
        }
        long word = 0;
        for (int i = 0; i < length; i++) {
            word |= (array[from + i] & 0xFFL) << (56 - Byte.SIZE * i);
        }
        return word;
    }
}
