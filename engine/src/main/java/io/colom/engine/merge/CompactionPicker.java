package io.colom.engine.merge;

import io.colom.compaction.Compaction;
import io.colom.compaction.CompactionPlanner;
import io.colom.compaction.ExpiryPlanner;
import io.colom.compaction.Purge;
import io.colom.compaction.Tree;
import io.colom.compaction.TreeShape;
import io.colom.compaction.ValuePlanner;
import io.colom.engine.base.Alarm;
import io.colom.engine.base.Formats;
import io.colom.engine.base.ReadDebt;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.Adaptation;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.FileLimits;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.Version;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a store's compactions comes next. For one thread at a time, which keeps the version pinned.
 *
 * <p>A choice is one compaction, or several small ones of different keyspaces. Those share a commit, which would
 * otherwise cost more than they do.
 */
public final class CompactionPicker {
    /** With this many runs at level 0, a writer that needs a new memtable must first help to compact. */
    public static final int LEVEL_ZERO_STOP_RUNS = 24;

    private static final int MAX_COMPACTIONS_PER_COMMIT = 1024;
    private static final int REMEMBERED_MISFITS = 1024;

    private final StoreSettings settings;
    private final Sequences sequences;
    private final RunMaker runs;
    private final Catalog catalog;
    private final CompactionClaims claims;
    private final FormatAdvisor advisor;
    private final ReadDebt readDebt;
    private final Alarm expiryAlarm;
    private final Runnable chooseAgain;

    /** Guards the choices and the advisor. It is never held while a compaction runs. */
    private final ReentrantLock lock = new ReentrantLock();

    /**
     * The compactions that ran out of disk space, by their input files' numbers, each with the spare bytes that were
     * too few.
     */
    private final Map<List<Long>, Long> misfits = new ConcurrentHashMap<>();

    /**
     * Closing a snapshot with this sequence number or a lower one may let a compaction free space; -1 if none would.
     */
    private volatile long heldBackBy = -1;

    private boolean passedMisfit;

    /** The tables that are near their budgets and can be made no smaller, each with all that this depends on. */
    private final Map<Integer, List<Object>> outOfSteps = new ConcurrentHashMap<>();

    /** Takes a callback, {@code chooseAgain}, for when a compaction may have become due by no change to the trees. */
    public CompactionPicker(
            StoreParts parts, CompactionClaims claims, FormatAdvisor advisor, ReadDebt readDebt, Runnable chooseAgain) {
        this.claims = claims;
        this.advisor = advisor;
        this.readDebt = readDebt;
        this.chooseAgain = chooseAgain;
        settings = parts.settings();
        sequences = parts.sequences();
        runs = parts.runs();
        catalog = parts.catalog();
        expiryAlarm = new Alarm(settings, parts.health(), chooseAgain);
    }

    /**
     * Has the {@link FormatAdvisor} review the formats, and then makes a choice, such as {@link #due}, while no other
     * thread does.
     */
    List<CompactionJob> pick(Function<Version, List<CompactionJob>> choice, Version pinned) throws IOException {
        lock.lock();
        try {
            advisor.review();
            return choice.apply(pinned);
        } finally {
            lock.unlock();
        }
    }

    /** All that the cost model has learned of each keyspace, for the manifest that a closing store writes. */
    public Map<Integer, Adaptation> conclude() {
        lock.lock();
        try {
            return advisor.conclude();
        } finally {
            lock.unlock();
        }
    }

    /** Notes that a snapshot has been closed. Any thread may call this. */
    public void snapshotClosed(long sequence) {
        if (sequence <= heldBackBy) {
            heldBackBy = -1;
            chooseAgain.run();
        }
    }

    /** Notes that a compaction ran out of disk space, so that it waits for more. Any thread may call this. */
    void didNotFit(Compaction compaction) {
        if (misfits.size() >= REMEMBERED_MISFITS) {
            misfits.clear();
        }
        misfits.put(fileNumbers(compaction), Math.max(0, runs.disk.spareBytes()));
    }

    /** The most urgent compactions among those whose key ranges are not claimed. */
    List<CompactionJob> due(Version version) {
        passedMisfit = false;
        List<Function<Version, List<CompactionJob>>> reasons = List.of(
                this::forHiddenFiles,
                this::forUnusedValueFiles,
                current -> forExpiry(current, false),
                this::forCrowding,
                this::forShape,
                current ->
                        gather(current, keyspace -> planner(current, keyspace).forSmallLoads()),
                this::forDeletions,
                this::forHiddenValues,
                this::forValueGarbage,
                current -> forExpiry(current, true),
                current -> forBudgets(current, BudgetPlanner::highBytes),
                this::forReads,
                this::forTrials,
                this::forFormats,
                current -> passedMisfit ? forDiskSpace(current) : List.of());
        for (Function<Version, List<CompactionJob>> reason : reasons) {
            List<CompactionJob> jobs = reason.apply(version);
            if (!jobs.isEmpty()) {
                return jobs;
            }
        }
        return List.of();
    }

    /**
     * The compactions that writers must wait for: of keyspaces whose level 0 is full, and of a store with too many
     * files.
     */
    List<CompactionJob> forWriters(Version version) {
        List<CompactionJob> jobs = forCrowding(version);
        return !jobs.isEmpty()
                ? jobs
                : gather(version, keyspace -> {
                    if (version.tree(keyspace).level(0).size() < LEVEL_ZERO_STOP_RUNS) {
                        return null;
                    }
                    Compaction compaction = planner(version, keyspace).forShape();
                    return compaction == null || fits(compaction) ? compaction : forNewestRuns(version, keyspace);
                });
    }

    /**
     * The compactions that are due and cheap, for a store that is closing. A store that is only ever open for a moment
     * would otherwise gather a run each time, and keep what was deleted.
     */
    List<CompactionJob> forClosing(Version version) {
        List<CompactionJob> hidden = forHiddenFiles(version);
        List<CompactionJob> jobs = hidden.isEmpty() ? forUnusedValueFiles(version) : hidden;
        jobs = jobs.isEmpty() ? forBudgets(version, budget -> budget) : jobs;
        long maxFileBytes = runs.disk.fileBytes(Long.MAX_VALUE);
        return !jobs.isEmpty()
                ? jobs
                : gather(version, keyspace -> {
                    Compaction compaction = planner(version, keyspace).forLevel(0);
                    boolean overdue = version.tree(keyspace).level(0).size() >= LEVEL_ZERO_STOP_RUNS;

                    long cheapBytes = settings.shape().memtableBytes() * 5 / 4;
                    return compaction != null && (overdue || compaction.sizeBytes() <= cheapBytes)
                            ? compaction
                            : valuePlanner(version, keyspace).forClosing(sequences.oldestSnapshot(), maxFileBytes);
                });
    }

    /** The compactions that free space on a nearly full disk, each of which needs room for only one file. */
    List<CompactionJob> forDiskSpace(Version version) {
        List<CompactionJob> collections =
                gather(version, keyspace -> valuePlanner(version, keyspace).forSpace());
        if (!collections.isEmpty()) {
            return collections;
        }
        for (int keyspace : keyspacesWithRuns(version)) {
            Tree tree = version.tree(keyspace);
            Purge purge =
                    Purge.find(tree, sequences.oldestSnapshot(), compaction -> isAllowed(keyspace, tree, compaction));
            if (purge != null) {
                return List.of(new CompactionJob(keyspace, tree, purge.compaction(), purge, null));
            }
        }
        return gather(version, keyspace -> forNewestRuns(version, keyspace));
    }

    /** A step for the first table that takes more than a function of its disk budget, and is not being compacted. */
    private List<CompactionJob> forBudgets(Version version, LongUnaryOperator limit) {
        KeyspaceConfigs configs = catalog.configs();
        for (int keyspace : configs.hasBudgets ? keyspacesWithRuns(version) : List.<Integer>of()) {
            KeyspaceConfig table = configs.find(keyspace);
            long budget = table == null ? 0 : table.diskBudget();
            if (budget == 0 || BudgetPlanner.usedBytes(version, configs, keyspace) <= limit.applyAsLong(budget)) {
                outOfSteps.remove(keyspace);
            } else if (!claims.isBusy(keyspace)) {
                List<CompactionJob> jobs = forBudget(version, keyspace);
                if (!jobs.isEmpty()) {
                    return jobs;
                }
            }
        }
        return List.of();
    }

    /** The next step for a table that is near its disk budget, even if its key range is claimed. */
    List<CompactionJob> forBudget(Version version, int keyspace) {
        KeyspaceConfigs configs = catalog.configs();
        KeyspaceConfig table = configs.find(keyspace);
        if (table == null || !BudgetPlanner.isNear(version, configs, keyspace)) {
            return List.of();
        }
        Tree tree = version.tree(keyspace);
        long oldestSnapshot = sequences.oldestSnapshot();
        ExpiryPlanner expiry = new ExpiryPlanner(tree, table.aging);
        Compaction expired = expiry.forDropping(table.nowMillis(), oldestSnapshot);
        expired = expired == null ? expiry.forCleaning(table.nowMillis()) : expired;
        List<Object> state = List.of(table, tree, oldestSnapshot);
        CompactionJob job = expired != null
                ? new CompactionJob(keyspace, tree, expired)
                : state.equals(outOfSteps.get(keyspace))
                        ? null
                        : BudgetPlanner.plan(
                                table,
                                tree,
                                BudgetPlanner.usedBytes(version, configs, keyspace),
                                planner(version, keyspace),
                                oldestSnapshot);
        if (job == null) {
            outOfSteps.put(keyspace, state);
        }
        return job != null && fits(job.compaction()) ? List.of(job) : List.of();
    }

    /** Whether a table has run out of ways to shrink since it came near its disk budget. Any thread may call this. */
    boolean isOutOfSteps(int keyspace) {
        return outOfSteps.containsKey(keyspace);
    }

    private @Nullable Compaction forNewestRuns(Version version, int keyspace) {
        return planner(version, keyspace).forNewestRuns(runs.disk.spareBytes() / 2);
    }

    private List<CompactionJob> forHiddenFiles(Version version) {
        long oldestSnapshot = sequences.oldestSnapshot();
        return gather(version, keyspace -> planner(version, keyspace).forHiddenFiles(oldestSnapshot));
    }

    private List<CompactionJob> forUnusedValueFiles(Version version) {
        return gather(version, keyspace -> valuePlanner(version, keyspace).forUnusedFiles());
    }

    private List<CompactionJob> forValueGarbage(Version version) {
        long maxFileBytes = runs.disk.fileBytes(Long.MAX_VALUE);
        return gather(version, keyspace -> valuePlanner(version, keyspace).forGarbage(maxFileBytes));
    }

    private List<CompactionJob> forHiddenValues(Version version) {
        long oldestSnapshot = sequences.oldestSnapshot();
        return gather(version, keyspace -> {
            Tree tree = version.tree(keyspace);
            if (!tree.values().files().isEmpty()
                    && tree.files().stream().anyMatch(file -> file.greatestSequence() > oldestSnapshot)) {
                chooseAgainOnceClosed(oldestSnapshot);
            }
            return valuePlanner(version, keyspace).forHiddenValues(oldestSnapshot);
        });
    }

    private void chooseAgainOnceClosed(long oldestSnapshot) {
        heldBackBy = oldestSnapshot;
        if (sequences.oldestSnapshot() != oldestSnapshot) {
            chooseAgain.run(); // The snapshot closed just now, too early to see heldBackBy.
        }
    }

    private List<CompactionJob> forCrowding(Version version) {
        return FileLimits.isCrowded(settings.fs(), version)
                ? gather(version, keyspace -> planner(version, keyspace).forFewerFiles())
                : List.of();
    }

    private List<CompactionJob> forShape(Version version) {
        Map<Integer, Double> urgencies = new HashMap<>();
        for (int keyspace : keyspacesWithRuns(version)) {
            urgencies.put(keyspace, planner(version, keyspace).urgency());
        }
        urgencies.values().removeIf(urgency -> urgency < 1);
        List<Integer> mostUrgentFirst = urgencies.entrySet().stream()
                .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed().thenComparing(Map.Entry::getKey))
                .map(Map.Entry::getKey)
                .toList();
        return gather(
                version, mostUrgentFirst, keyspace -> planner(version, keyspace).forShape());
    }

    /**
     * Picks compactions that drop expired files or, if {@code mayRewrite}, that rewrite partly expired ones. If there
     * are none, it sets the alarm for the next that will be due.
     */
    private List<CompactionJob> forExpiry(Version version, boolean mayRewrite) {
        long[] dueMillis = {Alarm.OFF};
        List<CompactionJob> jobs = gather(version, keyspace -> {
            KeyspaceConfig config = catalog.configs().find(keyspace);
            if (config == null) {
                return null;
            }
            ExpiryPlanner planner = new ExpiryPlanner(version.tree(keyspace), config.aging);
            long treeDueMillis = planner.nextDueMillis();
            if (treeDueMillis == Alarm.OFF) {
                return null;
            }
            dueMillis[0] = Math.min(dueMillis[0], treeDueMillis);
            long nowMillis = config.nowMillis();
            return mayRewrite
                    ? planner.forCleaning(nowMillis)
                    : planner.forDropping(nowMillis, sequences.oldestSnapshot());
        });
        if (jobs.isEmpty()) {
            expiryAlarm.set(dueMillis[0]);
        }
        return jobs;
    }

    private List<CompactionJob> forDeletions(Version version) {
        long oldestSnapshot = sequences.oldestSnapshot();
        return gather(version, keyspace -> {
            CompactionPlanner planner = planner(version, keyspace);
            Compaction compaction = planner.forDeletions(oldestSnapshot);
            if (compaction == null && planner.isHeldBackBy(oldestSnapshot)) {
                chooseAgainOnceClosed(oldestSnapshot);
            }
            return compaction;
        });
    }

    private List<CompactionJob> forReads(Version version) {
        ReadDebt.Place place = readDebt.place();
        if (place == null) {
            return List.of();
        }
        Tree tree = version.tree(place.keyspace());
        Compaction compaction = planner(version, place.keyspace()).forReadsAt(place.key());
        if (compaction == null) {
            readDebt.forgive();
            return List.of();
        }
        return isAllowed(place.keyspace(), tree, compaction) && readDebt.tryToSpend(compaction.costNanos())
                ? List.of(new CompactionJob(place.keyspace(), tree, compaction))
                : List.of();
    }

    private List<CompactionJob> forTrials(Version version) {
        FormatTrials trials = runs.assignments.trials;
        return gather(version, trials.keyspacesWithFiles(), keyspace -> trials.plan(keyspace, version.tree(keyspace)));
    }

    private List<CompactionJob> forFormats(Version version) {
        for (FormatAdvisor.Rewrite due : advisor.dueRewrites()) {
            Tree tree = version.tree(due.keyspace());
            Compaction compaction = planner(version, due.keyspace()).forFormat(due.level());
            if (compaction != null && isAllowed(due.keyspace(), tree, compaction)) {
                return List.of(new CompactionJob(due.keyspace(), tree, compaction));
            }
        }
        return List.of();
    }

    private List<CompactionJob> gather(Version version, IntFunction<@Nullable Compaction> plan) {
        return gather(version, keyspacesWithRuns(version), plan);
    }

    /** Plans for the keyspaces in turn, until their compactions are too many or too large for one commit. */
    private List<CompactionJob> gather(
            Version version, List<Integer> keyspaces, IntFunction<@Nullable Compaction> plan) {
        List<CompactionJob> jobs = new ArrayList<>();
        long bytesLeft = settings.shape().memtableBytes() / 4;
        for (int keyspace : keyspaces) {
            Compaction compaction = plan.apply(keyspace);
            if (compaction != null && isAllowed(keyspace, version.tree(keyspace), compaction)) {
                bytesLeft -= compaction.sizeBytes();
                if (jobs.isEmpty() || bytesLeft >= 0) {
                    jobs.add(new CompactionJob(keyspace, version.tree(keyspace), compaction));
                }
                if (bytesLeft < 0 || jobs.size() == MAX_COMPACTIONS_PER_COMMIT) {
                    break;
                }
            }
        }
        return jobs;
    }

    private boolean isAllowed(int keyspace, Tree tree, Compaction compaction) {
        return fits(compaction) && !claims.conflictWith(new CompactionJob(keyspace, tree, compaction));
    }

    /**
     * Whether a compaction may fit on the disk: false if it has run out of space before, and there is not much more
     * now.
     */
    private boolean fits(Compaction compaction) {
        Long tooFewBytes = misfits.isEmpty() ? null : misfits.get(fileNumbers(compaction));
        boolean fits = tooFewBytes == null || runs.disk.spareBytes() > tooFewBytes * 5 / 4 + (1 << 20);
        passedMisfit |= !fits;
        return fits;
    }

    private static List<Long> fileNumbers(Compaction compaction) {
        return compaction.files().stream().map(file -> file.id().number()).toList();
    }

    private static List<Integer> keyspacesWithRuns(Version version) {
        return IntStream.range(0, version.keyspaceLimit())
                .filter(keyspace -> version.tree(keyspace).fileCount() > 0)
                .boxed()
                .toList();
    }

    ValuePlanner valuePlanner(Version version, int keyspace) {
        return new ValuePlanner(settings.shape(), version.tree(keyspace));
    }

    CompactionPlanner planner(Version version, int keyspace) {
        KeyspaceConfig config = catalog.configs().find(keyspace);
        TreeShape shape = runs.assignments.shape(keyspace);
        return new CompactionPlanner(
                config != null && config.staysInColumns() ? shape.withFormats(_ -> Formats.VEST) : shape,
                version.tree(keyspace));
    }
}
