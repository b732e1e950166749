package io.colom.memtable;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.util.function.UnaryOperator;

/**
 * A hash table from key to node, so that gets and overwrites cost a cache miss or two and not a walk down the list.
 *
 * <p>One thread adds; any may read. A slot holds 32 bits of hash, the <em>tag</em>, and a node, and is written once.
 * The table grows in small steps, by extendible hashing: a tag's first bits pick a page, and a full page is copied into
 * two. A reader still on the old page lacks only writes that began after its read did. So an old page stays until the
 * memtable is freed.
 */
final class NodeIndex {
    private static final VarHandle SLOT = ValueLayout.JAVA_LONG.varHandle();
    private static final int FIRST_SLOTS = 64;

    /** A smaller page doubles when it is full, and so does one whose tags share {@link #MAX_DEPTH} bits. */
    private static final int PAGE_SLOTS = 4096;

    private static final int MAX_DEPTH = 16;

    private final SkipList list;
    private final Slabs slabs;

    /** The page for each value of a tag's first bits. Neighbours may share one. It is replaced, and never changed. */
    private volatile Page[] directory;

    private int size;
    private long capacity;

    /** The slots of the tags that begin with the same {@code depth} bits. */
    private static final class Page {
        final MemorySegment slots;
        final int depth;
        int size;

        Page(MemorySegment slots, int depth) {
            this.slots = slots;
            this.depth = depth;
        }

        long capacity() {
            return slots.byteSize() / Long.BYTES / 4 * 3;
        }

        /** The offset at which a search begins. It comes from the tag's next bits, so that copying goes in order. */
        long home(int tag) {
            return scale(tag << depth, slots.byteSize() / Long.BYTES) * Long.BYTES;
        }

        long after(long at) {
            return (at + Long.BYTES) & (slots.byteSize() - 1);
        }

        void place(long slot) {
            long at = home(tagOf(slot));
            while (slots.get(ValueLayout.JAVA_LONG, at) != 0) {
                at = after(at);
            }
            SLOT.setRelease(slots, at, slot);
            size++;
        }
    }

    NodeIndex(SkipList list, Slabs slabs) {
        this.list = list;
        this.slabs = slabs;
        directory = new Page[] {newPage(FIRST_SLOTS * Long.BYTES, 0)};
    }

    private Page newPage(long bytes, int depth) {
        Page page = new Page(slabs.allocateWhole(bytes), depth);
        capacity += page.capacity();
        return page;
    }

    int size() {
        return size;
    }

    /** The most nodes that the table holds before it grows. */
    long capacity() {
        return capacity;
    }

    /** The node of {@code key[from, to)}, or zero. */
    int find(int keyspace, byte[] key, int from, int to, long hash) {
        int tag = tag(keyspace, hash);
        Page page = pageOf(tag);
        for (long at = page.home(tag); ; at = page.after(at)) {
            long slot = (long) SLOT.getAcquire(page.slots, at);
            if (slot == 0 || (tagOf(slot) == tag && list.compare((int) slot, keyspace, key, from, to) == 0)) {
                return (int) slot;
            }
        }
    }

    void add(int keyspace, long hash, int node) {
        int tag = tag(keyspace, hash);
        Page page = pageOf(tag);
        page.place(((long) tag << Integer.SIZE) | Integer.toUnsignedLong(node));
        size++;
        if (page.size > page.capacity()) {
            grow(page);
        }
    }

    private Page pageOf(int tag) {
        Page[] pages = directory;
        return pages[(int) scale(tag, pages.length)];
    }

    private void grow(Page full) {
        long bytes = full.slots.byteSize();
        boolean splits = bytes == PAGE_SLOTS * Long.BYTES && full.depth < MAX_DEPTH;
        Page low = splits ? newPage(bytes, full.depth + 1) : newPage(2 * bytes, full.depth);
        Page high = splits ? newPage(bytes, full.depth + 1) : low;
        for (long at = 0; at < bytes; at += Long.BYTES) {
            long slot = full.slots.get(ValueLayout.JAVA_LONG, at);
            if (slot != 0) {
                (tagOf(slot) << full.depth < 0 ? high : low).place(slot);
            }
        }
        Page[] old = directory;
        Page[] pages = new Page[Math.max(old.length, 1 << low.depth)];
        int copies = pages.length / old.length;
        for (int i = 0; i < pages.length; i++) {
            Page page = old[i / copies];
            pages[i] = !page.equals(full) ? page : (i & (pages.length >> low.depth)) == 0 ? low : high;
        }
        directory = pages;
        capacity -= full.capacity();
    }

    /** Replaces each page with the copy that {@code move} gives. Call it only after the last node has been added. */
    void relocate(UnaryOperator<MemorySegment> move) {
        Page[] old = directory;
        Page[] moved = new Page[old.length];
        for (int i = 0; i < old.length; i++) {
            moved[i] = i > 0 && old[i].equals(old[i - 1])
                    ? moved[i - 1]
                    : new Page(move.apply(old[i].slots), old[i].depth);
        }
        directory = moved;
    }

    /** Maps the high bits of a tag to a number below {@code count}. */
    private static long scale(int tag, long count) {
        return (Integer.toUnsignedLong(tag) * count) >>> Integer.SIZE;
    }

    private static int tag(int keyspace, long hash) {
        return (int) hash + keyspace * 0x9E3779B9;
    }

    private static int tagOf(long slot) {
        return (int) (slot >>> Integer.SIZE);
    }
}
