package io.colom.run;

/** The range deletions (range tombstones) of a memtable, a file or a run. */
public interface DeletedRanges {
    /** The number of range deletions. */
    int count();

    default boolean deletesNothing() {
        return count() == 0;
    }

    /**
     * Returns a fragment that holds {@code key}, with the sequence number of the newest range deletion over it that a
     * reader at {@code snapshot} sees. That answer holds for every key of the fragment, and may hold beyond it too.
     */
    Fragment fragmentAt(byte[] key, long snapshot);
}
