package io.colom.compaction;

import java.util.Arrays;

/**
 * What a merge must keep for its readers.
 *
 * <p>Snapshots cut history into stripes, each ending at one of them, and the last at the present. No reader can tell
 * two moments of one stripe apart, so a write hides for good whatever it overwrites in its own stripe.
 */
public final class KeepPolicy {
    final boolean bottommost;
    final CleanupRules cleanup;
    private final long[] snapshots;

    /**
     * Takes the snapshots that were open after the merge's inputs were chosen. Later ones see all of the inputs.
     *
     * @param snapshots their sequence numbers, ascending and distinct
     * @param bottommost whether nothing older than the inputs exists in their key range
     */
    public KeepPolicy(long[] snapshots, boolean bottommost, CleanupRules cleanup) {
        this.snapshots = snapshots;
        this.bottommost = bottommost;
        this.cleanup = cleanup;
    }

    /** The same, for a merge that changes no entry. */
    public KeepPolicy(long[] snapshots, boolean bottommost) {
        this(snapshots, bottommost, CleanupRules.NONE);
    }

    /** The last sequence number of the stripe that holds this one. */
    long stripeEnd(long sequence) {
        if (snapshots.length == 0) {
            return Long.MAX_VALUE;
        }
        int found = Arrays.binarySearch(snapshots, sequence);
        int stripe = found < 0 ? -found - 1 : found;
        return stripe < snapshots.length ? snapshots[stripe] : Long.MAX_VALUE;
    }

    /**
     * Up to this sequence number, every reader sees a write and nothing older lies beneath it: a deletion has done its
     * work, and a put no longer needs its number.
     */
    long settledUpTo() {
        return bottommost ? stripeEnd(0) : 0;
    }

    /** The last sequence number of the stripe before the one that holds this one, or zero if there is none. */
    long snapshotBefore(long sequence) {
        int found = Arrays.binarySearch(snapshots, sequence);
        int stripe = found < 0 ? -found - 1 : found;
        return stripe == 0 ? 0 : snapshots[stripe - 1];
    }
}
