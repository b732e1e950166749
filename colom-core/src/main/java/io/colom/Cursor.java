package io.colom;

import io.colom.engine.RangeCursor;
import io.colom.engine.Store;
import io.colom.run.Keys;

/**
 * Moves through the entries of a key range as they were when it was opened. For one thread at a time.
 *
 * <p>Each move returns whether the cursor now stands on an entry, and none leaves the range. A read that fails throws a
 * {@link ColomException}, and never passes for the end; stepping then throws too, until a seek succeeds.
 */
public final class Cursor implements AutoCloseable {
    private final Store store;
    private final RangeCursor cursor;
    private boolean closed;

    Cursor(Store store, RangeCursor cursor) {
        this.store = store;
        this.cursor = cursor;
    }

    /** Moves to the least key. */
    public boolean first() {
        checkOpen();
        return Failures.call(store, cursor::first);
    }

    /** Moves to the greatest key. */
    public boolean last() {
        checkOpen();
        return Failures.call(store, cursor::last);
    }

    /** Moves to the next key: on a new cursor or before the first key, to the first. Past the last, it stays false. */
    public boolean next() {
        checkOpen();
        try {
            return cursor.next();
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
    }

    /** Moves to the key before: on a new cursor or past the last key, to the last. Before the first, it stays false. */
    public boolean previous() {
        checkOpen();
        try {
            return cursor.previous();
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
    }

    /**
     * Moves to the least key that is at least {@code key}; if there is none, past the last.
     *
     * @param key need not exist or lie in the range
     */
    public boolean seek(byte[] key) {
        checkOpen();
        Arguments.checkKey(key);
        try {
            return cursor.seek(key);
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
    }

    /**
     * Moves to the greatest key that is at most {@code key}; if there is none, before the first.
     *
     * @param key need not exist or lie in the range
     */
    public boolean seekFloor(byte[] key) {
        checkOpen();
        byte[] bound = Keys.successor(Arguments.checkKey(key), key.length);
        return Failures.call(store, () -> cursor.seekBefore(bound));
    }

    /**
     * The current entry's key, in a new array.
     *
     * @throws IllegalStateException if the cursor does not stand on an entry
     */
    public byte[] key() {
        checkOpen();
        try {
            return cursor.key();
        } catch (RuntimeException e) {
            throw Failures.translate(store, e);
        }
    }

    /**
     * The current entry's value, in a new array.
     *
     * @throws IllegalStateException if the cursor does not stand on an entry
     */
    public byte[] value() {
        checkOpen();
        try {
            return cursor.value();
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
    }

    /** Lets go of the memtables and files that the cursor reads. Closing again does nothing. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            cursor.close();
        }
    }

    private void checkOpen() {
        store.checkOpen();
        if (closed) {
            throw new IllegalStateException("the cursor is closed");
        }
    }
}
