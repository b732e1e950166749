package io.colom.compaction;

import io.colom.run.DeletedRanges.Fragment;
import io.colom.run.DeletedRanges.History;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What a merge must keep for its readers.
 *
 * <p>Snapshots cut history into stripes, each ending at one of them, and the last at the present. No reader can tell
 * two moments of one stripe apart, so a write hides for good whatever it overwrites in its own stripe.
 */
public final class Retention {
    private final long[] snapshots;
    private final boolean bottommost;

    /**
     * Takes the snapshots that were open after the merge's inputs were chosen. Later ones see all of the inputs.
     *
     * @param snapshots their sequence numbers, ascending and distinct
     * @param bottommost whether nothing older than the inputs exists in their key range
     */
    public Retention(long[] snapshots, boolean bottommost) {
        this.snapshots = snapshots;
        this.bottommost = bottommost;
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

    /** The range deletions that must stay: in each fragment the newest of each stripe, unless it has done its work. */
    List<Fragment> keep(List<Fragment> fragments) {
        List<Fragment> kept = new ArrayList<>();
        for (Fragment fragment : fragments) {
            long[] sequences = fragment.history.sequences();
            History history = History.NONE;
            for (int i = 0; i < sequences.length; i++) {
                boolean newestOfStripe = i + 1 == sequences.length || sequences[i + 1] > stripeEnd(sequences[i]);
                if (newestOfStripe && sequences[i] > settledUpTo()) {
                    history = history.then(sequences[i]);
                }
            }
            if (history != History.NONE) {
                boolean continues = !kept.isEmpty()
                        && Arrays.equals(kept.getLast().end, fragment.start)
                        && Arrays.equals(kept.getLast().history.sequences(), history.sequences());
                kept.add(new Fragment(continues ? kept.removeLast().start : fragment.start, fragment.end, history));
            }
        }
        return kept;
    }
}
