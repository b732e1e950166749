package io.colom.engine;

import io.colom.run.Entry;

/** The rule, shared by all reads, by which the newest visible version of a key gives it a value or none. */
public final class Visibility {
    private Visibility() {}

    /** Takes the sequence number of the newest visible range deletion over the key, or zero. Expiry is left out. */
    public static boolean isLive(int kind, long sequence, long deletedAt) {
        return kind != Entry.DELETE && sequence >= deletedAt;
    }
}
