package io.colom.engine.txn;

import io.colom.engine.base.Stalls;
import io.colom.engine.manifest.IndexDefinition;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.write.KeyspaceEditor;
import io.colom.engine.write.TableEditor;
import io.colom.engine.write.WriteLock;
import io.colom.engine.write.WriteParts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;

/** Creates and drops indexes, and makes the changes of tables that concern them. Thread-safe. */
public final class IndexEditor {
    /** The number of the marks of a change of retention. Those of range deletions are sequence numbers. */
    private static final long RETENTION_MARK = -1;

    private static final int MAX_INDEXES = 64;

    private final WriteCoordinator writes;
    private final WriteParts parts;
    private final KeyspaceEditor keyspaces;
    private final TableEditor tables;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile boolean recovered;

    public IndexEditor(WriteCoordinator writes, KeyspaceEditor keyspaces, TableEditor tables) {
        this.writes = writes;
        this.keyspaces = keyspaces;
        this.tables = tables;
        parts = writes.parts;
        writes.beforeIndexedWrites(this::recover);
    }

    /**
     * Finishes, once, what a crash has cut short: it drops indexes that were being built or have no table, and sweeps
     * those that are marked. It waits for the first write of the store's own, since a copy that is to become a replica
     * must commit nothing.
     */
    private void recover() {
        if (!recovered && !parts.changes().state().replica() && parts.health().isWritable()) {
            locked(() -> {
                if (!recovered) {
                    parts.catalog().definitions().values().forEach(this::recover);
                    recovered = true;
                }
            });
        }
    }

    private void recover(KeyspaceDefinition definition) {
        IndexDefinition index = definition.index();
        if (index == null) {
            return;
        }
        IndexConfig config = parts.catalog().configs().indexesOf(index.table()).stream()
                .filter(own -> own.id() == definition.id())
                .findFirst()
                .orElse(null);
        if (config == null || !index.isBuilt()) {
            dropIfThere(definition.id());
        } else if (IndexSweeper.isMarked(writes.reads, ReadPath.PRESENT, config)) {
            IndexSweeper sweeper = new IndexSweeper(writes, index.table());
            renew(config, sweeper);
            sweeper.unmarkAll(config.id());
        }
    }

    /** Gives an index just the entries of its table's rows, which expire with those. */
    private static void renew(IndexConfig index, IndexSweeper sweeper) {
        sweeper.sweep(index.id());
        if (index.table().aging.column() != null) {
            sweeper.fill(index.id(), () -> {});
        }
    }

    /**
     * Creates a table together with its unique indexes, which are given by name with their fields.
     *
     * @param table its id plays no part
     */
    public void createTable(String name, KeyspaceDefinition table, Map<String, List<Integer>> uniques) {
        recover();
        checkRoom(name, uniques.size());
        uniques.values().forEach(IndexEditor::checkColumns);
        uniques.values()
                .forEach(fields ->
                        new IndexDefinition(0, fields, true, 0).checkExact(Objects.requireNonNull(table.layout())));
        betweenWrites(() -> keyspaces.create(id -> {
            List<Map.Entry<String, KeyspaceDefinition>> created = new ArrayList<>();
            created.add(Map.entry(
                    name, new KeyspaceDefinition(id, table.layout(), "", table.lifeMillis(), table.timeField())));
            uniques.forEach((index, fields) -> created.add(Map.entry(
                    index, KeyspaceDefinition.ofIndex(id + created.size(), new IndexDefinition(id, fields, true, 0)))));
            return created;
        }));
    }

    /**
     * Creates an index and builds it, while writes go on. If that fails, the index is dropped again.
     *
     * @param cancellation is run often, and throws to stop the work
     */
    public void createIndex(String name, int table, List<Integer> fields, boolean unique, Runnable cancellation) {
        recover();
        checkColumns(fields);
        IndexDefinition index = new IndexDefinition(table, fields, unique, IndexDefinition.BUILDING);
        locked(() -> {
            // Under the write lock, so that each write is either done, and its row is found, or makes its own entries.
            betweenWrites(() -> keyspaces.create(id -> {
                KeyspaceConfigs configs = parts.catalog().configs();
                if (!index.fits(
                        Objects.requireNonNull(configs.of(table).definition.layout()))) {
                    throw new IllegalArgumentException("a column of the index has been dropped");
                }
                index.checkExact(
                        Objects.requireNonNull(configs.of(table).definition.layout()));
                checkRoom(configs.of(table).name, configs.indexesOf(table).size() + 1);
                return List.of(Map.entry(name, KeyspaceDefinition.ofIndex(id, index)));
            }));
            int id = Objects.requireNonNull(parts.catalog().find(name)).id();
            try {
                fill(table, id, cancellation);
            } catch (RuntimeException e) {
                if (parts.health().isWritable()) {
                    dropIfThere(id);
                } else {
                    recovered = false;
                }
                throw e;
            }
        });
    }

    private static void checkColumns(List<Integer> fields) {
        if (fields.isEmpty()
                || fields.size() > IndexDefinition.MAX_COLUMNS
                || Set.copyOf(fields).size() < fields.size()) {
            throw new IllegalArgumentException("an index needs 1 to 32 different columns");
        }
    }

    private static void checkRoom(String table, int indexes) {
        if (indexes > MAX_INDEXES) {
            throw new IllegalArgumentException("table '" + table + "' may have at most " + MAX_INDEXES + " indexes");
        }
    }

    /** Writes every row's entry, and then lets reads from there on use the index. */
    private void fill(int table, int index, Runnable cancellation) {
        new IndexSweeper(writes, table).fill(index, cancellation);
        long filled = parts.sequences().visible();
        writes.pipeline.sync();
        keyspaces.alter(
                index,
                old -> KeyspaceDefinition.ofIndex(
                        index, Objects.requireNonNull(old.index()).withBuiltAt(filled)));
    }

    public void dropIndex(int index) {
        locked(() -> betweenWrites(() -> keyspaces.drop(index)));
    }

    /** Drops a table, and then its indexes, which nobody sees once it has gone. */
    public void dropTable(int table) {
        keyspaces.drop(table);
        for (KeyspaceDefinition definition : parts.catalog().definitions().values()) {
            if (definition.index() != null && definition.index().table() == table) {
                dropIfThere(definition.id());
            }
        }
    }

    private void dropIfThere(int index) {
        betweenWrites(() -> {
            if (parts.catalog().configs().find(index) != null) {
                keyspaces.drop(index);
            }
        });
    }

    /**
     * Sets a table's retention, as {@link TableEditor#setRetention} does. An entry must not expire before its row under
     * either retention, so all are first written to last for ever, and afterwards with their new expiries.
     */
    public void setRetention(int table, int field, long millis) {
        recover();
        locked(() -> {
            KeyspaceConfigs configs = parts.catalog().configs();
            KeyspaceDefinition old = configs.of(table).definition;
            if (configs.indexesOf(table).isEmpty() || (old.lifeMillis() == millis && old.timeField() == field)) {
                tables.setRetention(table, field, millis);
                return;
            }
            IndexSweeper sweeper = new IndexSweeper(writes, table);
            sweeper.mark(RETENTION_MARK);
            betweenWrites(() -> writes.timelessTables.add(table));
            try {
                if (old.lifeMillis() != 0) {
                    configs.indexesOf(table).forEach(index -> fill(table, index.id(), () -> {}));
                }
                tables.setRetention(table, field, millis);
            } finally {
                betweenWrites(() -> writes.timelessTables.remove(table));
            }
            parts.catalog().configs().indexesOf(table).forEach(index -> renew(index, sweeper));
            sweeper.unmark(RETENTION_MARK);
        });
    }

    /** Runs an action while no other thread changes a table or an index, or writes. */
    public void exclusively(Runnable action) {
        recover();
        locked(() -> tables.exclusively(action));
    }

    private void betweenWrites(Runnable action) {
        try (WriteLock.Hold _ = parts.lock().hold(Stalls.Cause.FLUSH)) {
            action.run();
        }
    }

    private void locked(Runnable action) {
        lock.lock();
        try {
            action.run();
        } finally {
            lock.unlock();
        }
    }
}
