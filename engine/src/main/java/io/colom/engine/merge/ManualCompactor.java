package io.colom.engine.merge;

import io.colom.compaction.Compaction;
import io.colom.compaction.CompactionPlanner;
import io.colom.compaction.Tree;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.Version;
import io.colom.records.Keys;
import java.util.List;

/**
 * Takes a key range down to the last level because the application asks, like LevelDB's {@code CompactRange}. It goes
 * a step at a time, so that it needs little free space. Thread-safe.
 */
public final class ManualCompactor {
    private final Catalog catalog;
    private final RunMaker runs;
    private final CompactionRunner runner;
    private final Compactor compactor;

    public ManualCompactor(StoreParts parts, CompactionRunner runner, Compactor compactor) {
        this.runner = runner;
        this.compactor = compactor;
        catalog = parts.catalog();
        runs = parts.runs();
    }

    /** Compacts all that the runs of every keyspace hold now. */
    public void compactAll() {
        catalog.definitions().values().forEach(keyspace -> compact(keyspace.id(), Keys.START, Keys.END));
    }

    /** Compacts what the runs of one keyspace hold from {@code start} up to {@code end}. */
    public void compact(int keyspace, byte[] start, byte[] end) {
        try {
            for (int level = 0; level <= Tree.VALUE_LEVEL; level++) {
                compactLevel(keyspace, level, start, end);
            }
        } finally {
            compactor.schedule();
        }
    }

    private void compactLevel(int keyspace, int level, byte[] start, byte[] end) {
        byte[] reached = start;
        while (Keys.compare(reached, end) < 0) {
            Step step = new Step(keyspace, level, reached, end);
            long seen = runner.claims.releases();
            switch (runner.attempt(step::plan)) {
                case COMPACTED, NOTHING_TO_DO -> reached = step.upTo;
                case BLOCKED -> runner.claims.awaitRelease(seen);
                case DISK_FULL -> {
                    if (runner.attempt(runner.picker::forDiskSpace) == CompactionRunner.Outcome.NOTHING_TO_DO) {
                        throw runs.disk.refusal("this merge");
                    }
                }
            }
        }
    }

    /** The first compaction of one level within a range. */
    private final class Step {
        private final int keyspace;
        private final int level;
        private final byte[] start;
        private final byte[] end;

        /** Where the next step begins, once this one is planned and done. */
        private byte[] upTo = Keys.END;

        Step(int keyspace, int level, byte[] start, byte[] end) {
            this.keyspace = keyspace;
            this.level = level;
            this.start = start;
            this.end = end;
        }

        List<CompactionJob> plan(Version version) {
            if (level == Tree.VALUE_LEVEL) {
                // Value files are in no order of keys, so each step takes the one with the most garbage.
                Compaction collection =
                        runner.picker.valuePlanner(version, keyspace).forSpace();
                upTo = collection == null ? Keys.END : start;
                return collection == null
                        ? List.of()
                        : List.of(new CompactionJob(keyspace, version.tree(keyspace), collection));
            }
            CompactionPlanner planner = runner.picker.planner(version, keyspace);
            KeyspaceConfig config = catalog.configs().find(keyspace);
            Compaction compaction =
                    config == null ? null : planner.forSweep(level, start, end, runs.cleanup(config, true));
            if (compaction == null) {
                return List.of();
            }
            upTo = planner.sweptUpTo(level, compaction);
            return List.of(new CompactionJob(keyspace, version.tree(keyspace), compaction));
        }
    }
}
