package io.colom.compaction;

import java.util.Arrays;

/**
 * Which versions of a key a flush or a compaction must keep for readers.
 *
 * <p>Snapshots cut history into stripes, each ending at one of them, and the last at the present. No reader can tell
 * two moments of one stripe apart, so a write hides for good whatever it overwrites in its own stripe.
 */
public final class KeepPolicy {
    final boolean bottommost;
    final CleanupRules cleanup;
    private final long[] snapshots;

    /**
     * Takes the snapshots that were open after the compaction's inputs were chosen. Later ones see all of the inputs.
     *
     * @param snapshots their sequence numbers, ascending and distinct
     * @param bottommost whether nothing older than the inputs exists in their key range
     */
    public KeepPolicy(long[] snapshots, boolean bottommost, CleanupRules cleanup) {
        this.snapshots = snapshots;
        this.bottommost = bottommost;
        this.cleanup = cleanup;
    }

    /** A policy with no cleanup: nothing expires, and no entry is folded or filtered. */
    public KeepPolicy(long[] snapshots, boolean bottommost) {
        this(snapshots, bottommost, CleanupRules.NONE);
    }

    /** The last sequence number of the stripe that holds {@code sequence}. */
    long stripeEnd(long sequence) {
        if (snapshots.length == 0) {
            return Long.MAX_VALUE;
        }
        int found = Arrays.binarySearch(snapshots, sequence);
        int stripe = found < 0 ? -found - 1 : found;
        return stripe < snapshots.length ? snapshots[stripe] : Long.MAX_VALUE;
    }

    /**
     * The sequence number up to which every reader sees a write and nothing older lies beneath it. Up to there, a
     * tombstone can be dropped and a put's sequence number zeroed.
     */
    long settledUpTo() {
        return bottommost ? stripeEnd(0) : 0;
    }

    /** The last sequence number of the stripe before the one that holds {@code sequence}, or zero if there is none. */
    long snapshotBefore(long sequence) {
        int found = Arrays.binarySearch(snapshots, sequence);
        int stripe = found < 0 ? -found - 1 : found;
        return stripe == 0 ? 0 : snapshots[stripe - 1];
    }
}
