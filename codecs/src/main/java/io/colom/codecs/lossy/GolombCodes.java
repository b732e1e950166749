package io.colom.codecs.lossy;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.codecs.bytes.Words;
import java.util.Arrays;

/**
 * Unsigned numbers below 2^56 in exponential Golomb codes, lowest bit first. Unlike packed bits, they follow the size
 * of each number and can take less than a bit for one; but they are read only from the start.
 *
 * <p>Each block of 64 numbers begins with six bits. 0 says that all are zero. 1 says that the count of those that are
 * not follows, and for each of them the zeros before it and itself less one, all in codes of order 0. Any other is two
 * more than the order of the 64 codes that follow. A code of order k for n, where q = (n >> k) + 1 has b bits, is b - 1
 * zeros, a one, the low b - 1 bits of q, and the low k bits of n.
 */
final class GolombCodes {
    private static final int BLOCK = 64;
    private static final int MODE_BITS = 6;
    private static final int ZEROS = 0;
    private static final int SPARSE = 1;
    private static final int FIRST_ORDER = 2;
    private static final int MAX_BITS = 56;

    private final byte[] bytes;
    private long position;

    private GolombCodes(byte[] bytes) {
        this.bytes = bytes;
    }

    static int sizeBytes(long[] numbers, int count) {
        long bits = 0;
        for (int from = 0; from < count; from += BLOCK) {
            bits += MODE_BITS + (plan(numbers, from, Math.min(count, from + BLOCK)) >>> MODE_BITS);
        }
        return (int) Math.ceilDiv(bits, Byte.SIZE);
    }

    /** Gives a block's best mode in the low six bits, and above them the bits that its codes then take. */
    private static int plan(long[] numbers, int from, int to) {
        int widths = 0;
        for (int i = from; i < to; i++) {
            widths += Long.SIZE - Long.numberOfLeadingZeros(numbers[i]);
        }
        if (widths == 0) {
            return ZEROS;
        }
        int order = Math.max(0, widths / (to - from) - 1);
        int bits = 0;
        int nextBits = 0;
        for (int i = from; i < to; i++) {
            bits += codeBits(numbers[i], order);
            nextBits += codeBits(numbers[i], order + 1);
        }
        int best =
                Math.min(bits << MODE_BITS | (FIRST_ORDER + order), nextBits << MODE_BITS | (FIRST_ORDER + order + 1));
        return order > 0 ? best : Math.min(best, sparseBits(numbers, from, to) << MODE_BITS | SPARSE);
    }

    private static int sparseBits(long[] numbers, int from, int to) {
        int bits = 0;
        int count = 0;
        for (int i = from, next = from; i < to; i++) {
            if (numbers[i] != 0) {
                bits += codeBits(i - next, 0) + codeBits(numbers[i] - 1, 0);
                next = i + 1;
                count++;
            }
        }
        return bits + codeBits(count, 0);
    }

    private static int codeBits(long number, int order) {
        return 2 * (Long.SIZE - Long.numberOfLeadingZeros((number >>> order) + 1)) - 1 + order;
    }

    /** Appends the codes, which take {@code sizeBytes}. */
    static void write(long[] numbers, int count, int sizeBytes, ByteSink out) {
        GolombCodes codes = new GolombCodes(new byte[sizeBytes + Long.BYTES]);
        for (int from = 0; from < count; from += BLOCK) {
            int to = Math.min(count, from + BLOCK);
            int mode = plan(numbers, from, to) & ((1 << MODE_BITS) - 1);
            codes.put(mode, MODE_BITS);
            if (mode == SPARSE) {
                codes.putSparse(numbers, from, to);
            }
            for (int i = from; mode >= FIRST_ORDER && i < to; i++) {
                codes.putCode(numbers[i], mode - FIRST_ORDER);
            }
        }
        out.put(codes.bytes, 0, sizeBytes);
    }

    private void putSparse(long[] numbers, int from, int to) {
        int count = 0;
        for (int i = from; i < to; i++) {
            count += numbers[i] == 0 ? 0 : 1;
        }
        putCode(count, 0);
        for (int i = from, next = from; i < to; i++) {
            if (numbers[i] != 0) {
                putCode(i - next, 0);
                putCode(numbers[i] - 1, 0);
                next = i + 1;
            }
        }
    }

    private void putCode(long number, int order) {
        long quotient = (number >>> order) + 1;
        int zeros = Long.SIZE - 1 - Long.numberOfLeadingZeros(quotient);
        position += zeros;
        put((lowBits(number, order) << zeros | lowBits(quotient, zeros)) << 1 | 1, zeros + order + 1);
    }

    private void put(long value, int bits) {
        int at = (int) (position >>> 3);
        Words.putLong(bytes, at, (bytes[at] & 0xFFL) | value << (position & 7));
        position += bits;
    }

    /** Reads {@code count} numbers from the codes that begin at an index and go on to the end of the array. */
    static long[] read(byte[] source, int start, int count) {
        GolombCodes codes = new GolombCodes(Arrays.copyOfRange(source, start, source.length + Long.BYTES));
        long[] numbers = new long[count];
        for (int from = 0; from < count; from += BLOCK) {
            int to = Math.min(count, from + BLOCK);
            int mode = (int) lowBits(codes.peek(), MODE_BITS);
            codes.position += MODE_BITS;
            long next = from;
            for (long left = mode == SPARSE ? codes.getCode(0) : 0; left > 0; left--) {
                next += codes.getCode(0);
                if (next >= to) {
                    throw new MalformedDataException("a block of codes has too many numbers");
                }
                numbers[(int) next++] = codes.getCode(0) + 1;
            }
            for (int i = from; mode >= FIRST_ORDER && i < to; i++) {
                numbers[i] = codes.getCode(mode - FIRST_ORDER);
            }
        }
        return numbers;
    }

    private long getCode(int order) {
        int zeros = Long.numberOfTrailingZeros(peek());
        if (zeros + order > MAX_BITS) {
            throw new MalformedDataException("a Golomb code is too long");
        }
        position += zeros + 1;
        long rest = peek();
        position += zeros + order;
        return ((1L << zeros | lowBits(rest, zeros)) - 1) << order | lowBits(rest >>> zeros, order);
    }

    private long peek() {
        return Words.getLong(bytes, (int) (position >>> 3)) >>> (position & 7);
    }

    private static long lowBits(long value, int bits) {
        return value & ((1L << bits) - 1);
    }
}
