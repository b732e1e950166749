package io.colom.query.exec.group;

import io.colom.codecs.bytes.StringList;
import io.colom.query.memory.Account;
import io.colom.query.value.Vector;
import io.colom.records.Keys;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A hash table, with open addressing, that numbers distinct byte strings as they are first seen. The empty one is zero. */
final class StringTable {
    /** The strings by their numbers. */
    final StringList strings = new StringList();

    private final Account account;

    /** The hash slots: the high half of a string's hash, and one more than its number; or zero. */
    private long[] slots = {};

    private long chargedBytes;

    /** For the dictionary of the latest vectors, each entry's number here, or -1 if it has not been looked up. */
    private int[] numberOfEntry = {};

    /** The shared dictionary that {@link #numberOfEntry} stays valid for, or null. */
    private @Nullable StringList dictionary;

    StringTable(Account account) {
        this.account = account;
        reserve(1);
        int _ = find(new byte[0], 0, 0);
    }

    /** Puts the numbers of the listed rows of a vector in every {@code stride}th word from {@code at} on; 0 for a null. */
    @SuppressWarnings("ReferenceEquality") // A dictionary is known by its identity.
    void findAll(Vector values, int[] rows, int count, long[] numbers, int at, int stride) {
        reserve(count);
        boolean usesEntries = values.type.isString() && (values.isShared() || values.strings.size() < count);
        if (usesEntries && dictionary != values.strings) {
            numberOfEntry = account.grow(numberOfEntry, values.strings.size());
            Arrays.fill(numberOfEntry, 0, values.strings.size(), -1);
            dictionary = values.isShared() ? values.strings : null;
        }
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int number = values.isNull(row) ? 0 : usesEntries ? numberOfEntry[(int) values.words[row]] : -1;
            if (number < 0) {
                number = find(values, row);
                if (usesEntries) {
                    numberOfEntry[(int) values.words[row]] = number;
                }
            }
            numbers[at + i * stride] = number;
        }
        account.add(strings.heapBytes() - chargedBytes);
        chargedBytes = strings.heapBytes();
    }

    private int find(Vector values, int row) {
        if (values.type.isString()) {
            return find(values.strings.array(), values.start(row), values.end(row));
        }
        byte[] bytes = values.unscaled(row).toByteArray();
        return find(bytes, 0, bytes.length);
    }

    private int find(byte[] array, int from, int to) {
        long hash = Keys.hash(array, from, to) << 32;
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
