package io.colom.engine.read;

import io.colom.engine.base.StoreFailure;
import io.colom.records.Keys;

/** Where a {@link KeyCursor} stands, and how it came there. */
public enum CursorState {
    NEW,
    BEFORE_FIRST,
    FORWARDS,
    BACKWARDS,
    AFTER_LAST,
    /** A move threw, so the cursor must seek again. Stepping on could pass for the end, or skip keys. */
    LOST;

    public static CursorState after(boolean found, boolean forwards) {
        if (found) {
            return forwards ? FORWARDS : BACKWARDS;
        }
        return forwards ? AFTER_LAST : BEFORE_FIRST;
    }

    public void checkOnEntry() {
        if (this != FORWARDS && this != BACKWARDS) {
            throw this == LOST
                    ? new StoreFailure("the cursor lost its place when a read failed; seek to go on", null)
                    : new IllegalStateException("the cursor does not stand on an entry");
        }
    }

    /** Steps a cursor whose last move was not in this direction. Returns whether it then stands on an entry. */
    public boolean turn(KeyCursor cursor, boolean forwards) {
        if (this == (forwards ? AFTER_LAST : BEFORE_FIRST)) {
            return false;
        }
        if (this == NEW || this == AFTER_LAST || this == BEFORE_FIRST) {
            return forwards ? cursor.first() : cursor.last();
        }
        byte[] key = cursor.key();
        return forwards ? cursor.seek(Keys.successor(key, key.length)) : cursor.seekBefore(key);
    }
}
