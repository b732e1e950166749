package io.colom;

import io.colom.engine.Store;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * All keyspaces of a store as they were at one moment. Its own methods read the default keyspace. Thread-safe.
 *
 * <p>It holds no memory or files, but merges keep the versions that it sees until it is closed.
 */
public final class Snapshot implements View, AutoCloseable {
    private final Store store;
    private final long sequence;
    private final AtomicBoolean closed = new AtomicBoolean();
    private final KeyspaceReader reader;

    Snapshot(Store store) {
        this.store = store;
        sequence = store.openSnapshot();
        reader = new KeyspaceReader(store, Store.DEFAULT_KEYSPACE, this);
    }

    /**
     * Another keyspace at this snapshot. One that was created later is empty.
     *
     * @throws IllegalArgumentException if it belongs to another store
     */
    public View of(Keyspace keyspace) {
        checkOpen();
        Arguments.checkOwner(Arguments.checkKeyspace(keyspace).store(), store);
        return new KeyspaceReader(store, keyspace.id(), this);
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return reader.get(key);
    }

    @Override
    public List<byte @Nullable []> getAll(List<byte[]> keys) {
        return reader.getAll(keys);
    }

    @Override
    public Cursor cursor(KeyRange range) {
        return reader.cursor(range);
    }

    /** Releases the snapshot. Cursors that were opened on it stay usable. Closing again does nothing. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            store.closeSnapshot(sequence);
        }
    }

    long sequence() {
        return sequence;
    }

    boolean isClosed() {
        return closed.get();
    }

    void checkOpen() {
        store.checkOpen();
        if (isClosed()) {
            throw new IllegalStateException("the snapshot is closed");
        }
    }
}
