package io.colom.run;

/**
 * Moves among sorted keys, and from the newest version of each to its older ones. For one thread.
 *
 * <p>A move to a key lands on its newest version and returns true, or finds no key and returns false; after that only
 * {@link #seek}, {@link #seekBefore} and {@link #close} may be called. A failed read throws.
 */
public abstract class EntryCursor implements Value, AutoCloseable {
    /** The entry that the cursor stands on. */
    public final Entry entry = new Entry();

    /** Moves to the least key that is at least {@code bound}. */
    public abstract boolean seek(byte[] bound);

    /** Moves to the greatest key that is less than {@code bound}. */
    public abstract boolean seekBefore(byte[] bound);

    public abstract boolean nextKey();

    public abstract boolean previousKey();

    /** Moves to the next older version of the same key; if there is none, stays and returns false. */
    public abstract boolean olderVersion();

    /**
     * Moves on to the newest version of the same key that a reader at {@code snapshot} sees, unless the cursor is
     * already there or past it. If there is none, returns false and stands on some version of the key.
     */
    public boolean seekVersion(long snapshot) {
        while (entry.sequence > snapshot) {
            if (!olderVersion()) {
                return false;
            }
        }
        return true;
    }

    /** Releases the files that the cursor opened, if any. */
    @Override
    public void close() {}
}
