package io.colom.run;

import io.colom.records.Keys;
import java.util.Arrays;

/**
 * One version of a key, without its value. A cursor owns one and overwrites it as it moves, so that moving allocates
 * nothing; all others only read it.
 */
public final class Entry {

    /** In a file, the flag that says the next entry has the same key. */
    public static final int HAS_OLDER = 4;

    /** In a file, the flag that says the entry before has the same key. */
    public static final int HAS_NEWER = 8;

    /** In a file, the flag that says the value lies in a value file, and the entry holds a reference to it. */
    public static final int SEPARATED = 0x40;

    /** The expiry of an entry that has none. */
    public static final long NEVER = 0;

    public static final int MAX_VALUE_BYTES = 256 << 20;

    /** The key is the first {@link #keyLength} bytes. */
    public byte[] key = Keys.START;

    public int keyLength;

    /** The number of the write, counted from one; or zero, once every reader sees it and nothing is older. */
    public long sequence;

    /** The code of the entry's {@link EntryKind}, and its flags. */
    public int tag;

    /** When the entry ceases to exist, in milliseconds since 1970. */
    public long expiry;

    public EntryKind kind() {
        return EntryKind.ofTag(tag);
    }

    /**
     * Sets {@link #key} to a buffer. That is usually the same one, and skipping the store skips the garbage collector's
     * write barrier.
     */
    @SuppressWarnings("ReferenceEquality")
    public void useKeyBuffer(byte[] buffer) {
        if (key != buffer) {
            key = buffer;
        }
    }

    public byte[] copyKey() {
        return Arrays.copyOf(key, keyLength);
    }

    public int compareKey(byte[] other) {
        return Keys.compare(key, keyLength, other, other.length);
    }

    public int compareKey(Entry other) {
        return Keys.compare(key, keyLength, other.key, other.keyLength);
    }
}
