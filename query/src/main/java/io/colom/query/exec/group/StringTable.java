package io.colom.query.exec.group;

import io.colom.query.memory.Account;
import io.colom.query.value.Vector;
import io.colom.records.Keys;
import java.math.BigInteger;
import java.util.Arrays;

/** A hash table, with open addressing, that numbers distinct byte strings from zero as they are first seen. */
final class StringTable {
    private final Account account;
    private byte[] data = {};

    /** Where each string begins, and then where the last ends. */
    private int[] starts = new int[1];

    private int[] hashes = {};

    /** The hash slots: one more than a string's number, or zero if empty. */
    private int[] slots = {};

    private int size;

    StringTable(Account account) {
        this.account = account;
    }

    int find(byte[] array, int from, int to) {
        if (2L * size >= slots.length) {
            rehash();
        }
        int hash = (int) Keys.hash(array, from, to);
        int mask = slots.length - 1;
        int slot = hash & mask;
        for (; slots[slot] != 0; slot = (slot + 1) & mask) {
            int id = slots[slot] - 1;
            if (hashes[id] == hash && Arrays.equals(data, starts[id], starts[id + 1], array, from, to)) {
                return id;
            }
        }
        data = account.grow(data, (long) starts[size] + (to - from));
        starts = account.grow(starts, size + 2L);
        hashes = account.grow(hashes, size + 1L);
        System.arraycopy(array, from, data, starts[size], to - from);
        starts[size + 1] = starts[size] + (to - from);
        hashes[size] = hash;
        slots[slot] = ++size;
        return size - 1;
    }

    private void rehash() {
        slots = account.replace(slots, Math.max(16, 2L * slots.length));
        int mask = slots.length - 1;
        for (int id = 0; id < size; id++) {
            int slot = hashes[id] & mask;
            while (slots[slot] != 0) {
                slot = (slot + 1) & mask;
            }
            slots[slot] = id + 1;
        }
    }

    void read(int id, Vector out, int row) {
        if (out.type.isString()) {
            out.setString(row, data, starts[id], starts[id + 1]);
        } else {
            out.setUnscaled(row, new BigInteger(data, starts[id], starts[id + 1] - starts[id]));
        }
    }
}
