package io.colom.codecs.column;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.bytes.Words;
import java.util.List;

/** The digits of a numeral, ascending, so that numerals of one width sort as their numbers do. */
public final class Alphabet {
    private static final String DIGITS = "0123456789";
    private static final String UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    private static final String LOWER = "abcdefghijklmnopqrstuvwxyz";

    /** The alphabets, smallest first. An alphabet's index here is its number, which is stored in files. */
    public static final List<Alphabet> ALL = List.of(
            new Alphabet(DIGITS, 17),
            new Alphabet(DIGITS + "abcdef", 14),
            new Alphabet(DIGITS + "ABCDEF", 14),
            new Alphabet(DIGITS + LOWER, 11),
            new Alphabet(DIGITS + UPPER, 11),
            new Alphabet(DIGITS + UPPER + LOWER, 9));

    public static final Alphabet DECIMAL = ALL.getFirst();

    /** For each byte, a bit for each alphabet that has it. */
    private static final byte[] HOLDERS = new byte[1 << Byte.SIZE];

    static {
        for (int number = 0; number < ALL.size(); number++) {
            for (byte digit : ALL.get(number).digits) {
                HOLDERS[digit] |= (byte) (1 << number);
            }
        }
    }

    /** The most digits whose number the kernels can unpack. Files depend on it. */
    final int chunkDigits;

    private final byte[] digits;

    /** For each number of two digits, those digits, the first in the low byte. */
    private final short[] pairs;

    /** For each byte, how many digits are less. */
    private final byte[] below = new byte[(1 << Byte.SIZE) + 1];

    private Alphabet(String text, int chunkDigits) {
        digits = text.getBytes(US_ASCII);
        this.chunkDigits = chunkDigits;
        pairs = new short[digits.length * digits.length];
        for (int number = 0; number < pairs.length; number++) {
            pairs[number] = (short) (digits[number / digits.length] | digits[number % digits.length] << Byte.SIZE);
        }
        for (int b = 1; b < below.length; b++) {
            below[b] = (byte) (below[b - 1] + (text.indexOf(b - 1) < 0 ? 0 : 1));
        }
    }

    /** Gives the number of the smallest alphabet that has all these bytes, or -1. */
    public static int smallestFor(byte[] array, int from, int to) {
        int holders = (1 << ALL.size()) - 1;
        for (int at = from; at < to && holders != 0; at++) {
            holders &= HOLDERS[array[at] & 0xFF];
        }
        return holders == 0 ? -1 : Integer.numberOfTrailingZeros(holders);
    }

    public double bitsPerDigit() {
        return Logarithms.log2(digits.length);
    }

    /** Whether the array has {@code width} bytes from {@code from} on, and all are digits of this alphabet. */
    public boolean spells(byte[] array, int from, int width) {
        boolean spelled = width <= array.length - from;
        for (int at = from; spelled && at < from + width; at++) {
            spelled = has(array[at] & 0xFF);
        }
        return spelled;
    }

    private boolean has(int b) {
        return below[b + 1] != below[b];
    }

    /**
     * Gives the least number, unsigned, whose {@code width} digits sort no lower than the {@code width} bytes at
     * {@code from}, or than those that remain. If the bytes are all digits, that is the number that they spell.
     */
    long leastReaching(byte[] array, int from, int width) {
        long number = 0;
        boolean tied = true;
        for (int at = from; at < from + width; at++) {
            number *= digits.length;
            if (tied && at < array.length) {
                number += below[array[at] & 0xFF];
                tied = has(array[at] & 0xFF);
            }
        }
        return number;
    }

    /** Appends the last {@code width} digits of a number. */
    void append(long number, int width, ByteSink out) {
        int start = out.skip(width);
        write(number, width, out.array(), start);
    }

    /** Gives the base to the power of some digits, which are no more than those of a chunk. */
    long power(int count) {
        return Math.powExact((long) digits.length, count);
    }

    /** Writes the last {@code width} digits of a number into an array. */
    void write(long number, int width, byte[] array, int start) {
        long rest = number & Long.MAX_VALUE;
        int at = start + width;
        for (; at - start >= 2; at -= 2) {
            // A constant divisor is many times quicker than a variable one.
            long quotient = switch (digits.length) {
                case 10 -> rest / (10 * 10);
                case 16 -> rest >>> 8;
                case 36 -> rest / (36 * 36);
                default -> rest / (62 * 62);
            };
            Words.putShort(array, at - 2, pairs[(int) (rest - quotient * pairs.length)]);
            rest = quotient;
        }
        if (at > start) {
            array[start] = digits[(int) (rest < digits.length ? rest : rest % digits.length)];
        }
    }
}
