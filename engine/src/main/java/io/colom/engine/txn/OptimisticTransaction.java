package io.colom.engine.txn;

import io.colom.engine.base.StoreFailure;
import io.colom.engine.log.Batch;
import io.colom.engine.read.KeyCursor;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.write.WriteLock;
import io.colom.records.Layout;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One try of an optimistic transaction. For one thread. It reads at a snapshot and a time, which its owner holds, and
 * commits only if all that it read is unchanged; so it might as well have run alone at the moment of its commit.
 */
public final class OptimisticTransaction implements AutoCloseable {
    private final WriteCoordinator writes;
    private final ReadPath reads;
    private final long snapshot;
    private final long nowMillis;
    private final KeyspaceConfigs configsAtStart;
    private final WriteSet own;
    private final ReadSet readSet = new ReadSet();

    /** The entries of unique indexes that its rows have taken. They serve only to refuse a duplicate early. */
    private final WriteSet claims;

    /** The ids of the indexes that it has read. Once one is dropped, nothing tells whether those reads still hold. */
    private final Set<Integer> indexesRead = ConcurrentHashMap.newKeySet();

    /** The write lock, if the transaction must not meet a conflict. */
    private WriteLock.@Nullable Hold exclusive;

    /** A conflict that was found before the commit, which throws it if there are writes. */
    private StoreFailure.@Nullable Conflict foundConflict;

    /** Begins a try. The owner adds the transaction's writes to {@code batch}. */
    public OptimisticTransaction(WriteCoordinator writes, long snapshot, long nowMillis, Batch batch) {
        this.writes = writes;
        this.snapshot = snapshot;
        own = new WriteSet(writes, snapshot, nowMillis, batch);
        claims = new WriteSet(writes, snapshot, nowMillis, new Batch());
        reads = writes.reads;
        this.nowMillis = nowMillis;
        configsAtStart = reads.configs();
    }

    /** Takes over a hold on the write lock that is older than the snapshot, until the commit or the end. */
    public void keep(WriteLock.Hold hold) {
        exclusive = hold;
    }

    public long snapshot() {
        return snapshot;
    }

    public long millis() {
        return nowMillis;
    }

    /** Its writes. Those that are added through this may be spilled, after which it can open no cursor. */
    public WriteSet writes() {
        return own;
    }

    /** Makes a sorted map on which the transaction has no bearing, and that spills as its writes do. Close it. */
    public WriteSet newScratch() {
        return new WriteSet(writes, snapshot, nowMillis, new Batch());
    }

    public byte @Nullable [] get(int keyspace, byte[] key) {
        if (own.isEmpty()) {
            return getStored(keyspace, key);
        }
        KeyspaceConfig config = reads.config(keyspace);
        return config.ifLive(key, own.get(config, key, () -> getStored(keyspace, key)), nowMillis);
    }

    /** The key of the row that has the same values in a unique index as this one would, or null if none has. */
    public byte @Nullable [] holderOf(IndexConfig index, byte[] key, byte[] row) {
        byte[] entry = exclusiveEntry(index, key, row);
        return entry == null ? null : holderOf(index, entry);
    }

    private byte @Nullable [] exclusiveEntry(IndexConfig index, byte[] key, byte[] row) {
        byte[] entry = index.codec().entryKey(key, row);
        IndexUpdater.checkLength(index, entry);
        return index.codec().isExclusive(entry) && index.table().ifLive(key, row, nowMillis) != null ? entry : null;
    }

    private byte @Nullable [] holderOf(IndexConfig index, byte[] entry) {
        indexesRead.add(index.id());
        byte[] holder;
        try {
            holder = claims.get(index.keyspace(), entry, () -> getStored(index.id(), entry));
        } catch (IllegalStateException e) {
            checkIndexesRemain();
            throw e;
        }
        return holder != null && index.isEntryOf(entry, holder, get(index.table().id, holder)) ? holder : null;
    }

    /** Has a row that is about to be written take its values in a unique index. Throws if another row has them. */
    public void claim(IndexConfig index, byte[] key, byte[] row) {
        byte[] entry = exclusiveEntry(index, key, row);
        byte[] holder = entry == null ? key : holderOf(index, entry);
        if (holder == null && entry != null) {
            claims.set(index.id(), entry, key);
        } else if (!Arrays.equals(holder, key)) {
            throw index.duplicate(key, row);
        }
    }

    /** Marks the writes so far as those that {@link #rollBack} keeps. */
    public void save() {
        own.save();
        claims.save();
    }

    /** Takes back the writes since {@link #save}. What they read still counts. */
    public void rollBack() {
        own.rollBack();
        claims.rollBack();
    }

    private byte @Nullable [] getStored(int keyspace, byte[] key) {
        readSet.addKey(keyspace, key);
        return reads.get(snapshot, nowMillis, keyspace, key);
    }

    /** When a key will be absent. A time to live among the transaction's own writes counts from its beginning. */
    public long expiry(int keyspace, byte[] key) {
        PendingWrites pending = Objects.requireNonNullElseGet(own.pending().get(keyspace), PendingWrites::new);
        KeyspaceConfig config = reads.config(keyspace);
        return pending.expiry(key, lifetime -> config.expiryOf(lifetime, nowMillis), () -> {
            readSet.addKey(keyspace, key);
            return reads.expiry(snapshot, nowMillis, keyspace, key);
        });
    }

    public KeyCursor cursor(int keyspace, byte[] start, byte[] end) {
        PendingWrites pending = Objects.requireNonNullElseGet(own.pending().get(keyspace), PendingWrites::new);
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

    /** Notes that a range is read at the snapshot, in some other way than through this. Any thread may call it. */
    public void noteRange(int keyspace, byte[] start, byte[] end) {
        readSet.addRange(keyspace, start, end);
    }

    /** The same for a range of an index's entries. */
    public void noteEntries(IndexConfig index, byte[] start, byte[] end) {
        indexesRead.add(index.id());
        readSet.addRange(index.id(), start, end);
    }

    public void noteKey(int keyspace, byte[] key) {
        readSet.addKey(keyspace, key);
    }

    /**
     * Writes the batch, unless something that the transaction read has been written since. A transaction that has
     * written nothing needs no check: it ran alone at its snapshot.
     */
    public void commit(boolean logged, boolean synced) throws IOException {
        if (own.hasSpilled()) {
            own.spill().commit(loads -> writes.commit(loads, this::checkReads));
        } else if (!own.isEmpty()) {
            writes.write(
                    own.batch,
                    own,
                    () -> {
                        // The pipeline holds the lock from here on, and must not while it waits for the disk or for
                        // memory.
                        letWritersGo();
                        checkReads();
                    },
                    logged,
                    synced);
        }
    }

    /** Checks its reads now, before its owner changes the catalog and so may rewrite the rows that were read. */
    public void noteConflict() {
        KeyspaceConfigs configs = reads.configs();
        readSet.forget(id -> configs.find(id) == null);
        try {
            readSet.check(reads, snapshot);
        } catch (StoreFailure.Conflict conflict) {
            foundConflict = conflict;
        }
    }

    /**
     * Takes over the reads of a try that wrote nothing, and that its owner left in order to change the catalog. So the
     * two commit as one transaction would.
     */
    public void inherit(OptimisticTransaction earlier) {
        earlier.readSet.forget(id -> configsAtStart.find(id) == null);
        readSet.addAll(earlier.readSet);
        earlier.readSet.forget(id -> !Objects.equals(earlier.layoutAtStart(id), layoutAtStart(id)));
        earlier.noteConflict();
        foundConflict = earlier.foundConflict;
    }

    private @Nullable Layout layoutAtStart(int keyspace) {
        KeyspaceConfig config = configsAtStart.find(keyspace);
        return config == null ? null : config.definition.layout();
    }

    private void checkReads() {
        if (foundConflict != null) {
            throw foundConflict;
        }
        if (writes.parts.sequences().visible() != snapshot || !reads.configs().equals(configsAtStart)) {
            checkIndexesRemain();
            checkNoDefaultIsMissed();
            readSet.check(reads, snapshot);
        }
    }

    /** A column that is added with a default fills only the stored rows, and would be null in the transaction's. */
    private void checkNoDefaultIsMissed() {
        KeyspaceConfigs configs = reads.configs();
        if (configs.equals(configsAtStart)) {
            return;
        }
        configsAtStart.definitions().forEach((name, old) -> {
            KeyspaceConfig config = configs.find(old.id());
            Layout before = old.layout();
            Layout now = config == null ? null : config.definition.layout();
            if (before == null || now == null || !own.writesTo(old.id())) {
                return;
            }
            for (int id : now.liveIds()) {
                boolean isNew =
                        id >= before.fields().size() || !before.field(id).isLive();
                if (isNew && !now.field(id).traits().defaultSql().isEmpty()) {
                    throw new StoreFailure.Conflict("the transaction wrote to table '" + name + "', which has gained"
                            + " the column '" + now.field(id).name() + "' since it began; it has changed nothing,"
                            + " and may be tried again");
                }
            }
        });
    }

    private void checkIndexesRemain() {
        if (indexesRead.stream().anyMatch(index -> reads.configs().find(index) == null)) {
            throw new StoreFailure.Conflict("the transaction read an index that has been dropped since; it has"
                    + " changed nothing, and may be tried again");
        }
    }

    private void letWritersGo() {
        WriteLock.Hold hold = exclusive;
        exclusive = null;
        if (hold != null) {
            hold.close();
        }
    }

    @Override
    public void close() {
        letWritersGo();
        own.close();
        claims.close();
    }
}
