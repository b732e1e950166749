package io.colom;

import io.colom.engine.read.KeyCursor;
import io.colom.engine.state.Handles;
import io.colom.engine.store.Store;
import io.colom.records.Keys;
import io.colom.run.Entry;
import java.lang.ref.Reference;

/**
 * Moves through the entries of a key range as they were when it was opened. For one thread at a time.
 *
 * <p>Each move returns whether the cursor now stands on an entry, and none leaves the range. A read that fails throws a
 * {@link ColomException}, and never passes for the end; stepping then throws too, until a seek succeeds.
 *
 * <p>A value is not read until it is asked for, so a pass over the keys alone never touches VEST's column of values.
 */
public final class Cursor implements AutoCloseable {
    private final Store store;
    private final KeyCursor cursor;
    private final Handles.Handle handle;
    private boolean closed;

    Cursor(Store store, KeyCursor cursor) {
        this.store = store;
        this.cursor = cursor;
        handle = store.handles().openCursor(cursor.version(), cursor::close);
        handle.tieTo(this);
    }

    /** Moves to the least key. */
    public boolean first() {
        try {
            enter();
            return cursor.first();
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        } finally {
            exit();
        }
    }

    /** Moves to the greatest key. */
    public boolean last() {
        try {
            enter();
            return cursor.last();
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        } finally {
            exit();
        }
    }

    /** Moves to the next key: on a new cursor or before the first key, to the first. Past the last, it stays false. */
    public boolean next() {
        try {
            enter();
            return cursor.next();
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        } finally {
            exit();
        }
    }

    /** Moves to the key before: on a new cursor or past the last key, to the last. Before the first, it stays false. */
    public boolean previous() {
        try {
            enter();
            return cursor.previous();
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        } finally {
            exit();
        }
    }

    /**
     * Moves to the least key that is at least {@code key}; if there is none, past the last.
     *
     * @param key need not exist or lie in the range
     */
    public boolean seek(byte[] key) {
        try {
            enter();
            return cursor.seek(Arguments.checkKey(key));
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        } finally {
            exit();
        }
    }

    /**
     * Moves to the greatest key that is at most {@code key}; if there is none, before the first.
     *
     * @param key need not exist or lie in the range
     */
    public boolean seekFloor(byte[] key) {
        try {
            enter();
            return cursor.seekBefore(Keys.successor(Arguments.checkKey(key), key.length));
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        } finally {
            exit();
        }
    }

    /**
     * The current entry's key, in a new array.
     *
     * @throws IllegalStateException if the cursor does not stand on an entry
     */
    public byte[] key() {
        try {
            enter();
            return cursor.key();
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        } finally {
            exit();
        }
    }

    /**
     * The current entry's value, in a new array.
     *
     * @throws IllegalStateException if the cursor does not stand on an entry
     */
    public byte[] value() {
        try {
            enter();
            return cursor.value();
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        } finally {
            exit();
        }
    }

    /**
     * The current entry's key, copied into the caller's buffer from an offset on. If it does not fit, nothing is.
     *
     * @return the key's length, whether or not it fits
     * @throws IllegalStateException if the cursor does not stand on an entry
     */
    public int key(byte[] buffer, int offset) {
        try {
            enter();
            Arguments.checkBuffer(buffer, offset);
            Entry entry = cursor.entry();
            if (entry.keyLength <= buffer.length - offset) {
                System.arraycopy(entry.key, 0, buffer, offset, entry.keyLength);
            }
            return entry.keyLength;
        } catch (RuntimeException e) {
            throw Failures.translate(store, e);
        } finally {
            exit();
        }
    }

    /**
     * The current entry's value, copied into the caller's buffer from an offset on. If it does not fit, nothing is.
     *
     * @return the value's length, whether or not it fits
     * @throws IllegalStateException if the cursor does not stand on an entry
     */
    public int value(byte[] buffer, int offset) {
        try {
            enter();
            Arguments.checkBuffer(buffer, offset);
            return cursor.stored().copyIfItFits(buffer, offset);
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        } finally {
            exit();
        }
    }

    /** Lets go of the memtables and files that the cursor reads. Closing again does nothing. */
    @Override
    public void close() {
        try {
            if (!closed) {
                closed = true;
                handle.close();
                cursor.close();
            }
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    @SuppressWarnings("ReachabilityFenceUsage") // Each move calls this in its finally block.
    private void exit() {
        handle.exit();
        Reference.reachabilityFence(this);
    }

    private void enter() {
        handle.enter();
        store.checkOpen();
        if (closed) {
            throw new IllegalStateException("the cursor is closed");
        }
    }
}
