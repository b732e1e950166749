package io.colom.engine.read;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.run.EntryKind;

/** The rule, shared by all reads, by which the newest visible version of a key gives it a value or none. */
public final class Visibility {
    private Visibility() {}

    /**
     * Whether a version gives its key a value, leaving expiry aside.
     *
     * @param deletedAt the sequence number of the newest visible range tombstone over the key, or zero
     */
    public static boolean isLive(EntryKind kind, long sequence, long deletedAt) {
        return switch (kind) {
            case PUT, MERGE -> sequence >= deletedAt;
            case DELETE -> false;
            case DELETE_RANGE -> throw new MalformedDataException("an entry has the wrong tag");
        };
    }
}
