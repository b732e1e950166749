package io.colom.memtable;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A hash table from key to node, so that gets and overwrites cost a cache miss or two and not a walk down the list.
 *
 * <p>One thread adds; any may read. A slot holds 32 bits of hash and a node, and is written once. The table grows by
 * copying: a reader still on the old one lacks only writes that began after its read did.
 */
final class NodeIndex {
    private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(long[].class);

    private final SkipList list;
    private volatile long[] slots = new long[64];
    private int size;

    NodeIndex(SkipList list) {
        this.list = list;
    }

    int size() {
        return size;
    }

    /** With room for the array that its nodes will be sorted in, at the most that it holds before it grows. */
    long sizeBytes() {
        return ((long) slots.length + slots.length / 4 * 3) * Long.BYTES;
    }

    /** The node of {@code key[from, to)}, or zero. */
    int find(int keyspace, byte[] key, int from, int to, long hash) {
        long[] table = slots;
        int tag = tag(keyspace, hash);
        for (int at = home(tag, table); ; at = (at + 1) & (table.length - 1)) {
            long slot = (long) SLOT.getAcquire(table, at);
            if (slot == 0 || (tagOf(slot) == tag && list.compare((int) slot, keyspace, key, from, to) == 0)) {
                return (int) slot;
            }
        }
    }

    void add(int keyspace, long hash, int node) {
        long[] table = slots;
        place(table, ((long) tag(keyspace, hash) << Integer.SIZE) | Integer.toUnsignedLong(node));
        if (++size > table.length / 4 * 3) {
            long[] grown = new long[2 * table.length];
            for (long slot : table) {
                if (slot != 0) {
                    place(grown, slot);
                }
            }
            slots = grown;
        }
    }

    private static void place(long[] table, long slot) {
        int at = home(tagOf(slot), table);
        while (table[at] != 0) {
            at = (at + 1) & (table.length - 1);
        }
        SLOT.setRelease(table, at, slot);
    }

    private static int tag(int keyspace, long hash) {
        return (int) hash + keyspace * 0x9E3779B9;
    }

    private static int tagOf(long slot) {
        return (int) (slot >>> Integer.SIZE);
    }

    /** The tag's high bits, so that growing fills the new table in order. */
    private static int home(int tag, long[] table) {
        return tag >>> (Integer.numberOfLeadingZeros(table.length) + 1);
    }
}
