package io.colom.memtable;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Lists of sequence numbers, newest first, that can be searched in logarithmic time. They lie in slabs. One thread
 * adds; any may read an entry whose address has been published to it.
 *
 * <p>An entry never changes, so lists can share their tails. Besides the next older entry, each points to one far back,
 * at distances that follow the skew-binary numbers: 1, 1, 3, 1, 1, 3, 7 and so on.
 *
 * <pre>
 * sequence (8) | far entry's sequence (8) | older entry (4) | far entry (4) | length of its list (4) | payload (4)
 * </pre>
 */
final class History {
    /** The list with no entries. */
    static final int EMPTY = 0;

    private static final int FAR_SEQUENCE = 8;
    private static final int OLDER = 16;
    private static final int FAR = 20;
    private static final int LENGTH = 24;
    private static final int PAYLOAD = 28;
    private static final int ENTRY_BYTES = 32;

    private final Slabs slabs;
    private final Slabs.Allocator entries;

    History(Slabs slabs) {
        this.slabs = slabs;
        entries = slabs.new Allocator(32);
    }

    /** Returns a new list that has a greater sequence number in front of the list {@code older}. */
    int push(int older, long sequence, int payload) {
        int far = field(older, FAR);
        int farther = field(far, FAR);
        boolean evenHops = field(older, LENGTH) - field(far, LENGTH) == field(far, LENGTH) - field(farther, LENGTH);
        int entry = entries.allocate(ENTRY_BYTES);
        MemorySegment slab = slabs.slab(entry);
        long offset = Slabs.offset(entry);
        slab.set(ValueLayout.JAVA_LONG, offset, sequence);
        slab.set(ValueLayout.JAVA_LONG, offset + FAR_SEQUENCE, sequence(evenHops ? farther : older));
        slab.set(ValueLayout.JAVA_INT, offset + OLDER, older);
        slab.set(ValueLayout.JAVA_INT, offset + FAR, evenHops ? farther : older);
        slab.set(ValueLayout.JAVA_INT, offset + LENGTH, field(older, LENGTH) + 1);
        slab.set(ValueLayout.JAVA_INT, offset + PAYLOAD, payload);
        return entry;
    }

    /** The greatest sequence number of a list that is at most {@code snapshot}, or zero. */
    long newestUpTo(int list, long snapshot) {
        int hidden = oldestAfter(list, snapshot);
        return sequence(hidden == EMPTY ? list : field(hidden, OLDER));
    }

    /** The oldest entry of a list whose sequence number exceeds {@code snapshot}, or {@link #EMPTY}. */
    int oldestAfter(int list, long snapshot) {
        int found = EMPTY;
        for (int entry = list; sequence(entry) > snapshot; entry = hop(entry, snapshot)) {
            found = entry;
        }
        return found;
    }

    /**
     * Takes one step of a search: to the far entry if that exceeds {@code snapshot} too, and otherwise to the next
     * older one.
     */
    int hop(int entry, long snapshot) {
        MemorySegment slab = slabs.slab(entry);
        long offset = Slabs.offset(entry);
        boolean far = slab.get(ValueLayout.JAVA_LONG, offset + FAR_SEQUENCE) > snapshot;
        return slab.get(ValueLayout.JAVA_INT, offset + (far ? FAR : OLDER));
    }

    int payload(int entry) {
        return field(entry, PAYLOAD);
    }

    private long sequence(int entry) {
        return entry == EMPTY ? 0 : slabs.slab(entry).get(ValueLayout.JAVA_LONG, Slabs.offset(entry));
    }

    private int field(int entry, int field) {
        return entry == EMPTY ? 0 : slabs.slab(entry).get(ValueLayout.JAVA_INT, Slabs.offset(entry) + field);
    }
}
