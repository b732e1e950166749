package io.colom.engine.txn;

import io.colom.engine.base.Stalls;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.write.LoadedRun;
import io.colom.engine.write.WriteLock;
import io.colom.records.Keys;
import io.colom.run.Entry;
import io.colom.run.FileCursor;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The commit of a load, or of a transaction that has spilled, together with the runs that it adds to its tables'
 * indexes. Those are worked out at a snapshot while writers go on; and again while they wait, if one has touched the
 * tables meanwhile. For one thread.
 */
final class IndexedLoad {
    private final WriteCoordinator writes;
    private final List<LoadedRun> loads;
    private final Runnable condition;
    private final FileCursor finder = new FileCursor(new Entry());

    /** Thrown when the entries rest on rows or definitions that have changed. */
    private static final class Outdated extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    /** Takes a condition that runs when no other write can come between it and the load, and throws to refuse that. */
    IndexedLoad(WriteCoordinator writes, List<LoadedRun> loads, Runnable condition) {
        this.writes = writes;
        this.loads = loads;
        this.condition = condition;
    }

    void commit() throws IOException {
        try {
            tryCommit();
        } catch (Outdated _) {
            // The editor defines indexes under the write lock, so nothing that matters can change now.
            try (WriteLock.Hold _ = writes.parts.lock().hold(Stalls.Cause.FLUSH)) {
                tryCommit();
            }
        }
    }

    private void tryCommit() throws IOException {
        Map<Integer, List<IndexConfig>> indexes = indexes();
        Object basis = basisOf(indexes);
        long snapshot = writes.snapshots.open();
        IndexUpdater updater = new IndexUpdater(writes, snapshot, this::rowAfter);
        try (WriteSet entries = updater.entries) {
            ReadSet read = new ReadSet();
            indexes.forEach((position, own) -> {
                read.addSpan(own.getFirst().table().id).cover(Keys.START, Keys.END);
                loads.get(position).runs().forEach(run -> update(run, own, updater));
            });
            LoadedRun.Committing committing = more -> writes.loads
                    .committer()
                    .commit(Stream.concat(loads.stream(), more.stream()).toList(), null, () -> {
                        condition.run();
                        if (!basis.equals(basisOf(indexes())) || read.findConflict(writes.reads, snapshot) != null) {
                            throw new Outdated();
                        }
                    });
            if (entries.isEmpty()) {
                committing.commit(List.of());
            } else {
                entries.spill().commit(committing);
            }
        } catch (StoreFailure.BrokenConstraint e) {
            condition.run(); // A conflict comes first, since another try may not break the constraint.
            throw e;
        } catch (IllegalStateException e) {
            throw basis.equals(basisOf(indexes())) ? e : new Outdated(); // An index may have been dropped.
        } finally {
            writes.snapshots.close(snapshot);
        }
    }

    /** The indexes of each load's table that has any, by the load's position. */
    private Map<Integer, List<IndexConfig>> indexes() {
        Map<Integer, List<IndexConfig>> indexes = new TreeMap<>();
        for (int position = 0; position < loads.size(); position++) {
            LoadedRun load = loads.get(position);
            // A table that the load is to create may have been created by another thread meanwhile.
            KeyspaceDefinition table =
                    load.createsTable() ? writes.parts.catalog().find(load.target().name) : load.target().definition;
            List<IndexConfig> own =
                    table == null ? List.of() : writes.reads.configs().indexesOf(table.id());
            if (!own.isEmpty()
                    && (!load.createsTable() || hasLayoutOf(load, own.getFirst().table()))) {
                indexes.put(position, own);
            }
        }
        return indexes;
    }

    private static boolean hasLayoutOf(LoadedRun load, KeyspaceConfig table) {
        return Objects.equals(
                table.definition.layout(), load.target().definition.layout());
    }

    /** All that entries depend on besides rows. */
    private Object basisOf(Map<Integer, List<IndexConfig>> indexes) {
        return indexes.values().stream()
                .flatMap(List::stream)
                .map(index -> List.of(
                        index.id(),
                        index.table().definition.lifeMillis(),
                        index.table().definition.timeField(),
                        writes.timelessTables.contains(index.table().id)))
                .toList();
    }

    private static void update(Run run, List<IndexConfig> indexes, IndexUpdater updater) {
        RunCursor rows = RunCursor.inPlace(run);
        for (boolean found = rows.seek(Keys.START); found; found = rows.nextKey()) {
            byte[] key = rows.entry.copyKey();
            byte[] before = updater.stored(indexes.getFirst().table().id, key);
            byte[] row = SpilledRuns.valueOf(rows);
            for (IndexConfig index : indexes) {
                updater.update(index, key, before, row);
            }
            updater.entries.spillIfFull();
        }
    }

    private byte @Nullable [] rowAfter(KeyspaceConfig table, byte[] key, Supplier<byte @Nullable []> stored) {
        for (LoadedRun load : loads) {
            if (load.target().name.equals(table.name)
                    && !load.runs().isEmpty()
                    && SpilledRuns.find(load.runs().getFirst(), key, finder)) {
                return finder.entry().kind().hasValue() ? finder.value() : null;
            }
        }
        return stored.get();
    }
}
