package io.colom.engine.txn;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.log.Batch;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.records.Keys;
import io.colom.run.Aging;
import io.colom.run.EntryKind;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Works out what the rows of one commit do to their indexes. For one thread. It is told of each row once, in its final
 * state, so values of a unique index may change hands within the commit.
 *
 * <p>Every row has its entry. An index may also have stale entries: those of rows that have expired, which expire with
 * them, and those under a range deletion until the {@link IndexSweeper} has been there. So whoever reads an entry
 * checks it against its row.
 */
final class IndexUpdater {
    /** The writes to the indexes. */
    final WriteSet entries;

    private final WriteCoordinator writes;
    private final long snapshot;
    private final long nowMillis;
    private final Rows after;

    /** Gives rows as the commit leaves them. */
    interface Rows {
        byte @Nullable [] get(KeyspaceConfig table, byte[] key, Supplier<byte @Nullable []> stored);
    }

    /** Makes an updater for a commit on top of what a snapshot sees. */
    IndexUpdater(WriteCoordinator writes, long snapshot, Rows after) {
        this.writes = writes;
        this.snapshot = snapshot;
        this.after = after;
        nowMillis = writes.clock.millis();
        entries = new WriteSet(writes, snapshot, nowMillis, new Batch());
    }

    byte @Nullable [] stored(int keyspace, byte[] key) {
        return writes.reads.get(snapshot, nowMillis, keyspace, key);
    }

    /** Adds the writes to an index for a row that was {@code before} and becomes {@code row}; either may be absent. */
    void update(IndexConfig index, byte[] key, byte @Nullable [] before, byte @Nullable [] row) {
        byte[] live = index.table().ifLive(key, row, nowMillis);
        byte[] old = before == null ? null : index.codec().entryKey(key, before);
        byte[] entry = live == null ? null : index.codec().entryKey(key, live);
        boolean stays = Arrays.equals(old, entry);
        if (old != null && !stays && mayRemove(index, old, key)) {
            entries.batch.add(EntryKind.DELETE, index.id(), old, Keys.START, 0);
        }
        // The expiry of an entry that stays may have to change.
        if (live != null && entry != null && (!stays || index.table().aging.column() != null)) {
            add(index, entry, key, live);
        }
    }

    /** Whether a row's old entry is still its own. An index that is being built may have given it to a duplicate. */
    private boolean mayRemove(IndexConfig index, byte[] entry, byte[] key) {
        return entry.length <= Keys.MAX_BYTES
                && (!index.codec().isExclusive(entry)
                        || Arrays.equals(
                                key,
                                entries.get(
                                        index.keyspace(),
                                        entry,
                                        () -> index.definition().isBuilt() ? key : stored(index.id(), entry))));
    }

    private void add(IndexConfig index, byte[] entry, byte[] key, byte[] row) {
        checkLength(index, entry);
        boolean exclusive = index.codec().isExclusive(entry);
        byte[] holder = exclusive ? entries.get(index.keyspace(), entry, () -> stored(index.id(), entry)) : null;
        if (holder != null && !Arrays.equals(holder, key)) {
            byte[] other = after.get(index.table(), holder, () -> stored(index.table().id, holder));
            if (index.isEntryOf(entry, holder, index.table().ifLive(holder, other, nowMillis))) {
                throw index.duplicate(key, row);
            }
        }
        entries.batch.add(EntryKind.PUT, index.id(), entry, exclusive ? key : Keys.START, lifetimeOf(index, key, row));
    }

    static void checkLength(IndexConfig index, byte[] entry) {
        if (entry.length > Keys.MAX_BYTES) {
            throw new IllegalArgumentException("a row's values in the index '" + index.name()
                    + "' may have 64 KiB together with its key, and these have " + entry.length + " bytes");
        }
    }

    private long lifetimeOf(IndexConfig index, byte[] key, byte[] row) {
        KeyspaceConfig table = index.table();
        if (table.aging.column() == null || writes.timelessTables.contains(table.id)) {
            return Lifetimes.OF_KEYSPACE;
        }
        long expiry = table.aging.millisAt(table.timeOf(key, row));
        return expiry == Aging.FOREVER ? Lifetimes.OF_KEYSPACE : Lifetimes.until(Math.max(1, expiry));
    }
}
