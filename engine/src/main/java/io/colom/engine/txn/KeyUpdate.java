package io.colom.engine.txn;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.base.StoreClock;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.log.Batch;
import io.colom.engine.read.PointReader;
import io.colom.run.Aging;
import io.colom.run.EntryKind;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Replaces one key's value atomically: {@link #read}, then {@link #tryWrite}, until that succeeds. The first try is
 * optimistic, and later ones hold a {@linkplain KeyClaims claim} on the key. For one thread.
 */
public final class KeyUpdate implements AutoCloseable {
    private static final long NO_SNAPSHOT = -1;
    private static final long LEAST_LEASE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /** A claim's lease is {@link #LEAST_LEASE_NANOS} plus this many times as long as the try before it took. */
    private static final int LEASE_IN_TRIES = 4;

    private final WriteCoordinator writes;
    private final int keyspace;
    private final byte[] key;
    private long snapshot = NO_SNAPSHOT;
    private long readAtNanos;
    private long expiry;
    private KeyClaims.@Nullable Claim claim;

    public KeyUpdate(WriteCoordinator writes, int keyspace, byte[] key) {
        this.writes = writes;
        this.keyspace = keyspace;
        this.key = key.clone();
    }

    /** Begins a try, and gives the key's value. */
    public byte @Nullable [] read() {
        if (snapshot != NO_SNAPSHOT) {
            long leaseNanos = LEAST_LEASE_NANOS + LEASE_IN_TRIES * (System.nanoTime() - readAtNanos);
            closeSnapshot();
            if (claim == null || claim.hasEnded()) {
                claim = writes.claims.claim(keyspace, key, leaseNanos);
            }
        }
        readAtNanos = System.nanoTime();
        snapshot = writes.snapshots.open();
        long untilMillis = writes.reads.expiry(snapshot, StoreClock.NOW, keyspace, key);
        byte[] value =
                untilMillis == Lifetimes.ABSENT ? null : writes.reads.get(snapshot, StoreClock.NOW, keyspace, key);
        expiry = value == null ? Lifetimes.ABSENT : untilMillis;
        return value;
    }

    /** Shows a visitor the parts of the value that was read. */
    void visit(PointReader.Visitor visitor) {
        writes.reads.visit(snapshot, keyspace, key, visitor);
    }

    /** The lifetime that keeps the expiry of the value that was read. An absent key gets its keyspace's. */
    public long keptLifetime() {
        return expiry == Lifetimes.ABSENT ? Lifetimes.OF_KEYSPACE : Lifetimes.until(expiry);
    }

    /**
     * Puts a value, or deletes the key if it is null. Returns false, and writes nothing, if the key has been written,
     * or has expired, since the read.
     */
    public boolean tryWrite(byte @Nullable [] value, long lifetime, boolean logged, boolean synced) {
        Batch batch = new Batch();
        if (value == null) {
            batch.add(EntryKind.DELETE, keyspace, key, new byte[0], Lifetimes.OF_KEYSPACE);
        } else {
            batch.add(EntryKind.PUT, keyspace, key, value, lifetime);
        }
        try {
            writes.write(batch, null, this::checkUnchanged, logged, synced);
            return true;
        } catch (StoreFailure.Conflict e) {
            return false;
        }
    }

    private void checkUnchanged() {
        ReadSet read = new ReadSet();
        read.addKey(keyspace, key);
        StoreFailure.Conflict conflict = read.findConflict(writes.reads, snapshot);
        if (conflict != null) {
            throw conflict;
        }
        // Other readers may have seen an expired key absent, so it must not come back.
        boolean expires = expiry != Lifetimes.ABSENT && expiry != Aging.FOREVER;
        if (expires && expiry <= writes.clock.millis()) {
            throw new StoreFailure.Conflict("the key has expired since it was read");
        }
    }

    private void closeSnapshot() {
        if (snapshot != NO_SNAPSHOT) {
            writes.snapshots.close(snapshot);
            snapshot = NO_SNAPSHOT;
        }
    }

    @Override
    public void close() {
        if (claim != null) {
            claim.close();
        }
        closeSnapshot();
    }
}
