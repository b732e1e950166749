package io.colom.engine.merge;

import io.colom.compaction.Tree;
import io.colom.cost.CostLearner;
import io.colom.cost.CostModel;
import io.colom.cost.Experience;
import io.colom.cost.KeyspaceModel;
import io.colom.cost.LevelFormat;
import io.colom.cost.OperationSetting;
import io.colom.cost.Profile;
import io.colom.cost.TimedOperation;
import io.colom.cost.TrialPolicy;
import io.colom.cost.Usage;
import io.colom.cost.Workload;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Hands one keyspace's measurements to its {@link CostLearner}, and orders the trials that are due. For one thread. */
final class KeyspaceLearner {
    /** Successive trials take files that lie this share of the run apart, which spreads them evenly. */
    private static final double GOLDEN_SECTION = 0.618034;

    /**
     * A decision takes up to a millisecond, so measurements are gathered for this much work, or until they are many.
     */
    private static final double NANOS_PER_DECISION = 100e6;

    private static final int MAX_JOBS = 32;
    private static final int MAX_OPERATIONS = 2048;

    private final int keyspace;
    private final FormatTrials trials;
    private final CostLearner learner;
    private final List<JobMeter.Report> jobs = new ArrayList<>();
    private final List<TimedOperation> operations = new ArrayList<>();
    private Usage usage = Usage.NONE;
    private double gatheredNanos;

    /** Whether flushes have been written and timed since trials were last ordered. */
    private boolean timedFlushes;

    private double nanosSinceFileTrial;

    KeyspaceLearner(int keyspace, FormatTrials trials, Experience stored, Profile profile) {
        this.keyspace = keyspace;
        this.trials = trials;
        learner = new CostLearner(stored, profile);
    }

    /**
     * Gathers some operations, which amount to {@code workNanos}, and what was measured. True if it is time to learn.
     */
    boolean gather(Usage fresh, double workNanos, List<JobMeter.Report> newJobs, List<TimedOperation> newOperations) {
        usage = usage.then(1, fresh);
        gatheredNanos += workNanos;
        jobs.addAll(newJobs);
        operations.addAll(newOperations);
        return gatheredNanos >= NANOS_PER_DECISION || jobs.size() >= MAX_JOBS || operations.size() >= MAX_OPERATIONS;
    }

    /** Takes the operations that have been gathered, and lets older measurements fade by their work. */
    Usage takeUsage(double halfLifeNanos) {
        learner.fade(Math.pow(0.5, gatheredNanos / halfLifeNanos));
        Usage taken = usage;
        usage = Usage.NONE;
        gatheredNanos = 0;
        return taken;
    }

    /** Learns from the jobs and operations that have been gathered, and gives the keyspace as it is now known. */
    KeyspaceModel learn(
            Tree tree, Workload workload, List<LevelFormat> formats, Function<Experience, KeyspaceModel> describe) {
        KeyspaceModel before = describe.apply(learner.experience());
        for (JobMeter.Report report : jobs) {
            JobMeter.Flushed flush = report.flushed();
            if (flush != null) {
                timedFlushes = true;
                learner.sawEntries(flush.entryBytes(), flush.separatedBytes());
                learner.sawUpdates(
                        flush.updates(),
                        report.job().output().entries(),
                        before.tree().entries());
                before = describe.apply(learner.experience());
            }
            learner.wrote(report.job(), before.costs());
        }
        if (!operations.isEmpty() && tree.runCount() > 0) {
            List<RunFile> oldest = tree.run(tree.runCount() - 1).files();
            double sstableShare = (double) Tree.entries(sstables(oldest)) / Math.max(1, Tree.entries(oldest));
            double bytes = (double) Tree.sizeBytes(tree.allFiles());
            learner.sampled(operations, new OperationSetting(before, workload, formats, sstableShare, bytes));
        }
        jobs.clear();
        operations.clear();
        return describe.apply(learner.experience());
    }

    private static List<RunFile> sstables(List<RunFile> files) {
        return files.stream().filter(file -> !file.format().splitsRows()).toList();
    }

    /** Orders the trials that are due after so many more operations. */
    void orderTrials(KeyspaceModel known, CostModel model, List<LevelFormat> formats, Tree tree, double done) {
        if (timedFlushes) {
            trials.tryFlushes(keyspace, TrialPolicy.flushesPerTrial(model, formats));
        }
        timedFlushes = false;
        List<RunFile> oldest = tree.level(Tree.LAST_LEVEL).isEmpty()
                ? List.of()
                : tree.run(tree.runCount() - 1).files();
        int sstables = sstables(oldest).size();
        if (oldest.size() < FormatTrials.LEAST_FILES || (sstables > 0 && sstables < oldest.size())) {
            return;
        }
        nanosSinceFileTrial += done * model.timeNanos(formats);
        int fileTrials = known.experience().fileTrials();
        long usualEntries = Tree.entries(oldest) / oldest.size();
        List<RunFile> whole = oldest.stream()
                .filter(each -> each.summary().entries() >= usualEntries / 2)
                .toList();
        RunFile file = whole.get((int) ((0.5 + fileTrials * GOLDEN_SECTION) % 1 * whole.size()));
        double rewrites = nanosSinceFileTrial
                / known.correctedRewriteNanos((double) file.summary().entries());
        if (TrialPolicy.isFileDue(model, formats, FormatTrials.modelled(file.format()), rewrites, fileTrials)) {
            trials.tryFile(keyspace, file);
            learner.triedFile();
            nanosSinceFileTrial = 0;
        }
    }
}
