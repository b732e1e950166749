package io.colom.engine.write;

import io.colom.engine.base.Stalls;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.merge.BudgetPlanner;
import io.colom.engine.merge.ManualCompactor;
import io.colom.engine.merge.Recoder;
import io.colom.engine.state.Committer;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.records.TimeColumn;
import io.colom.run.RunFile;
import io.colom.run.Summary;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Changes the columns and the retention of tables. Thread-safe. */
public final class TableEditor {
    private final WriteParts parts;
    private final KeyspaceEditor keyspaces;
    private final FlushScheduler flushes;
    private final ManualCompactor manualCompactor;

    /**
     * Keeps a table's configuration from being replaced while its retention changes. It is taken before any other lock.
     */
    private final ReentrantLock lock = new ReentrantLock();

    public TableEditor(
            WriteParts parts, KeyspaceEditor keyspaces, FlushScheduler flushes, ManualCompactor manualCompactor) {
        this.parts = parts;
        this.keyspaces = keyspaces;
        this.flushes = flushes;
        this.manualCompactor = manualCompactor;
    }

    /** Replaces a table's layout with a function of it. */
    public void alter(int table, UnaryOperator<Layout> change) {
        lock.lock();
        try {
            keyspaces.alter(table, definition -> {
                Layout next = change.apply(layoutOf(definition));
                for (IndexConfig index : parts.catalog().configs().indexesOf(table)) {
                    if (!index.definition().fits(next)) {
                        throw new IllegalArgumentException(
                                "the column cannot be dropped while the index '" + index.name() + "' has it");
                    }
                    index.definition().checkExact(next);
                }
                return withLayout(definition, next);
            });
        } finally {
            lock.unlock();
        }
    }

    /**
     * Changes a table's disk budget or the greatest error of a column, and returns once its files are within the budget
     * or cannot be brought there. The change is made while all rows are in runs, and no write or compaction is under
     * way.
     */
    public void alterLimits(int table, UnaryOperator<Layout> change) {
        parts.changes().checkNotReplica();
        flushes.flush();
        exclusively(() -> {
            flushes.flush();
            try (Closeable _ = parts.compactor().pause()) {
                alter(table, change);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        parts.compactor().budgets.fit(table);
    }

    void flush() {
        flushes.flush();
    }

    /** What counts against a table's disk budget. */
    public long diskBytes(int table) {
        return BudgetPlanner.usedBytes(
                parts.versions().current(), parts.catalog().configs(), table);
    }

    public Recoder recoderOf(int table) {
        return parts.compactor().budgets.recoderOf(table);
    }

    /** Runs an action while no other thread changes a table or writes. */
    public void exclusively(Runnable action) {
        lock.lock();
        try (WriteLock.Hold _ = parts.lock().hold(Stalls.Cause.FLUSH)) {
            action.run();
        } finally {
            lock.unlock();
        }
    }

    private static Layout layoutOf(KeyspaceDefinition table) {
        return Objects.requireNonNull(table.layout());
    }

    private static KeyspaceDefinition withLayout(KeyspaceDefinition table, Layout layout) {
        if (table.lifeMillis() != 0 && !TimeColumn.exists(layout, table.timeField())) {
            throw new IllegalArgumentException(
                    "column '" + layout.field(table.timeField()).name()
                            + "' cannot be dropped while the table's retention goes by it");
        }
        return table.withLayout(layout);
    }

    /**
     * Sets a table's retention: rows expire {@code millis} after the time in a field, or never if {@code millis} is
     * zero. Rows that have expired under the old retention do not come back.
     */
    public void setRetention(int table, int field, long millis) {
        setRetention(table, field, millis, () -> {
            // The commit would be refused too, but only after rows have been removed.
            parts.changes().checkNotReplica();
            return parts.settings().clock().millisWithoutJump();
        });
    }

    /** Sets a retention as of a time, so that a replica removes just what its primary did. */
    void setRetention(int table, int field, long millis, LongSupplier changedAtMillis) {
        lock.lock();
        try {
            KeyspaceConfig old = parts.catalog().configs().of(table);
            if (old.definition.lifeMillis() != millis || old.definition.timeField() != field) {
                changeRetention(old, field, millis, changedAtMillis);
            }
        } finally {
            lock.unlock();
        }
        parts.compactor().schedule();
    }

    private void changeRetention(KeyspaceConfig old, int field, long millis, LongSupplier changedAtMillis) {
        boolean tightens = millis != 0 && millis < old.definition.lifeMillis() && old.definition.timeField() == field;
        // A row expires by the time in its put, so an update operand above it could not keep it alive by giving it a
        // later time. A retention on a column outside the key therefore needs the updates folded in first.
        boolean barsUpdates =
                millis != 0 && !layoutOf(old.definition).field(field).isKey();
        Predicate<Summary> hasUpdates = file -> barsUpdates && file.operands() > 0;
        // In a turn, so that no flush meanwhile gives the change feed a horizon that is past this time.
        try (Committer.Turn _ = parts.committer().takeTurn()) {
            old.stopClock(changedAtMillis.getAsLong());
        }
        try {
            long cutoff = old.aging.cutoff(old.nowMillis());
            Predicate<Summary> couldRevive =
                    file -> !tightens && old.aging.lifespanOf(file).earliest() <= cutoff;
            Runnable purge = () -> {
                flushes.flush();
                if (anyFile(old.id, hasUpdates.or(couldRevive))) {
                    manualCompactor.compact(old.id, Keys.START, Keys.END);
                }
            };
            purge.run();
            // The second purge holds up the writers, but has only what they wrote during the first.
            try (WriteLock.Hold _ = parts.lock().hold(Stalls.Cause.MERGES)) {
                parts.health().checkWritable();
                parts.compactor().hurrying(purge);
                if (anyFile(old.id, hasUpdates)) {
                    throw new IllegalStateException("a retention on a column outside the key cannot be set while a"
                            + " snapshot or a transaction is open that is older than an update of the table");
                }
                keyspaces.alter(old.id, table -> withLayout(table.withLife(millis, field), layoutOf(table)));
            }
        } catch (RuntimeException | Error e) {
            old.restartClock();
            throw e;
        }
    }

    private boolean anyFile(int table, Predicate<Summary> test) {
        return parts.versions().current().tree(table).files().stream()
                .map(RunFile::summary)
                .anyMatch(test);
    }
}
