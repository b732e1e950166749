package io.colom.engine.txn;

import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.read.RangeCursor;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.records.IndexCodec;
import io.colom.records.Keys;
import io.colom.run.DamagedFileException;
import java.util.Arrays;

/** Checks a store's indexes against the rows of their tables, at one moment. For one thread. */
public final class IndexAudit {
    private final WriteCoordinator writes;
    private final ReadPath reads;

    public IndexAudit(WriteCoordinator writes) {
        this.writes = writes;
        reads = writes.reads;
    }

    /** Throws at the first index that lacks a row's entry, or has a stale one without a reason. */
    public void verifyAll() {
        KeyspaceConfigs configs = reads.configs();
        if (!configs.hasConstraints) {
            return;
        }
        long snapshot = writes.snapshots.open();
        long millis = writes.clock.hold();
        try {
            for (KeyspaceDefinition table : configs.definitions().values()) {
                for (IndexConfig index : configs.indexesOf(table.id())) {
                    if (index.definition().serves(snapshot)) {
                        verify(index, snapshot, millis);
                    }
                }
            }
        } finally {
            writes.clock.release(millis);
            writes.snapshots.close(snapshot);
        }
    }

    private void verify(IndexConfig index, long snapshot, long millis) {
        try {
            long rows = reads.undisturbed(() -> countRows(index, snapshot, millis));
            long entries = reads.undisturbed(() -> countEntries(index, snapshot, millis));
            if (entries != rows && !IndexSweeper.isMarked(reads, snapshot, index)) {
                throw damage(index, "has " + entries + " entries for " + rows + " rows");
            }
        } catch (DamagedFileException | IllegalStateException e) {
            reads.health.checkOpen();
            // An index that has been dropped meanwhile, or whose table has changed, was read by the wrong rules.
            KeyspaceConfigs now = reads.configs();
            if (index.keyspace().equals(now.find(index.id())) && index.table().equals(now.find(index.table().id))) {
                throw e;
            }
        }
    }

    private long countRows(IndexConfig index, long snapshot, long millis) {
        long count = 0;
        try (RangeCursor rows = reads.cursor(snapshot, millis, index.table().id, Keys.START, Keys.END)) {
            for (; rows.next(); count++) {
                byte[] key = rows.key();
                byte[] entry = index.codec().entryKey(key, rows.value());
                byte[] value = reads.get(snapshot, millis, index.id(), entry);
                if (value == null || !Arrays.equals(key, index.codec().rowKey(entry, value))) {
                    throw damage(index, "lacks the row with " + index.codec().describe(key, rows.value()));
                }
            }
        }
        return count;
    }

    private long countEntries(IndexConfig index, long snapshot, long millis) {
        long count = 0;
        try (RangeCursor entries =
                reads.cursor(snapshot, millis, index.id(), Keys.START, IndexCodec.endOf(Keys.START))) {
            for (; entries.next(); count++) {
                reads.health.checkOpen();
            }
        }
        return count;
    }

    private DamagedFileException damage(IndexConfig index, String what) {
        return new DamagedFileException(
                reads.health.folder,
                0,
                "the index '" + index.name() + "' of table '" + index.table().name + "' " + what
                        + "; drop it, and create it again");
    }
}
