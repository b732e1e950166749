package io.colom.engine.merge;

import io.colom.compaction.Compaction;
import io.colom.compaction.CompactionPlanner;
import io.colom.compaction.Tree;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import io.colom.records.Keys;
import io.colom.run.RunFile;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Takes a key range down to the last level because the application asks, like LevelDB's {@code CompactRange}. It goes
 * a step at a time, so that it needs little free space. Thread-safe.
 */
public final class ManualCompactor {
    private final Catalog catalog;
    private final Versions versions;
    private final RunMaker runs;
    private final CompactionRunner runner;
    private final Compactor compactor;

    public ManualCompactor(StoreParts parts, CompactionRunner runner, Compactor compactor) {
        this.runner = runner;
        this.compactor = compactor;
        catalog = parts.catalog();
        versions = parts.versions();
        runs = parts.runs();
    }

    /** Compacts all that the runs of every keyspace hold now. */
    public void compactAll() {
        catalog.definitions().values().forEach(keyspace -> compact(keyspace.id(), Keys.START, Keys.END));
    }

    /** Compacts what the runs of one keyspace hold from {@code start} up to {@code end}. */
    public void compact(int keyspace, byte[] start, byte[] end) {
        Set<Long> batches = new HashSet<>();
        try {
            addBatches(keyspace, start, end, batches);
            for (int level = 0; level < Tree.LEVELS; level++) {
                compactLevel(keyspace, level, start, end);
            }
            addBatches(keyspace, start, end, batches);
            collectValues(keyspace, batches);
        } finally {
            compactor.schedule();
        }
    }

    private void compactLevel(int keyspace, int level, byte[] start, byte[] end) {
        byte[] reached = start;
        while (Keys.compare(reached, end) < 0) {
            Step step = new Step(keyspace, level, reached, end);
            if (tryStep(step::plan)) {
                reached = step.upTo;
            }
        }
    }

    /** Gives true if the plan was carried out or had nothing to do, and false once it is worth another try. */
    private boolean tryStep(Function<Version, List<CompactionJob>> plan) {
        long seen = runner.claims.releases();
        return switch (runner.attempt(plan)) {
            case COMPACTED, NOTHING_TO_DO -> true;
            case BLOCKED -> {
                runner.claims.awaitRelease(seen);
                yield false;
            }
            case DISK_FULL -> {
                if (runner.attempt(runner.picker::forDiskSpace) == CompactionRunner.Outcome.NOTHING_TO_DO) {
                    throw runs.disk.refusal("this merge");
                }
                yield false;
            }
        };
    }

    /** Adds the batches of large values that a range's files refer to, or every batch for a range of all keys. */
    private void addBatches(int keyspace, byte[] start, byte[] end, Set<Long> batches) {
        Tree tree = versions.current().tree(keyspace);
        boolean isAll = start.length == 0 && Keys.isEnd(end);
        for (RunFile file : isAll ? tree.values().files() : tree.overlapping(0, Tree.LAST_LEVEL, start, end)) {
            batches.addAll(file.summary().values().batches());
        }
    }

    /** Rids some batches of all garbage. It rewrites each only once, and so ends however much is written meanwhile. */
    private void collectValues(int keyspace, Set<Long> batches) {
        while (!batches.isEmpty()) {
            Set<Long> done = new HashSet<>();
            boolean succeeded = tryStep(version -> {
                Compaction collection = runner.picker
                        .valuePlanner(version, keyspace)
                        .forSweep(file ->
                                file.summary().values().batches().stream().anyMatch(batches::contains));
                if (collection == null) {
                    done.addAll(batches);
                    return List.of();
                }
                done.addAll(collection.files().getFirst().summary().values().batches());
                return List.of(new CompactionJob(keyspace, version.tree(keyspace), collection));
            });
            if (succeeded) {
                batches.removeAll(done);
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
