package io.colom.run;

import io.colom.records.Keys;

/**
 * A range of keys, from {@code start} up to {@code end}, and the sequence number of a range tombstone over them all.
 * Immutable.
 */
public final class Fragment {
    /** The sequence number of a fragment that nothing deletes. */
    public static final long NOT_DELETED = 0;

    /** A fragment that holds no key. */
    public static final Fragment NONE = new Fragment(Keys.START, Keys.START, NOT_DELETED);

    /** A fragment that holds every key, and deletes none. */
    static final Fragment UNTOUCHED = new Fragment(Keys.START, Keys.END, NOT_DELETED);

    public final byte[] start;
    public final byte[] end;

    /** The range tombstone's sequence number, or {@link #NOT_DELETED}. It hides the entries that have a lesser one. */
    public final long sequence;

    public Fragment(byte[] start, byte[] end, long sequence) {
        this.start = start;
        this.end = end;
        this.sequence = sequence;
    }

    public boolean contains(Entry entry) {
        return entry.compareKey(end) < 0 && entry.compareKey(start) >= 0;
    }

    /** The part of this fragment that lies within a range, which it must overlap. */
    public Fragment within(byte[] from, byte[] to) {
        return new Fragment(Keys.max(start, from), Keys.min(end, to), sequence);
    }
}
