package io.colom.codecs.column;

import io.colom.codecs.bytes.StringList;
import io.colom.codecs.bytes.Words;
import io.colom.codecs.kernel.Selection;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the distinct strings of a batch. Reusable, by one thread. */
public final class StringSet {
    private static final int SLOT_BITS = 13;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    /** Numbering gives up if the first this many strings are all distinct: half of the batch will hardly repeat. */
    private static final int GIVE_UP_AT = 512;

    /** Numbering also gives up if twice {@link #GIVE_UP_AT} distinct strings come with fewer repeats than this. */
    private static final int LEAST_REPEATS = 8;

    /** The hash slots: a string's number plus one, or zero if empty. */
    private final short[] slots = new short[1 << SLOT_BITS];

    private final int[] firstIndexes = new int[Selection.MAX_ROWS];
    private final long[] hashes = new long[Selection.MAX_ROWS];
    private int size;

    /** For each string the number of its value, and for each value the row where it first occurs. */
    @SuppressWarnings("ArrayRecordComponent") // Numberings are never compared, and never change.
    public record Numbering(long[] numbers, int[] firstRows) {
        public int count() {
            return firstRows.length;
        }

        public int firstRow(int number) {
            return firstRows[number];
        }

        /** Gives each row's code, from the code of each distinct value's number. */
        public long[] translate(int[] codeOfNumber) {
            long[] codes = new long[numbers.length];
            for (int row = 0; row < codes.length; row++) {
                codes[row] = codeOfNumber[(int) numbers[row]];
            }
            return codes;
        }
    }

    /** Numbers the values in the order that they first occur; null if more than {@code limit} seem distinct. */
    public @Nullable Numbering number(StringList strings, int limit) {
        Arrays.fill(slots, (short) 0);
        size = 0;
        long[] numbers = new long[strings.size()];
        for (int i = 0; i < strings.size(); i++) {
            numbers[i] = numberOf(strings, i);
            int repeats = i + 1 - size;
            boolean hopeless = size == GIVE_UP_AT ? repeats == 0 : size == 2 * GIVE_UP_AT && repeats < LEAST_REPEATS;
            if (size > limit || (hopeless && limit < strings.size())) {
                return null;
            }
        }
        return new Numbering(numbers, Arrays.copyOf(firstIndexes, size));
    }

    private int numberOf(StringList strings, int index) {
        long hash = hash(strings, index);
        int slot = (int) (hash >>> (Long.SIZE - SLOT_BITS));
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
            int number = slots[slot] - 1;
            if (hashes[number] == hash && isSame(strings, firstIndexes[number], index)) {
                return number;
            }
        }
        hashes[size] = hash;
        firstIndexes[size++] = index;
        slots[slot] = (short) size;
        return size - 1;
    }

    /** Whether two strings of equal hash are equal. Up to eight bytes, equal hashes and lengths prove it. */
    private static boolean isSame(StringList strings, int index, int other) {
        int length = strings.length(index);
        return length <= Long.BYTES ? length == strings.length(other) : strings.isEqual(index, strings, other);
    }

    /** Hashes a string. Take a slot from the high bits, which are the best mixed. */
    public static long hash(StringList strings, int index) {
        byte[] array = strings.array();
        int from = strings.start(index);
        int to = strings.end(index);
        long hash = (long) to - from;
        for (int at = from; at < to; at += Long.BYTES) {
            hash = (hash ^ Long.reverseBytes(Words.head(array, at, to))) * GOLDEN_RATIO;
            hash ^= hash >>> Integer.SIZE;
        }
        return hash * GOLDEN_RATIO;
    }
}
