package io.colom.engine.merge;

import io.colom.compaction.Compaction;
import io.colom.compaction.CompactionPlanner;
import io.colom.compaction.Purge;
import io.colom.compaction.Recoding;
import io.colom.compaction.Tree;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.Version;
import io.colom.records.Layout;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Plans the next step that brings a table down towards its disk budget. Precision cannot be had back, so what is
 * deleted or overwritten goes first.
 */
public final class BudgetPlanner {
    /** A budget's unit is this part of it. Recoding begins two units below the budget, and frees one more. */
    private static final int UNITS = 16;

    /** A recoding rewrites a quarter of the budget at a time, or this much, and needs free space for that. */
    private static final long LEAST_STEP_BYTES = 8 << 20;

    private BudgetPlanner() {}

    /** About how much of a table is flushed, or freed by recoding, at a time. */
    public static long unitBytes(long budgetBytes) {
        return budgetBytes / UNITS;
    }

    /** The size beyond which a table is near its budget. */
    public static long highBytes(long budgetBytes) {
        return budgetBytes - 2 * unitBytes(budgetBytes);
    }

    /** What counts against a table's budget: its files, and those of its indexes. */
    public static long usedBytes(Version version, KeyspaceConfigs configs, int table) {
        return Tree.sizeBytes(version.tree(table).files())
                + configs.indexesOf(table).stream()
                        .mapToLong(
                                index -> Tree.sizeBytes(version.tree(index.id()).allFiles()))
                        .sum();
    }

    static boolean isNear(Version version, KeyspaceConfigs configs, int table) {
        KeyspaceConfig config = configs.find(table);
        return config != null
                && config.diskBudget() > 0
                && usedBytes(version, configs, table) > highBytes(config.diskBudget());
    }

    /** Gives a step for a table that uses so many bytes, or null if none can free any. */
    static @Nullable CompactionJob plan(
            KeyspaceConfig table, Tree tree, long usedBytes, CompactionPlanner planner, long oldestSnapshot) {
        Compaction compaction = planner.forHiddenFiles(oldestSnapshot);
        for (int level = 0; compaction == null && level < Tree.LEVELS; level++) {
            compaction = planner.forFormat(level);
        }
        if (compaction != null) {
            return new CompactionJob(table.id, tree, compaction);
        }
        Purge purge = Purge.findQuickly(tree, oldestSnapshot);
        if (purge != null) {
            return new CompactionJob(table.id, tree, purge.compaction(), purge, null);
        }
        // An update that is still an operand is resolved by its readers, who keep what they have worked out.
        if (tree.files().stream().anyMatch(file -> file.summary().operands() > 0)) {
            return null;
        }
        List<RunFile> oldestFirst = new ArrayList<>();
        for (int rank = tree.runCount() - 1; rank >= 0; rank--) {
            oldestFirst.addAll(tree.run(rank).files());
        }
        Layout layout = Objects.requireNonNull(table.definition.layout());
        long budget = layout.diskBudget();
        Recoding recoding = new Recoding(
                oldestFirst,
                layout,
                usedBytes - highBytes(budget) + unitBytes(budget),
                Math.max(LEAST_STEP_BYTES, budget / 4));
        return recoding.files().isEmpty()
                ? null
                : new CompactionJob(table.id, tree, Compaction.ofEachInPlace(tree, recoding.files()), null, recoding);
    }
}
