package io.colom.run;

import org.jspecify.annotations.Nullable;

/** The range deletions of a memtable, a file or a run, seen as fragments that tile the whole key space. */
public interface DeletedRanges {
    boolean deletesNothing();

    /** The fragment that holds {@code key}, which may be one that nothing deletes. */
    Fragment fragmentAt(byte[] key);

    /** The sequence numbers of the deletions over a fragment, newest first. Neighbours share their older parts. */
    final class History {
        /** The history of a fragment that was never deleted, and the end of every other. */
        public static final History NONE = new History(0, null);

        private final long sequence;
        private final @Nullable History older;

        private History(long sequence, @Nullable History older) {
            this.sequence = sequence;
            this.older = older;
        }

        /** This history and a deletion that is newer than all in it. */
        public History then(long newer) {
            return new History(newer, this);
        }

        /** The newest deletion that a reader at {@code snapshot} sees, or zero. It hides lesser sequence numbers. */
        public long newestAt(long snapshot) {
            History history = this;
            while (history.older != null && history.sequence > snapshot) {
                history = history.older;
            }
            return history.sequence;
        }

        /** Oldest first. */
        public long[] sequences() {
            int count = 0;
            for (History history = this; history.older != null; history = history.older) {
                count++;
            }
            long[] sequences = new long[count];
            for (History history = this; history.older != null; history = history.older) {
                sequences[--count] = history.sequence;
            }
            return sequences;
        }
    }

    /** Keys from {@code start} up to {@code end}, which all have the same history. */
    final class Fragment {
        public final byte[] start;
        public final byte[] end;
        public final History history;

        public Fragment(byte[] start, byte[] end, History history) {
            this.start = start;
            this.end = end;
            this.history = history;
        }

        public boolean contains(Entry entry) {
            return entry.compareKey(end) < 0 && entry.compareKey(start) >= 0;
        }
    }
}
