package io.colom;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.store.Store;
import io.colom.engine.write.BulkLoader;
import io.colom.engine.write.LoadedRun;
import java.io.IOException;
import java.lang.ref.Reference;
import java.time.Instant;

/**
 * Any number of puts that become part of a keyspace all at once. For one thread at a time.
 *
 * <p>They are written straight to runs, past the log and the merges. Keys may come in any order, but ascending ones are
 * fastest; others are sorted on disk, with one more memtable of the budget and twice their size of free space.
 *
 * @see Keyspace#load
 */
public final class BulkLoad implements AutoCloseable {
    private final Store store;
    private final BulkLoader loader;
    private final LoadedRun.Committing committing;

    BulkLoad(Store store, BulkLoader loader) {
        this(store, loader, runs -> store.writes().commit(runs, () -> {}));
    }

    BulkLoad(Store store, BulkLoader loader, LoadedRun.Committing committing) {
        this.committing = committing;
        this.store = store;
        this.loader = loader;
        loader.handle().tieTo(this);
    }

    /**
     * Adds a put. Of two with one key, the later wins.
     *
     * @throws ColomException if the disk fails, which ends the load and does the store no harm
     */
    public void put(byte[] key, byte[] value) {
        add(key, value, Lifetimes.OF_KEYSPACE);
    }

    /**
     * Adds a put that expires at an instant, as {@link Keyspace#put(byte[], byte[], Instant)} does.
     *
     * @throws ColomException if the disk fails, which ends the load and does the store no harm
     */
    public void put(byte[] key, byte[] value, Instant expiry) {
        add(key, value, Lifetimes.until(expiry));
    }

    private void add(byte[] key, byte[] value, long lifetime) {
        Arguments.checkKey(key);
        Arguments.checkValue(value);
        try {
            loader.put(key, value, lifetime);
        } catch (IOException | RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /**
     * Applies the puts, atomically and durably, as the newest write to the store. This ends the load. Other writers
     * wait for a flush, and for the merge under way.
     *
     * @return how many distinct keys were loaded
     */
    public long commit() {
        try {
            return Failures.call(store, () -> loader.commit(committing));
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /** Ends the load. Unless it was committed, the store is as it was. Closing again does nothing. */
    @Override
    public void close() {
        try {
            loader.close();
        } finally {
            Reference.reachabilityFence(this);
        }
    }
}
