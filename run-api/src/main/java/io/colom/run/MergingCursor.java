package io.colom.run;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks several cursors as one, in either direction. The sources come newest first: of any key, each must hold only
 * versions older than those in the sources before it. So only keys are compared, never sequence numbers.
 *
 * <p>The sources that have a key left stand in a sorted array. That suits the usual case, a long stretch from one big
 * run, with one comparison for each key.
 */
public final class MergingCursor {
    private final EntryCursor[] sources;
    private final Entry[] entries;
    private final int[] order;
    private int live;
    private int direction;

    /** How many sources, at the front of the order, stand on the current key. */
    private int tied;

    /** Which of the {@link #tied} sources has the current version. */
    private int position;

    public MergingCursor(List<? extends EntryCursor> newestFirst) {
        sources = newestFirst.toArray(new EntryCursor[0]);
        entries = new Entry[sources.length];
        for (int i = 0; i < sources.length; i++) {
            entries[i] = sources[i].entry;
        }
        order = new int[sources.length];
    }

    /** The source that has the current version. */
    public EntryCursor current() {
        return sources[order[position]];
    }

    /** The current source's place in the list given. */
    public int currentRank() {
        return order[position];
    }

    /** Whether no other source has the current key. */
    public boolean isAlone() {
        return tied == 1;
    }

    /** The nearest key of any other source, which may be the current key, or null if they are all spent. */
    public @Nullable Entry runnerUp() {
        return live > 1 ? entries[order[1]] : null;
    }

    public boolean seek(byte[] bound) {
        return start(1, bound);
    }

    public boolean seekBefore(byte[] bound) {
        return start(-1, bound);
    }

    /** Moves to the neighbouring key, in the direction of the last seek. */
    public boolean advance() {
        if (tied == 1) {
            EntryCursor front = sources[order[0]];
            if (!step(front)) {
                remove(0);
            } else if (live == 1 || sink(0)) {
                return true;
            }
        } else {
            for (int at = tied - 1; at >= 0; at--) {
                reorder(at, step(sources[order[at]]));
            }
        }
        return settle();
    }

    /** Goes on after the caller has moved the current source forwards, where it stood alone on its key. */
    public boolean resume(boolean currentHasKey) {
        reorder(0, currentHasKey);
        return settle();
    }

    /**
     * Moves every source older than {@code rank} out of a range that the source at {@code rank} has deleted, in the
     * direction of the last seek.
     */
    public boolean skipDeleted(int rank, byte[] start, byte[] end) {
        for (int at = live - 1; at >= 0; at--) {
            EntryCursor source = sources[order[at]];
            if (order[at] > rank && source.entry.compareKey(end) < 0 && source.entry.compareKey(start) >= 0) {
                reorder(at, direction > 0 ? source.seek(end) : source.seekBefore(start));
            }
        }
        return settle();
    }

    /** Moves to the next older version of the current key, in any source; if there is none, stays and returns false. */
    public boolean olderVersion() {
        if (current().olderVersion()) {
            return true;
        }
        if (position + 1 == tied) {
            return false;
        }
        position++;
        return true;
    }

    /** Moves on to the newest version of the current key, in any source, that a reader at {@code snapshot} sees. */
    public boolean seekVersion(long snapshot) {
        while (!current().seekVersion(snapshot)) {
            if (position + 1 == tied) {
                return false;
            }
            position++;
        }
        return true;
    }

    private boolean start(int newDirection, byte[] bound) {
        direction = newDirection;
        live = sources.length;
        for (int rank = live - 1; rank >= 0; rank--) {
            order[rank] = rank;
            reorder(rank, direction > 0 ? sources[rank].seek(bound) : sources[rank].seekBefore(bound));
        }
        return settle();
    }

    private boolean step(EntryCursor source) {
        return direction > 0 ? source.nextKey() : source.previousKey();
    }

    private void reorder(int at, boolean hasKey) {
        if (hasKey) {
            sink(at);
        } else {
            remove(at);
        }
    }

    /** Moves a source back to its place among those after it; true if its key is still before all of theirs. */
    private boolean sink(int from) {
        int rank = order[from];
        Entry entry = entries[rank];
        int at = from;
        int comparison = -1;
        for (; at + 1 < live; at++) {
            int next = order[at + 1];
            comparison = direction * entry.compareKey(entries[next]);
            if (comparison < 0 || (comparison == 0 && rank < next)) {
                break;
            }
            order[at] = next;
        }
        order[at] = rank;
        return at == from && comparison < 0;
    }

    private void remove(int at) {
        System.arraycopy(order, at + 1, order, at, --live - at);
    }

    private boolean settle() {
        position = 0;
        tied = Math.min(1, live);
        while (tied < live && entries[order[0]].compareKey(entries[order[tied]]) == 0) {
            tied++;
        }
        return live > 0;
    }
}
