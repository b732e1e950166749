package io.colom.query.exec.group;

import io.colom.query.memory.Account;

/**
 * Grows the slots of a hash table. A slot has the high half of a hash, whose low bits say where it belongs, or is zero.
 */
final class Slots {
    private Slots() {}

    /** Returns slots with room for some entries in all: these, or larger ones with the same entries. */
    static long[] reserve(long[] slots, long entries, Account account) {
        if (2 * entries <= slots.length) {
            return slots;
        }
        long[] larger = account.grow(new long[0], Long.highestOneBit(4 * entries - 1));
        int mask = larger.length - 1;
        for (long entry : slots) {
            if (entry != 0) {
                int slot = (int) (entry >>> 32) & mask;
                while (larger[slot] != 0) {
                    slot = (slot + 1) & mask;
                }
                larger[slot] = entry;
            }
        }
        account.add(-(long) Long.BYTES * slots.length);
        return larger;
    }
}
