package io.colom.engine;

import io.colom.compaction.ExpiryPlanner;
import io.colom.compaction.Merge;
import io.colom.compaction.MergePlanner;
import io.colom.compaction.Purge;
import io.colom.compaction.Tree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a store's merges comes next. For one thread at a time, which keeps the version pinned.
 *
 * <p>It gives one merge, or several small ones of different keyspaces. Those share a commit, which would otherwise cost
 * more than they do.
 */
final class MergeChooser {
    private static final int MAX_MERGES_PER_COMMIT = 1024;
    private static final int REMEMBERED_MISFITS = 1024;

    private final Settings settings;
    private final Sequences sequences;
    private final RunMaker runs;
    private final Catalog catalog;
    private final Claims claims;
    private final Adapter adapter;
    private final ReadDebt readDebt;
    private final Alarm expiryAlarm;
    private final Runnable chooseAgain;

    /** The merges that ran out of disk space, by their files' numbers, with the spare bytes that were too few. */
    private final Map<List<Long>, Long> misfits = new ConcurrentHashMap<>();

    /** Closing a snapshot as old as this may let a merge free space. */
    private volatile long heldBackBy = -1;

    private boolean passedMisfit;

    MergeChooser(
            Settings settings,
            Sequences sequences,
            RunMaker runs,
            Catalog catalog,
            Claims claims,
            Adapter adapter,
            ReadDebt readDebt,
            Alarm expiryAlarm,
            Runnable chooseAgain) {
        this.settings = settings;
        this.sequences = sequences;
        this.runs = runs;
        this.catalog = catalog;
        this.claims = claims;
        this.adapter = adapter;
        this.readDebt = readDebt;
        this.expiryAlarm = expiryAlarm;
        this.chooseAgain = chooseAgain;
    }

    /** Notes that a snapshot has been closed. Any thread may call this. */
    void snapshotClosed(long sequence) {
        if (sequence <= heldBackBy) {
            heldBackBy = -1;
            chooseAgain.run();
        }
    }

    /** Notes that a merge ran out of disk space, so that it waits for more. Any thread may call this. */
    void didNotFit(Merge merge) {
        if (misfits.size() >= REMEMBERED_MISFITS) {
            misfits.clear();
        }
        misfits.put(fileNumbers(merge), Math.max(0, runs.disk.spareBytes()));
    }

    /** The merges that are most due, of those whose ranges are free. */
    List<MergeJob> due(Version version) {
        passedMisfit = false;
        List<Function<Version, List<MergeJob>>> reasons = List.of(
                this::forHiddenFiles,
                current -> forExpiry(current, false),
                this::forCrowding,
                this::forShape,
                current ->
                        gather(current, keyspace -> planner(current, keyspace).forSmallLoads()),
                this::forDeletions,
                current -> forExpiry(current, true),
                this::forReads,
                this::forFormats,
                current -> passedMisfit ? forDiskSpace(current) : List.of());
        for (Function<Version, List<MergeJob>> reason : reasons) {
            List<MergeJob> jobs = reason.apply(version);
            if (!jobs.isEmpty()) {
                return jobs;
            }
        }
        return List.of();
    }

    /**
     * The merges that writers must wait for: of keyspaces whose level 0 is full, and of a store with too many files.
     */
    List<MergeJob> forWriters(Version version) {
        List<MergeJob> jobs = forCrowding(version);
        return !jobs.isEmpty()
                ? jobs
                : gather(version, keyspace -> {
                    if (version.tree(keyspace).level(0).size() < Throttle.STOP_RUNS) {
                        return null;
                    }
                    Merge merge = planner(version, keyspace).forShape();
                    return merge == null || fits(merge) ? merge : forNewestRuns(version, keyspace);
                });
    }

    /**
     * The merges that are due and cheap, for a store that is closing. One that is only ever open for a moment would
     * otherwise gather a run each time, and keep what was deleted.
     */
    List<MergeJob> forClosing(Version version) {
        List<MergeJob> jobs = forHiddenFiles(version);
        return !jobs.isEmpty()
                ? jobs
                : gather(version, keyspace -> {
                    Merge merge = planner(version, keyspace).forLevel(0);
                    boolean overdue = version.tree(keyspace).level(0).size() >= Throttle.STOP_RUNS;

                    long cheapBytes = settings.shape().memtableBytes() * 5 / 4;
                    return merge != null && (overdue || merge.sizeBytes() <= cheapBytes) ? merge : null;
                });
    }

    /** The merges that free space on a nearly full disk, each of which needs room for only one file. */
    List<MergeJob> forDiskSpace(Version version) {
        for (int keyspace : keyspacesWithRuns(version)) {
            Tree tree = version.tree(keyspace);
            Purge purge = Purge.find(tree, sequences.oldestSnapshot(), merge -> isAllowed(keyspace, tree, merge));
            if (purge != null) {
                return List.of(new MergeJob(keyspace, tree, purge.merge(), purge));
            }
        }
        return gather(version, keyspace -> forNewestRuns(version, keyspace));
    }

    private @Nullable Merge forNewestRuns(Version version, int keyspace) {
        return planner(version, keyspace).forNewestRuns(runs.disk.spareBytes() / 2);
    }

    private List<MergeJob> forHiddenFiles(Version version) {
        long oldestSnapshot = sequences.oldestSnapshot();
        return gather(version, keyspace -> planner(version, keyspace).forHiddenFiles(oldestSnapshot));
    }

    private List<MergeJob> forCrowding(Version version) {
        return FileLimits.isCrowded(settings.fs(), version)
                ? gather(version, keyspace -> planner(version, keyspace).forFewerFiles())
                : List.of();
    }

    private List<MergeJob> forShape(Version version) {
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

    /** Drops expired files, or rewrites those that are partly expired. The alarm is set for what is not yet due. */
    private List<MergeJob> forExpiry(Version version, boolean mayRewrite) {
        long[] dueMillis = {Alarm.OFF};
        List<MergeJob> jobs = gather(version, keyspace -> {
            Rules rules = catalog.rules().find(keyspace);
            if (rules == null) {
                return null;
            }
            ExpiryPlanner planner = new ExpiryPlanner(version.tree(keyspace), rules.aging);
            long itsDueMillis = planner.nextDueMillis();
            if (itsDueMillis == Alarm.OFF) {
                return null;
            }
            dueMillis[0] = Math.min(dueMillis[0], itsDueMillis);
            long nowMillis = rules.nowMillis();
            return mayRewrite
                    ? planner.forCleaning(nowMillis)
                    : planner.forDropping(nowMillis, sequences.oldestSnapshot());
        });
        if (jobs.isEmpty()) {
            expiryAlarm.set(dueMillis[0]);
        }
        return jobs;
    }

    private List<MergeJob> forDeletions(Version version) {
        long oldestSnapshot = sequences.oldestSnapshot();
        return gather(version, keyspace -> {
            MergePlanner planner = planner(version, keyspace);
            Merge merge = planner.forDeletions(oldestSnapshot);
            if (merge == null && planner.isHeldBackBy(oldestSnapshot)) {
                heldBackBy = oldestSnapshot;
                if (sequences.oldestSnapshot() != oldestSnapshot) {
                    chooseAgain.run(); // It was closed just now, too early to see the note.
                }
            }
            return merge;
        });
    }

    private List<MergeJob> forReads(Version version) {
        ReadDebt.Place place = readDebt.place();
        if (place == null) {
            return List.of();
        }
        Tree tree = version.tree(place.keyspace());
        Merge merge = planner(version, place.keyspace()).forReadsAt(place.key());
        if (merge == null) {
            readDebt.forgive();
            return List.of();
        }
        return isAllowed(place.keyspace(), tree, merge) && readDebt.tryToSpend(merge.costNanos())
                ? List.of(new MergeJob(place.keyspace(), tree, merge))
                : List.of();
    }

    private List<MergeJob> forFormats(Version version) {
        for (Adapter.Rewrite due : adapter.dueRewrites()) {
            Tree tree = version.tree(due.keyspace());
            Merge merge = planner(version, due.keyspace()).forFormat(due.level());
            if (merge != null && isAllowed(due.keyspace(), tree, merge)) {
                return List.of(new MergeJob(due.keyspace(), tree, merge));
            }
        }
        return List.of();
    }

    private List<MergeJob> gather(Version version, IntFunction<@Nullable Merge> plan) {
        return gather(version, keyspacesWithRuns(version), plan);
    }

    /** Plans for the keyspaces in turn, until their merges are too many or too large for one commit. */
    private List<MergeJob> gather(Version version, List<Integer> keyspaces, IntFunction<@Nullable Merge> plan) {
        List<MergeJob> jobs = new ArrayList<>();
        long bytesLeft = settings.shape().memtableBytes() / 4;
        for (int keyspace : keyspaces) {
            Merge merge = plan.apply(keyspace);
            if (merge != null && isAllowed(keyspace, version.tree(keyspace), merge)) {
                bytesLeft -= merge.sizeBytes();
                if (jobs.isEmpty() || bytesLeft >= 0) {
                    jobs.add(new MergeJob(keyspace, version.tree(keyspace), merge));
                }
                if (bytesLeft < 0 || jobs.size() == MAX_MERGES_PER_COMMIT) {
                    break;
                }
            }
        }
        return jobs;
    }

    private boolean isAllowed(int keyspace, Tree tree, Merge merge) {
        return fits(merge) && !claims.conflictWith(new MergeJob(keyspace, tree, merge));
    }

    /** False if this merge has run out of disk space before, and there is not much more now. */
    private boolean fits(Merge merge) {
        Long tooFewBytes = misfits.isEmpty() ? null : misfits.get(fileNumbers(merge));
        boolean fits = tooFewBytes == null || runs.disk.spareBytes() > tooFewBytes * 5 / 4 + (1 << 20);
        passedMisfit |= !fits;
        return fits;
    }

    private static List<Long> fileNumbers(Merge merge) {
        return merge.files().stream().map(file -> file.id().number()).toList();
    }

    private static List<Integer> keyspacesWithRuns(Version version) {
        return IntStream.range(0, version.keyspaceLimit())
                .filter(keyspace -> version.tree(keyspace).runCount() > 0)
                .boxed()
                .toList();
    }

    MergePlanner planner(Version version, int keyspace) {
        return new MergePlanner(runs.assignments.shape(keyspace), version.tree(keyspace));
    }
}
