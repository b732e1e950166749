package io.colom.engine;

import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.records.Layout;
import io.colom.records.TimeColumn;
import io.colom.run.Keys;
import io.colom.run.RunFile;
import io.colom.run.Summary;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Changes what a keyspace or table is: its columns, how long its entries live, and whether it exists. Thread-safe. */
public final class KeyspaceEditor {
    private final Catalog catalog;
    private final Versions versions;
    private final CommitPipeline writes;
    private final Compactor compactor;

    /** Keeps a table's rules from being replaced while its retention is changed. It comes before all other locks. */
    private final ReentrantLock lock = new ReentrantLock();

    KeyspaceEditor(Catalog catalog, Versions versions, CommitPipeline writes, Compactor compactor) {
        this.catalog = catalog;
        this.versions = versions;
        this.writes = writes;
        this.compactor = compactor;
    }

    /** Gives a table its next layout. */
    public void alter(int table, UnaryOperator<Layout> change) {
        lock.lock();
        try {
            catalog.alter(
                    table,
                    definition -> withLayout(definition, change.apply(Objects.requireNonNull(definition.layout()))));
        } finally {
            lock.unlock();
        }
    }

    private static KeyspaceDefinition withLayout(KeyspaceDefinition definition, Layout layout) {
        if (definition.lifeMillis() != 0 && !TimeColumn.exists(layout, definition.timeField())) {
            throw new IllegalArgumentException(
                    "column '" + layout.field(definition.timeField()).name()
                            + "' cannot be dropped while the table's retention goes by it");
        }
        return definition.withLayout(layout);
    }

    public void setTimeToLive(int keyspace, long millis) {
        catalog.alter(keyspace, definition -> definition.withLife(millis, 0));
    }

    /** Rows expire by a field, or with no {@code millis} never. Those that have expired already stay away. */
    public void setRetention(int table, int field, long millis) {
        lock.lock();
        try {
            KeyspaceConfig old = catalog.configs().of(table);
            if (old.definition.lifeMillis() != millis || old.definition.timeField() != field) {
                changeRetention(old, field, millis);
            }
        } finally {
            lock.unlock();
        }
        compactor.schedule();
    }

    private void changeRetention(KeyspaceConfig old, int field, long millis) {
        boolean tightens = millis != 0 && millis < old.definition.lifeMillis() && old.definition.timeField() == field;
        // An update that lay above its row could not keep that from expiring, whatever time it gave it.
        boolean barsUpdates = millis != 0
                && !Objects.requireNonNull(old.definition.layout()).field(field).isKey();
        Predicate<Summary> hasUpdates = file -> barsUpdates && file.operands() > 0;
        old.stopClock();
        try {
            long cutoff = old.aging.cutoff(old.nowMillis());
            Runnable purge = () -> {
                writes.flush();
                if (anyFile(
                        old.id,
                        hasUpdates.or(
                                file -> !tightens && old.aging.lifespanOf(file).earliest() <= cutoff))) {
                    compactor.sweep(old.id, Keys.START, Keys.END);
                }
            };
            purge.run();
            // Only what has been written meanwhile is left.
            writes.holdWrites(() -> {
                compactor.hurrying(purge);
                if (anyFile(old.id, hasUpdates)) {
                    throw new IllegalStateException("a retention on a column outside the key cannot be set while a"
                            + " snapshot or a transaction is open that is older than an update of the table");
                }
                catalog.alter(
                        old.id,
                        definition -> withLayout(
                                definition.withLife(millis, field), Objects.requireNonNull(definition.layout())));
            });
        } catch (RuntimeException | Error e) {
            old.restartClock();
            throw e;
        }
    }

    private boolean anyFile(int table, Predicate<Summary> test) {
        return versions.current().tree(table).files().stream()
                .map(RunFile::summary)
                .anyMatch(test);
    }

    /**
     * Drops a keyspace or table. The writes before it are synced first, so that no crash keeps the drop and loses them.
     * A store that a full disk has stopped can sync nothing, but must still be able to free space.
     */
    public void drop(int keyspace) {
        if (!writes.isStoppedByFullDisk()) {
            writes.sync();
        }
        catalog.drop(keyspace);
    }
}
