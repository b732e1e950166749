package io.colom.run;

import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;

/**
 * Which store wrote a run file, and when in that store's history. A manifest with a lower revision is older than the
 * file, and so has no right to call it garbage.
 *
 * @param revision a revision that the store's manifest had reached on disk before the file was begun
 */
public record Origin(long storeId, long revision) {
    /** The origin of a file of version 1, or of one that was written outside a store. */
    public static final Origin UNKNOWN = new Origin(0, 0);

    public boolean isKnown() {
        return !equals(UNKNOWN);
    }

    public void encode(ByteSink out) {
        out.putLong(storeId).putVarint(revision);
    }

    public static Origin decode(ByteScanner in) {
        return new Origin(in.getLong(), in.getVarint());
    }
}
