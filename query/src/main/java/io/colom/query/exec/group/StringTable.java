package io.colom.query.exec.group;

import io.colom.codecs.bytes.StringList;
import io.colom.query.memory.Account;
import io.colom.query.value.Hashes;
import io.colom.query.value.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A hash table, with open addressing, that numbers distinct byte strings as they are first seen. Null gets a number
 * too.
 */
final class StringTable {
    private static final int AHEAD = 128;
    private static final int CACHED_STRINGS = 4096;
    private static final long HIGH_HALF = -(1L << 32);

    private static final int UNKNOWN = -1;

    /** Marks a dictionary entry that an earlier row of the batch is about to look up. */
    private static final int PENDING = -2;

    /** The strings by their numbers. */
    final StringList strings;

    private final Account account;

    /** The hash slots: the high half of a string's hash, and one more than its number; or zero. */
    private long[] slots = {};

    /** The number of null, whose string is empty; or -1 until there has been one. */
    int numberOfNull = -1;

    private long chargedBytes;
    private int[] missing = {};
    private final long[] hashes = new long[AHEAD];
    private final int[] starts = new int[AHEAD];
    private final int[] places = new int[AHEAD];

    /** For the dictionary of the latest vectors, each entry's number here, if it has been looked up. */
    private int[] numberOfEntry = {};

    /** The shared dictionary that {@link #numberOfEntry} stays valid for, or null. */
    private @Nullable StringList dictionary;

    /** Makes a table, in the buffers of one that is no longer needed if there is one. Growing them anew is slow. */
    StringTable(Account account, @Nullable StringTable old) {
        int expected = old == null ? 1 : old.strings.size();
        strings = old == null ? new StringList() : old.strings.recycle();
        this.account = account;
        reserve(expected);
    }

    /**
     * Puts the numbers of the listed rows of a vector in every {@code stride}th word from {@code at} on.
     */
    @SuppressWarnings("ReferenceEquality") // A dictionary is known by its identity.
    void findAll(Vector values, int[] rows, int count, long[] numbers, int at, int stride) {
        reserve(count + 1);
        boolean usesEntries = values.type.isString() && (values.isShared() || values.strings.size() < count);
        if (usesEntries && dictionary != values.strings) {
            numberOfEntry = account.grow(numberOfEntry, values.strings.size());
            Arrays.fill(numberOfEntry, 0, values.strings.size(), UNKNOWN);
            dictionary = values.isShared() ? values.strings : null;
        }
        missing = account.grow(missing, count);
        int misses = 0;
        for (int i = 0; i < count; i++) {
            boolean isNull = values.isNull(rows[i]);
            int number = isNull ? addNull() : usesEntries ? numberOfEntry[(int) values.words[rows[i]]] : UNKNOWN;
            numbers[at + i * stride] = number;
            if (number == UNKNOWN) {
                missing[misses++] = i;
                if (usesEntries) {
                    numberOfEntry[(int) values.words[rows[i]]] = PENDING;
                }
            }
        }
        for (int first = 0; first < misses; first += AHEAD) {
            int some = Math.min(AHEAD, misses - first);
            if (values.type.isString()) {
                hashAhead(values, rows, first, some);
            }
            for (int i = 0; i < some; i++) {
                int row = rows[missing[first + i]];
                int number = find(values, row, hashes[i]);
                numbers[at + missing[first + i] * stride] = number;
                if (usesEntries) {
                    numberOfEntry[(int) values.words[row]] = number;
                }
            }
        }
        for (int i = 0; usesEntries && misses > 0 && i < count; i++) {
            if (numbers[at + i * stride] == PENDING) {
                numbers[at + i * stride] = numberOfEntry[(int) values.words[rows[i]]];
            }
        }
        // The buffers double, so on average a third of them is spare.
        long bytes = (strings.totalBytes() + (long) Long.BYTES * strings.size()) * 3 / 2;
        account.add(bytes - chargedBytes);
        chargedBytes = bytes;
    }

    private int addNull() {
        if (numberOfNull < 0) {
            numberOfNull = strings.size();
            strings.endString();
        }
        return numberOfNull;
    }

    /**
     * Hashes some missing strings, and touches what finding them will read. These loads do not wait for each other, so
     * their cache misses overlap.
     */
    private void hashAhead(Vector values, int[] rows, int first, int count) {
        for (int i = 0; i < count; i++) {
            hashes[i] = values.hashOfString(rows[missing[first + i]]) & HIGH_HALF;
        }
        if (strings.size() < CACHED_STRINGS) {
            return;
        }
        int mask = slots.length - 1;
        for (int i = 0; i < count; i++) {
            places[i] = (int) slots[(int) (hashes[i] >>> 32) & mask];
        }
        int known = 0;
        for (int i = 0; i < count; i++) {
            int slot = (int) (hashes[i] >>> 32) & mask;
            while (slots[slot] != 0 && (slots[slot] & HIGH_HALF) != hashes[i]) {
                slot = (slot + 1) & mask;
            }
            places[known] = (int) slots[slot];
            known += Integer.signum(places[known]);
        }
        long[] offsets = strings.offsets();
        for (int i = 0; i < known; i++) {
            starts[i] = (int) offsets[places[i] - 1];
            places[i] = (int) offsets[places[i]];
        }
        byte[] text = strings.array();
        int last = text.length - 1;
        for (int i = 0; i < known; i++) {
            places[i] = text[Math.min(starts[i], last)]
                    + text[Math.min((starts[i] + places[i]) >>> 1, last)]
                    + text[Math.min(places[i], last)];
        }
    }

    private static long hashOf(byte[] array, int from, int to) {
        return Hashes.of(array, from, to) & HIGH_HALF;
    }

    private int find(Vector values, int row, long hashOfString) {
        if (values.type.isString()) {
            return find(hashOfString, values.strings.array(), values.start(row), values.end(row));
        }
        byte[] bytes = values.unscaled(row).toByteArray();
        return find(hashOf(bytes, 0, bytes.length), bytes, 0, bytes.length);
    }

    private int find(long hash, byte[] array, int from, int to) {
        int mask = slots.length - 1;
        int slot = (int) (hash >>> 32) & mask;
        for (long entry; (entry = slots[slot]) != 0; slot = (slot + 1) & mask) {
            int number = (int) entry - 1;
            if ((entry ^ hash) >>> 32 == 0
                    && Arrays.equals(strings.array(), strings.start(number), strings.end(number), array, from, to)) {
                return number;
            }
        }
        strings.add(array, from, to - from);
        slots[slot] = hash | strings.size();
        return strings.size() - 1;
    }

    private void reserve(int more) {
        slots = Slots.reserve(slots, strings.size() + (long) more, account);
    }
}
