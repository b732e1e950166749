package io.colom.engine.merge;

import io.colom.engine.state.Catalog;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.Versions;
import io.colom.records.Keys;
import java.util.function.BooleanSupplier;

/** Makes room in a table's disk budget on the caller's thread, for those who must wait for that. Thread-safe. */
public final class BudgetKeeper {
    private final Catalog catalog;
    private final Versions versions;
    private final RunMaker runs;
    private final CompactionRunner runner;
    private final Compactor compactor;
    private final ManualCompactor manualCompactor;

    BudgetKeeper(StoreParts parts, CompactionRunner runner, Compactor compactor) {
        this.runner = runner;
        this.compactor = compactor;
        catalog = parts.catalog();
        versions = parts.versions();
        runs = parts.runs();
        manualCompactor = new ManualCompactor(parts, runner, compactor);
    }

    /** Takes the {@link BudgetPlanner}'s steps until there is enough room, or the planner has no more. */
    public void shrink(int table, BooleanSupplier isEnough) {
        compactor.hurrying(() -> {
            while (!isEnough.getAsBoolean()) {
                long seen = runner.claims.releases();
                CompactionRunner.Outcome outcome = runner.attempt(version -> runner.picker.forBudget(version, table));
                if (outcome == CompactionRunner.Outcome.NOTHING_TO_DO) {
                    break;
                } else if (outcome == CompactionRunner.Outcome.BLOCKED) {
                    runner.claims.awaitRelease(seen);
                }
            }
        });
        compactor.schedule();
    }

    /** Shrinks a table and, if it is still near its budget, compacts it whole and shrinks it again. */
    public void shrinkAtAnyCost(int table, BooleanSupplier isEnough) {
        shrink(table, isEnough);
        KeyspaceConfigs configs = catalog.configs();
        if (!isEnough.getAsBoolean() && BudgetPlanner.isNear(versions.current(), configs, table)) {
            compactor.hurrying(() -> {
                manualCompactor.compact(table, Keys.START, Keys.END);
                configs.indexesOf(table).forEach(index -> manualCompactor.compact(index.id(), Keys.START, Keys.END));
            });
            shrink(table, isEnough);
        }
    }

    /** Returns once a table's files are within its budget, if it has one, or cannot be brought there. */
    public void fit(int table) {
        BooleanSupplier fits = () -> {
            KeyspaceConfigs configs = catalog.configs();
            KeyspaceConfig config = configs.find(table);
            return config == null
                    || config.diskBudget() == 0
                    || BudgetPlanner.usedBytes(versions.current(), configs, table) <= config.diskBudget();
        };
        if (!fits.getAsBoolean()) {
            shrinkAtAnyCost(table, fits);
        }
    }

    /**
     * What a row took in a table's last flush. It is infinite if that is unknown, or must not be relied on because no
     * recoding could make up for a mistake.
     */
    public double bytesPerRow(KeyspaceConfig table) {
        return !table.isLossy() || runner.picker.isOutOfSteps(table.id)
                ? Double.POSITIVE_INFINITY
                : runs.flushedBytesPerRow(table.id);
    }

    public Recoder recoderOf(int table) {
        return runs.recoderOf(table);
    }
}
