package io.colom.engine.txn;

import io.colom.codecs.bytes.Words;
import io.colom.compaction.Tree;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.log.Batch;
import io.colom.engine.read.KeyCursor;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.Version;
import io.colom.engine.write.WriteLock;
import io.colom.memtable.Memtable;
import io.colom.records.Field;
import io.colom.records.Keys;
import io.colom.records.Layout;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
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

    /**
     * The id of each index that it has read, with that of its table. Once one is dropped, nothing tells whether those
     * reads still hold.
     */
    private final Map<Integer, Integer> indexesRead = new ConcurrentHashMap<>();

    /** The keyspace that {@link #has} was last asked of, and a bound on the first eight bytes of its stored keys. */
    private int boundedKeyspace = -1;

    private long greatestHead;

    /** The write lock, if the transaction must not meet a conflict. */
    private WriteLock.@Nullable Hold exclusive;

    /** A conflict that was found before the commit, which throws it if there are writes. */
    private StoreFailure.@Nullable Conflict foundConflict;

    /**
     * Begins a try, at a snapshot and the configurations of its moment. The owner adds the transaction's writes to
     * {@code batch}.
     */
    public OptimisticTransaction(
            WriteCoordinator writes, long snapshot, KeyspaceConfigs configs, long nowMillis, Batch batch) {
        this.writes = writes;
        this.snapshot = snapshot;
        own = new WriteSet(writes, snapshot, nowMillis, batch);
        claims = new WriteSet(writes, snapshot, nowMillis, new Batch());
        reads = writes.reads;
        this.nowMillis = nowMillis;
        configsAtStart = configs;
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

    /** Whether a key has a value. One beyond all stored keys, as in a series of inserts, needs no search. */
    public boolean has(int keyspace, byte[] key) {
        if (keyspace != boundedKeyspace) {
            reads.inspect((version, _) -> greatestHead = greatestHead(version, keyspace));
            boundedKeyspace = keyspace;
        }
        if (Long.compareUnsigned(Words.head(key, 0, key.length), greatestHead) > 0 && own.isBeyondAll(keyspace, key)) {
            readSet.addKey(keyspace, key);
            return false;
        }
        return get(keyspace, key) != null;
    }

    private static long greatestHead(Version version, int keyspace) {
        long greatest = 0;
        for (Memtable memtable : version.memtables()) {
            greatest = maxUnsigned(greatest, memtable.greatestHead(keyspace));
        }
        Tree tree = version.tree(keyspace);
        for (int rank = 0; rank < tree.runCount(); rank++) {
            byte[] end = tree.run(rank).files().getLast().end();
            greatest = maxUnsigned(greatest, Words.head(end, 0, end.length));
        }
        return greatest;
    }

    private static long maxUnsigned(long a, long b) {
        return Long.compareUnsigned(a, b) > 0 ? a : b;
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
        indexesRead.putIfAbsent(index.id(), index.table().id);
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

    /**
     * Notes that a range is read at the snapshot, in some other way than through this. Any thread may call it.
     *
     * @return what takes the note back
     */
    public Runnable noteRange(int keyspace, byte[] start, byte[] end) {
        ReadSet.Span range = readSet.addRange(keyspace, start, end);
        return () -> readSet.withdraw(range);
    }

    /** The same for a range of an index's entries. */
    public void noteEntries(IndexConfig index, byte[] start, byte[] end) {
        indexesRead.putIfAbsent(index.id(), index.table().id);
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

    /** Checks its reads now, and keeps any conflict for the commit of the try that is to {@link #inherit} them. */
    public void noteConflict() {
        try {
            checkReads();
        } catch (StoreFailure.Conflict conflict) {
            foundConflict = conflict;
        } catch (KeyspaceConfigs.DroppedException dropped) {
            foundConflict = dropped.toConflict();
        }
    }

    /**
     * Takes over the reads of a try that wrote nothing, and that its owner left in order to change the catalog. So the
     * two commit as one transaction would. No other writer may have come between the earlier try's {@link
     * #noteConflict} and this one's snapshot, if they were in that order.
     */
    public void inherit(OptimisticTransaction earlier) {
        foundConflict = earlier.foundConflict;
        readSet.addAll(earlier.readSet);
        earlier.indexesRead.forEach((index, table) -> {
            if (configsAtStart.find(index) != null) {
                indexesRead.put(index, table);
            } else {
                readSet.addRange(table, Keys.START, Keys.END);
            } // Any row may now come into the range that was read.
        });
        readSet.forget(id -> configsAtStart.find(id) == null);
    }

    private void checkReads() {
        StoreFailure.Conflict conflict = foundConflict;
        if (conflict == null
                && (writes.parts.sequences().visible() != snapshot
                        || !reads.configs().equals(configsAtStart))) {
            checkIndexesRemain();
            if (!reads.configs().equals(configsAtStart)) {
                own.keyspaces().forEach(this::checkWritable);
            }
            conflict = readSet.findConflict(reads, snapshot);
        }
        if (conflict != null) {
            throw conflict;
        }
    }

    /**
     * The layout to read a table under. That is its latest, unless a column has since been filled in the stored rows:
     * the snapshot lacks those values, so the table keeps the columns that it had.
     */
    public Layout layoutOf(int table) {
        KeyspaceConfig latest = reads.config(table);
        KeyspaceConfig atStart = configsAtStart.find(table);
        boolean isBehind = missedColumn(latest) != null;
        if (isBehind && own.writesTo(table)) {
            checkWritable(table);
        }
        return Objects.requireNonNull((isBehind && atStart != null ? atStart : latest).definition.layout());
    }

    /** Throws a conflict if a table has gained a filled column, which would be null in the transaction's rows. */
    public void checkWritable(int table) {
        KeyspaceConfig latest = reads.config(table);
        Field missed = missedColumn(latest);
        if (missed != null) {
            throw StoreFailure.Conflict.since(
                    "writes to table '" + latest.name + "', which has gained the column '" + missed.name() + "'");
        }
    }

    /** A column that has been filled in a table's stored rows since the transaction began, or null. */
    private @Nullable Field missedColumn(KeyspaceConfig latest) {
        KeyspaceConfig atStart = configsAtStart.find(latest.id);
        Layout now = latest.definition.layout();
        if (now == null || latest.equals(atStart)) {
            return null;
        }
        Layout before = atStart == null ? null : atStart.definition.layout();
        return IntStream.of(now.liveIds())
                .filter(id -> before == null
                        || id >= before.fields().size()
                        || !before.field(id).isLive())
                .mapToObj(now::field)
                .filter(Field::wasFilled)
                .findFirst()
                .orElse(null);
    }

    private void checkIndexesRemain() {
        if (indexesRead.keySet().stream().anyMatch(index -> reads.configs().find(index) == null)) {
            throw StoreFailure.Conflict.since("read an index that has been dropped");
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
