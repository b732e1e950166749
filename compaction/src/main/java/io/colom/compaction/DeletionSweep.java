package io.colom.compaction;

import io.colom.records.Keys;
import io.colom.run.DeletedRanges;
import io.colom.run.Entry;
import io.colom.run.Fragment;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Carries the range deletions of a compaction's inputs to its output, in key order and in step with the entries. For
 * one thread. A <em>stretch</em> is a range of keys that the same range deletions cover. The sweep goes from one to the
 * next, and holds only the deletions of the current stretch: the newest of each {@linkplain KeepPolicy stripe}.
 */
final class DeletionSweep {
    private final List<? extends DeletedRanges> inputs;
    private final KeepPolicy keep;
    private final RunOutput output;

    /** The sequence numbers of the current stretch's deletions, descending. */
    private final List<Long> sequences = new ArrayList<>();

    private byte[] end;
    private boolean ended;

    DeletionSweep(List<? extends DeletedRanges> inputs, KeepPolicy keep, RunOutput output) {
        this.inputs = inputs.stream().filter(input -> !input.deletesNothing()).toList();
        this.keep = keep;
        this.output = output;
        ended = this.inputs.isEmpty();
        end = ended ? Keys.END : Keys.START;
    }

    /** Whether another stretch follows the current one. */
    boolean hasNext() {
        return !ended;
    }

    boolean endsBefore(Entry entry) {
        return !ended && entry.compareKey(end) >= 0;
    }

    /** Moves to the next stretch, and tells the output. All entries of the stretches before must have been written. */
    void next() throws IOException {
        byte[] start = end;
        end = Keys.END;
        sequences.clear();
        int kept = 0;
        for (long newest = look(start, Long.MAX_VALUE);
                newest != Fragment.NOT_DELETED;
                newest = look(start, keep.snapshotBefore(newest))) {
            sequences.add(newest);
            kept += newest > keep.settledUpTo() ? 1 : 0;
        }
        ended = Keys.isEnd(end);
        output.deleteFrom(start, sequences.subList(0, kept));
    }

    /**
     * The sequence number of the newest range deletion that covers a key at a snapshot. Also ends the current stretch
     * where that answer may change.
     */
    private long look(byte[] key, long snapshot) {
        long newest = Fragment.NOT_DELETED;
        for (int i = 0; snapshot > 0 && i < inputs.size(); i++) {
            Fragment fragment = inputs.get(i).fragmentAt(key, snapshot);
            newest = Math.max(newest, fragment.sequence);
            end = Keys.min(end, fragment.end);
        }
        return newest;
    }

    /** Whether no range deletion covers any key from the current one up to and including {@code key}. */
    boolean isClearThrough(byte[] key) {
        return sequences.isEmpty() && Keys.compare(key, end) < 0;
    }

    /** The sequence number of the current stretch's newest range deletion up to {@code stripeEnd}, or zero. */
    long newestUpTo(long stripeEnd) {
        for (int i = 0; i < sequences.size(); i++) {
            if (sequences.get(i) <= stripeEnd) {
                return sequences.get(i);
            }
        }
        return Fragment.NOT_DELETED;
    }
}
