package io.colom.engine.txn;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.read.KeyCursor;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.records.Keys;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One try of an optimistic transaction. For one thread. It reads at a snapshot and a time, which its owner holds, and
 * commits only if all that it read is unchanged; so it might as well have run alone at the moment of its commit.
 */
public final class OptimisticTransaction {
    private final WriteCoordinator writes;
    private final ReadPath reads;
    private final long snapshot;
    private final long nowMillis;
    private final Batch batch;
    private final ReadSet readSet = new ReadSet();
    private final Map<Integer, PendingWrites> pendingByKeyspace = new HashMap<>();

    /** How many bytes of the batch have been added to the pending writes. The rest are added only if a read follows. */
    private int indexedBytes;

    /** Begins a try. The owner adds the transaction's writes to {@code batch}. */
    public OptimisticTransaction(WriteCoordinator writes, long snapshot, long nowMillis, Batch batch) {
        this.writes = writes;
        this.snapshot = snapshot;
        this.batch = batch;
        reads = writes.reads;
        this.nowMillis = nowMillis;
    }

    public byte @Nullable [] get(int keyspace, byte[] key) {
        PendingWrites pending = indexPendingWrites().get(keyspace);
        if (pending == null) {
            return getStored(keyspace, key);
        }
        KeyspaceConfig config = reads.config(keyspace);
        byte[] value = pending.get(key, pending.count(), config, () -> getStored(keyspace, key));
        return value != null
                        && config.aging.column() != null
                        && config.isTooOld(key, value, config.timeOfRead(nowMillis))
                ? null
                : value;
    }

    private byte @Nullable [] getStored(int keyspace, byte[] key) {
        readSet.addKey(keyspace, key);
        return reads.get(snapshot, nowMillis, keyspace, key);
    }

    /** When a key will be absent. A time to live among the transaction's own writes counts from its beginning. */
    public long expiry(int keyspace, byte[] key) {
        PendingWrites pending =
                Objects.requireNonNullElseGet(indexPendingWrites().get(keyspace), PendingWrites::new);
        KeyspaceConfig config = reads.config(keyspace);
        return pending.expiry(key, lifetime -> config.expiryOf(lifetime, nowMillis), () -> {
            readSet.addKey(keyspace, key);
            return reads.expiry(snapshot, nowMillis, keyspace, key);
        });
    }

    public KeyCursor cursor(int keyspace, byte[] start, byte[] end) {
        PendingWrites pending =
                Objects.requireNonNullElseGet(indexPendingWrites().get(keyspace), PendingWrites::new);
        KeyspaceConfig config = reads.config(keyspace);
        return new TransactionCursor(
                reads.cursor(snapshot, nowMillis, keyspace, start, end),
                pending,
                config,
                config.timeOfRead(nowMillis),
                start,
                end,
                readSet.addSpan(keyspace));
    }

    /** Notes that a query is about to read a table at the snapshot. */
    public void noteQuery(int table) {
        if (indexPendingWrites().containsKey(table)) {
            throw new IllegalStateException("a query would not see what the transaction has written to table '"
                    + reads.config(table).name + "': query before writing, or use a cursor");
        }
        readSet.addSpan(table).cover(Keys.START, Keys.END);
    }

    private Map<Integer, PendingWrites> indexPendingWrites() {
        if (indexedBytes < batch.sizeBytes()) {
            SizeLimits.checkReadableWrites(batch.count(), batch.sizeBytes());
            for (BatchReader write = new BatchReader().over(batch.array(), indexedBytes, batch.sizeBytes());
                    write.next(); ) {
                if (Lifetimes.hasEnded(write.millis, nowMillis)) {
                    write.takeAsDeletion();
                }
                pendingByKeyspace
                        .computeIfAbsent(write.keyspace, _ -> new PendingWrites())
                        .add(write);
            }
            indexedBytes = batch.sizeBytes();
        }
        return pendingByKeyspace;
    }

    /**
     * Writes the batch, unless something that the transaction read has been written since. A transaction that has
     * written nothing needs no check: it ran alone at its snapshot.
     */
    public void commit(boolean logged, boolean synced) {
        if (batch.count() > 0) {
            writes.write(batch, () -> readSet.check(reads, snapshot), logged, synced);
        }
    }
}
