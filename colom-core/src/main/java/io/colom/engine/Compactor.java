package io.colom.engine;

import io.colom.compaction.Merge;
import io.colom.compaction.MergePlanner;
import io.colom.compaction.Retention;
import io.colom.compaction.Tree;
import io.colom.engine.manifest.Adaptation;
import io.colom.run.Keys;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Runs a store's merges: one at a time in the background, and others on the threads of whoever must wait for them.
 * Thread-safe.
 *
 * <p>A merge pins the version that it was planned on, which keeps its inputs readable, and {@linkplain Claims claims}
 * its key range. So a caller waits only for a merge of the same keys, and a drop or a load waits for none.
 */
final class Compactor {
    private static final long[] NO_SNAPSHOTS = {};

    final ReadDebt readDebt = new ReadDebt(this::schedule);
    final Meter meter = new Meter(this::schedule);
    final Adapter adapter;
    final Claims claims;

    private final Settings settings;
    private final Versions versions;
    private final Sequences sequences;
    private final RunMaker runs;
    private final Catalog catalog;
    private final Health health;
    private final MergeChooser chooser;

    /** Each attempt at a merge shares this lock, and a pause takes it alone. */
    private final ReadWriteLock running = new ReentrantReadWriteLock(true);

    /** Guards the chooser and the adapter. It is never held while a merge runs. */
    private final ReentrantLock choosing = new ReentrantLock();

    /** How often the background thread has been asked to look for work since it last found none. */
    private final AtomicLong requests = new AtomicLong();

    /** While any caller holds up the writers to wait for merges, these keep to no rate. */
    private final AtomicInteger impatient = new AtomicInteger();

    private enum Outcome {
        MERGED,
        NOTHING_TO_DO,
        /** The chosen range is claimed, or its tree has changed since the choice. */
        BLOCKED,
        DISK_FULL
    }

    Compactor(
            Settings settings, Versions versions, Sequences sequences, RunMaker runs, Catalog catalog, Health health) {
        this.settings = settings;
        this.versions = versions;
        this.sequences = sequences;
        this.runs = runs;
        this.catalog = catalog;
        this.health = health;
        claims = new Claims(versions);
        adapter = new Adapter(settings, runs.assignments, meter, versions, catalog);
        Alarm expiryAlarm = new Alarm(settings, health, this::schedule);
        chooser = new MergeChooser(
                settings, sequences, runs, catalog, claims, adapter, readDebt, expiryAlarm, this::schedule);
    }

    /** Has a background thread look for work. It makes one merge and queues again, so that stores take turns. */
    void schedule() {
        if (health.isWritable() && versions.current().keyspaceLimit() > 0 && requests.getAndIncrement() == 0) {
            settings.resources().runMerge(this::mergeInBackground);
        }
    }

    private void mergeInBackground() {
        long served = requests.get();
        boolean mayHaveMore = false;
        try {
            mayHaveMore = attempt(chooser::due) != Outcome.NOTHING_TO_DO;
        } catch (StoreFailure | IllegalStateException e) {
            Health.logger().log(Level.DEBUG, "a merge was given up", e);
        } finally {
            if (mayHaveMore || requests.addAndGet(-served) > 0) {
                settings.resources().runMerge(this::mergeInBackground);
            }
        }
    }

    void snapshotClosed(long sequence) {
        chooser.snapshotClosed(sequence);
    }

    /** Makes the merge that is most due on this thread, or waits for one under way; false if there is neither. */
    boolean mergeNext() {
        long seen = claims.releases();
        return attempt(chooser::due) != Outcome.NOTHING_TO_DO || claims.awaitRelease(seen);
    }

    /** Whether writers that need a new memtable must first {@linkplain #relieve help to merge}. */
    boolean needsRelief() {
        Version version = versions.current();
        return version.levelZeroRuns >= Throttle.STOP_RUNS || FileLimits.isCrowded(settings.fs(), version);
    }

    /** Makes merges on this thread until there is room for another flush, or no merge can make any. */
    void relieve() {
        while (needsRelief()) {
            long seen = claims.releases();
            if (attempt(chooser::forWriters) == Outcome.NOTHING_TO_DO && !claims.awaitRelease(seen)) {
                return;
            }
            schedule();
        }
    }

    /** Makes merges on this thread until the disk has enough room, or no merge can free more. */
    void freeDiskSpace(BooleanSupplier isEnough) {
        boolean mayFreeMore = true;
        while (mayFreeMore && !isEnough.getAsBoolean()) {
            mayFreeMore = mergeNext() || attempt(chooser::forDiskSpace) != Outcome.NOTHING_TO_DO;
        }
    }

    /** Takes all that is in runs now to the last level, a step at a time, so that it needs little free space. */
    void sweep() {
        catalog.spaces().values().forEach(space -> sweep(space.id(), Keys.START, Keys.END));
    }

    /** The same for a range of one keyspace. */
    void sweep(int keyspace, byte[] start, byte[] end) {
        try {
            for (int level = 0; level < Tree.LEVELS; level++) {
                sweep(keyspace, level, start, end);
            }
        } finally {
            schedule();
        }
    }

    private void sweep(int keyspace, int level, byte[] start, byte[] end) {
        byte[] reached = start;
        while (Keys.compare(reached, end) < 0) {
            byte[] from = reached;
            byte[][] upTo = {Keys.END};
            long seen = claims.releases();
            Outcome outcome = attempt(version -> {
                MergePlanner planner = chooser.planner(version, keyspace);
                Rules rules = catalog.rules().find(keyspace);
                Merge merge = rules == null ? null : planner.forSweep(level, from, end, runs.cleanup(rules, true));
                if (merge == null) {
                    return List.of();
                }
                upTo[0] = planner.sweptUpTo(level, merge);
                return List.of(new MergeJob(keyspace, version.tree(keyspace), merge));
            });
            switch (outcome) {
                case MERGED, NOTHING_TO_DO -> reached = upTo[0];
                case BLOCKED -> claims.awaitRelease(seen);
                case DISK_FULL -> {
                    if (attempt(chooser::forDiskSpace) == Outcome.NOTHING_TO_DO) {
                        throw runs.disk.refusal("this merge");
                    }
                }
            }
        }
    }

    /** Makes the last, cheap merges of a closing store. Every write is safe by now, so a failure fails no close. */
    void finishForClosing() {
        running.writeLock().lock();
        try {
            while (!health.hasFailed()) {
                List<MergeJob> jobs = chooser.forClosing(versions.current());
                if (jobs.isEmpty()) {
                    return;
                }
                run(jobs, () -> false);
            }
        } catch (IOException | RuntimeException e) {
            health.stopWrites(e);
        } finally {
            running.writeLock().unlock();
        }
    }

    /** All that the store has learned of its use, for its last manifest. */
    Map<Integer, Adaptation> conclude() {
        choosing.lock();
        try {
            return adapter.conclude();
        } finally {
            choosing.unlock();
        }
    }

    /**
     * Waits for the merges under way, which a closing store cancels, and starts no other until the result is closed.
     */
    Closeable pause() {
        hurrying(running.writeLock()::lock);
        return () -> {
            running.writeLock().unlock();
            schedule();
        };
    }

    /** Runs an action that waits for merges, and lifts the limit on their rate meanwhile. */
    void hurrying(Runnable waiting) {
        impatient.incrementAndGet();
        try {
            waiting.run();
        } finally {
            impatient.decrementAndGet();
        }
    }

    private boolean mustHurry() {
        return impatient.get() > 0 || health.isClosed();
    }

    /** Chooses merges, claims them and makes them. It throws if the store is closed or has failed, perhaps in them. */
    private Outcome attempt(Function<Version, List<MergeJob>> choice) {
        running.readLock().lock();
        try {
            health.checkWritable();
            Version version = versions.pin();
            try {
                return attempt(choice, version);
            } finally {
                versions.unpinAndFree(version);
            }
        } finally {
            running.readLock().unlock();
        }
    }

    private Outcome attempt(Function<Version, List<MergeJob>> choice, Version version) {
        List<MergeJob> claimed = new ArrayList<>();
        try {
            List<MergeJob> chosen = choose(choice, version);
            chosen.stream().filter(claims::tryClaim).forEach(claimed::add);
            if (claimed.isEmpty()) {
                return chosen.isEmpty() ? Outcome.NOTHING_TO_DO : Outcome.BLOCKED;
            }
            return run(claimed, health::isClosed);
        } catch (IOException | RuntimeException | Error e) {
            if (!(e instanceof CancellationException)) {
                health.stopWrites(e);
            }
            health.checkOpen();
            throw health.refusal(e);
        } finally {
            if (!claimed.isEmpty()) {
                claims.release(claimed);
            }
        }
    }

    private List<MergeJob> choose(Function<Version, List<MergeJob>> choice, Version version) throws IOException {
        choosing.lock();
        try {
            adapter.review();
            return choice.apply(version);
        } finally {
            choosing.unlock();
        }
    }

    /**
     * Makes merges and commits them together. One that finds the disk full ends the batch, and those before it count.
     */
    private Outcome run(List<MergeJob> jobs, BooleanSupplier closing) throws IOException {
        List<Change> changes = new ArrayList<>();
        List<Runnable> reports = new ArrayList<>();
        Outcome outcome = Outcome.MERGED;
        try {
            for (int i = 0; i < jobs.size() && outcome == Outcome.MERGED; i++) {
                MergeJob job = jobs.get(i);
                Rules rules = catalog.rules().find(job.keyspace());
                try {
                    if (rules != null) {
                        Episode episode = Episode.merge(health.folder, rules.name, job.merge());
                        Change change = make(job, rules, closing);
                        changes.add(change);
                        reports.add(() -> episode.end(change.newBytes()));
                    }
                } catch (DiskSpace.Full e) {
                    chooser.didNotFit(job.merge());
                    outcome = Outcome.DISK_FULL;
                } catch (CancellationException closingOrDropped) {
                    if (closing.getAsBoolean()) {
                        throw closingOrDropped;
                    }
                }
            }
            runs.syncNames(changes);
        } catch (IOException | RuntimeException | Error e) {
            changes.forEach(change -> runs.discard(change.newFiles()));
            throw e;
        }
        if (!changes.isEmpty()) {
            catalog.commitMerges(changes);
        }
        reports.forEach(Runnable::run);
        return outcome;
    }

    private Change make(MergeJob job, Rules rules, BooleanSupplier closing) throws IOException {
        Predicate<byte[]> hidden = job.hidden();
        Retention retention = hidden == null
                ? new Retention(sequences.snapshots(), job.merge().bottommost(), runs.cleanup(rules, true))
                : new Retention(
                        NO_SNAPSHOTS,
                        job.merge().bottommost(),
                        runs.cleanup(rules, false).deleting(hidden));
        BooleanSupplier cancelled =
                () -> closing.getAsBoolean() || catalog.rules().find(rules.id) == null;
        return runs.merge(rules, job.tree(), job.merge(), retention, cancelled, this::mustHurry);
    }
}
