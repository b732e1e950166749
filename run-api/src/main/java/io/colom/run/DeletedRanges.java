package io.colom.run;

/** The range deletions of a memtable, a file or a run. */
public interface DeletedRanges {
    boolean deletesNothing();

    /** How many there are. */
    int count();

    /** A fragment that holds {@code key}, with the newest deletion of it that a reader at {@code snapshot} sees. */
    Fragment fragmentAt(byte[] key, long snapshot);
}
