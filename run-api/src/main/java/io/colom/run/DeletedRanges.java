package io.colom.run;

/** The range deletions of a memtable, a file or a run. */
public interface DeletedRanges {
    /** How many there are. */
    int count();

    default boolean deletesNothing() {
        return count() == 0;
    }

    /**
     * A fragment that holds {@code key}, with the newest deletion of it that a reader at {@code snapshot} sees. That
     * answer holds for every key of the fragment, and may hold beyond it too.
     */
    Fragment fragmentAt(byte[] key, long snapshot);
}
