package io.colom;

import io.colom.engine.read.SizeEstimator;

/**
 * About how much a range holds. Immutable. A key that has been overwritten, and one under a range deletion or expired,
 * may count until merges have removed it.
 */
public final class Estimate {
    private final SizeEstimator.Size size;

    Estimate(SizeEstimator.Size size) {
        this.size = size;
    }

    /** The number of keys or rows. */
    public long entries() {
        return size.entries();
    }

    /** What they take on disk and, if they have not been flushed, in memory. */
    public long bytes() {
        return size.bytes();
    }

    @Override
    public String toString() {
        return "about " + entries() + " entries in " + bytes() + " bytes";
    }
}
