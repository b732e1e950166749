package io.colom.memtable;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.util.function.UnaryOperator;

/**
 * A hash table from key to node, so that gets and overwrites cost a cache miss or two and not a walk down the list.
 *
 * <p>One thread adds; any may read. A slot holds 32 bits of hash and a node, and is written once. The table grows by
 * copying: a reader still on the old one lacks only writes that began after its read did. So an old table stays
 * until the memtable is freed.
 */
final class NodeIndex {
    private static final VarHandle SLOT = ValueLayout.JAVA_LONG.varHandle();
    private static final int FIRST_SLOTS = 64;

    private final SkipList list;
    private final Slabs slabs;
    private volatile MemorySegment slots;
    private int size;

    NodeIndex(SkipList list, Slabs slabs) {
        this.list = list;
        this.slabs = slabs;
        slots = slabs.allocateWhole(FIRST_SLOTS * Long.BYTES);
    }

    int size() {
        return size;
    }

    /** The most nodes that the table holds before it grows. */
    long capacity() {
        return slots.byteSize() / Long.BYTES / 4 * 3;
    }

    /** The node of {@code key[from, to)}, or zero. */
    int find(int keyspace, byte[] key, int from, int to, long hash) {
        MemorySegment table = slots;
        int tag = tag(keyspace, hash);
        for (long at = home(tag, table); ; at = after(at, table)) {
            long slot = (long) SLOT.getAcquire(table, at);
            if (slot == 0 || (tagOf(slot) == tag && list.compare((int) slot, keyspace, key, from, to) == 0)) {
                return (int) slot;
            }
        }
    }

    void add(int keyspace, long hash, int node) {
        MemorySegment table = slots;
        place(table, ((long) tag(keyspace, hash) << Integer.SIZE) | Integer.toUnsignedLong(node));
        if (++size > capacity()) {
            MemorySegment grown = slabs.allocateWhole(2 * table.byteSize());
            for (long at = 0; at < table.byteSize(); at += Long.BYTES) {
                long slot = table.get(ValueLayout.JAVA_LONG, at);
                if (slot != 0) {
                    place(grown, slot);
                }
            }
            slots = grown;
        }
    }

    /** Replaces the table with the copy that {@code move} gives. Call it only after the last node has been added. */
    void relocate(UnaryOperator<MemorySegment> move) {
        slots = move.apply(slots);
    }

    private static void place(MemorySegment table, long slot) {
        long at = home(tagOf(slot), table);
        while (table.get(ValueLayout.JAVA_LONG, at) != 0) {
            at = after(at, table);
        }
        SLOT.setRelease(table, at, slot);
    }

    private static long after(long at, MemorySegment table) {
        return (at + Long.BYTES) & (table.byteSize() - 1);
    }

    private static int tag(int keyspace, long hash) {
        return (int) hash + keyspace * 0x9E3779B9;
    }

    private static int tagOf(long slot) {
        return (int) (slot >>> Integer.SIZE);
    }

    /**
     * The offset of the slot at which a search begins. It comes from the tag's high bits, so that growing fills the new
     * table in order.
     */
    private static long home(int tag, MemorySegment table) {
        return ((Integer.toUnsignedLong(tag) * (table.byteSize() / Long.BYTES)) >>> Integer.SIZE) * Long.BYTES;
    }
}
