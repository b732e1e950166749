package io.colom.engine.txn;

import io.colom.engine.base.DebugLog;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.records.IndexCodec;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.run.DamagedFileException;
import io.colom.run.EntryKind;
import io.colom.run.Fragment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The commit of one batch, with what the constraints of its tables add: it checks that updates leave no null where none
 * may be, makes puts of those that a table folds, and joins the writes to the indexes to the batch. For
 * one thread.
 */
final class IndexedWrite implements UnaryOperator<Batch>, AutoCloseable {
    private static final long NO_SNAPSHOT = -1;

    private final WriteCoordinator writes;
    private final @Nullable WriteSet known;
    private final Runnable condition;
    private List<Sweep> sweeps = List.of();

    /** Sees the rows that the batch's range deletions remove. */
    private long before = NO_SNAPSHOT;

    /** The ranges of a table whose entries are to be removed once the batch is in. */
    private record Sweep(int table, List<Fragment> ranges) {}

    /** Takes the batch's index if it has one already, and a condition that throws to refuse the batch. */
    IndexedWrite(WriteCoordinator writes, @Nullable WriteSet known, Runnable condition) {
        this.writes = writes;
        this.known = known;
        this.condition = condition;
    }

    /** Gives what to commit in place of the batch. It runs under the write lock. */
    @Override
    public Batch apply(Batch batch) {
        condition.run();
        KeyspaceConfigs configs = writes.reads.configs();
        if (!configs.hasConstraints || !needsRows(batch, configs)) {
            return batch;
        }
        WriteSet rows = known == null ? new WriteSet(writes, ReadPath.PRESENT, Long.MIN_VALUE, batch) : known;
        IndexUpdater updater = new IndexUpdater(writes, ReadPath.PRESENT, rows::get);
        rows.pending().forEach((keyspace, pending) -> {
            if (!configs.indexesOf(keyspace).isEmpty()
                    || !configs.of(keyspace).requiredFields.isEmpty()) {
                update(configs.of(keyspace), configs.indexesOf(keyspace), pending, updater);
            }
        });
        Batch entries = updater.entries.batch;
        if (!batch.isPlain()
                && rows.pending().keySet().stream()
                        .anyMatch(keyspace -> configs.of(keyspace).foldsUpdates())) {
            addFolded(batch, rows, updater, configs);
        } else if (entries.count() > 0) {
            entries.addAll(batch);
        }
        return entries.count() == 0 ? batch : entries;
    }

    /** Copies a batch after the entries. An update that its table folds becomes what the batch makes of it. */
    private static void addFolded(Batch batch, WriteSet rows, IndexUpdater updater, KeyspaceConfigs configs) {
        Batch out = updater.entries.batch;
        for (BatchReader write = new BatchReader().over(batch.array(), 0, batch.sizeBytes()); write.next(); ) {
            KeyspaceConfig table = configs.of(write.keyspace);
            if (write.kind() == EntryKind.MERGE && table.foldsUpdates()) {
                byte[] key = Arrays.copyOfRange(write.array, write.key, write.keyEnd);
                byte[] row = rows.get(table, key, () -> updater.stored(table.id, key));
                SizeLimits.checkValue(row == null ? 0 : row.length);
                out.add(
                        row == null ? EntryKind.DELETE : EntryKind.PUT,
                        table.id,
                        key,
                        row == null ? Keys.START : row,
                        0);
            } else {
                out.add(write, write.millis);
            }
        }
    }

    private static boolean needsRows(Batch batch, KeyspaceConfigs configs) {
        for (BatchReader write = new BatchReader().over(batch.array(), 0, batch.sizeBytes()); write.next(); ) {
            if (configs.needsRow(write.keyspace, write.kind())) {
                return true;
            }
        }
        return false;
    }

    private void update(KeyspaceConfig table, List<IndexConfig> indexes, PendingWrites pending, IndexUpdater updater) {
        boolean isEmptied = !indexes.isEmpty() && deleteRanges(table, indexes, pending, updater.entries.batch);
        for (PendingWrites.Slot slot : pending.slots()) {
            byte[] stored = isEmptied ? null : updater.stored(table.id, slot.key);
            byte[] row = pending.get(slot, pending.count(), table::operator, () -> stored);
            if (row != null) {
                checkRequired(table, row);
            }
            for (IndexConfig index : indexes) {
                updater.update(index, slot.key, stored, row);
            }
        }
    }

    private static void checkRequired(KeyspaceConfig table, byte[] row) {
        Layout layout = Objects.requireNonNull(table.definition.layout());
        for (int id : table.requiredFields) {
            if (layout.isNull(row, id)) {
                throw StoreFailure.BrokenConstraint.ofNull(layout.field(id).name());
            }
        }
    }

    /** Sees to the entries of a table's deleted ranges, and gives whether those are the whole table. */
    private boolean deleteRanges(
            KeyspaceConfig table, List<IndexConfig> indexes, PendingWrites pending, Batch entries) {
        List<Fragment> ranges = pending.deletedRanges(Keys.START, Keys.END, pending.count());
        if (ranges.isEmpty()) {
            return false;
        } else if (ranges.getFirst().start.length == 0 && Keys.isEnd(ranges.getFirst().end)) {
            indexes.forEach(index -> entries.deleteRange(index.id(), Keys.START, IndexCodec.endOf(Keys.START)));
            return true;
        }
        if (before == NO_SNAPSHOT) {
            before = writes.snapshots.open();
            sweeps = new ArrayList<>();
        }
        IndexSweeper.mark(indexes, before, EntryKind.PUT, entries);
        sweeps.add(new Sweep(table.id, ranges));
        return false;
    }

    /** Removes the entries that the batch's range deletions have made stale. The batch has been committed. */
    void sweep() {
        for (Sweep sweep : sweeps) {
            try {
                IndexSweeper sweeper = new IndexSweeper(writes, sweep.table);
                sweep.ranges.forEach(range -> sweeper.sweep(before, range.start, range.end));
                sweeper.unmark(before);
            } catch (StoreFailure | IllegalStateException | DamagedFileException e) {
                // The caller's own write has succeeded. The marks stay, so the sweep is made up for after reopening.
                DebugLog.note("stale index entries were kept", e);
            }
        }
    }

    @Override
    public void close() {
        if (before != NO_SNAPSHOT) {
            writes.snapshots.close(before);
        }
    }
}
