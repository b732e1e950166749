package io.colom.engine;

import io.colom.compaction.Compaction;
import io.colom.compaction.CompactionPlanner;
import io.colom.compaction.KeepPolicy;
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
 * <p>A merge pins the version that it was planned on, which keeps its inputs readable, and {@linkplain CompactionClaims claims}
 * its key range. So a caller waits only for a merge of the same keys, and a drop or a load waits for none.
 */
final class Compactor {
    private static final long[] NO_SNAPSHOTS = {};

    final ReadDebt readDebt = new ReadDebt(this::schedule);
    final UsageMeter meter = new UsageMeter(this::schedule);
    final FormatAdvisor advisor;
    final CompactionClaims claims;

    private final StoreSettings settings;
    private final Versions versions;
    private final Sequences sequences;
    private final RunMaker runs;
    private final Catalog catalog;
    private final Health health;
    private final CompactionPicker picker;

    /** Each attempt at a merge shares this lock, and a pause takes it alone. */
    private final ReadWriteLock running = new ReentrantReadWriteLock(true);

    /** Guards the chooser and the adapter. It is never held while a merge runs. */
    private final ReentrantLock choosing = new ReentrantLock();

    /** How often the background thread has been asked to look for work since it last found none. */
    private final AtomicLong requests = new AtomicLong();

    /** While any caller holds up the writers to wait for merges, these keep to no rate. */
    private final AtomicInteger impatient = new AtomicInteger();

    private enum Outcome {
        COMPACTED,
        NOTHING_TO_DO,
        /** The chosen range is claimed, or its tree has changed since the choice. */
        BLOCKED,
        DISK_FULL
    }

    Compactor(
            StoreSettings settings,
            Versions versions,
            Sequences sequences,
            RunMaker runs,
            Catalog catalog,
            Health health) {
        this.settings = settings;
        this.versions = versions;
        this.sequences = sequences;
        this.runs = runs;
        this.catalog = catalog;
        this.health = health;
        claims = new CompactionClaims(versions);
        advisor = new FormatAdvisor(settings, runs.assignments, meter, versions, catalog);
        Alarm expiryAlarm = new Alarm(settings, health, this::schedule);
        picker = new CompactionPicker(
                settings, sequences, runs, catalog, claims, advisor, readDebt, expiryAlarm, this::schedule);
    }

    /** Has a background thread look for work. It makes one merge and queues again, so that stores take turns. */
    void schedule() {
        if (health.isWritable() && versions.current().keyspaceLimit() > 0 && requests.getAndIncrement() == 0) {
            settings.resources().runMerge(this::compactInBackground);
        }
    }

    private void compactInBackground() {
        long served = requests.get();
        boolean mayHaveMore = false;
        try {
            mayHaveMore = attempt(picker::due) != Outcome.NOTHING_TO_DO;
        } catch (StoreFailure | IllegalStateException e) {
            Health.logger().log(Level.DEBUG, "a merge was given up", e);
        } finally {
            if (mayHaveMore || requests.addAndGet(-served) > 0) {
                settings.resources().runMerge(this::compactInBackground);
            }
        }
    }

    void snapshotClosed(long sequence) {
        picker.snapshotClosed(sequence);
    }

    /** Makes the merge that is most due on this thread, or waits for one under way; false if there is neither. */
    boolean compactNext() {
        long seen = claims.releases();
        return attempt(picker::due) != Outcome.NOTHING_TO_DO || claims.awaitRelease(seen);
    }

    /** Whether writers that need a new memtable must first {@linkplain #relieve help to merge}. */
    boolean needsRelief() {
        Version version = versions.current();
        return version.levelZeroRuns >= WriteThrottle.STOP_RUNS || FileLimits.isCrowded(settings.fs(), version);
    }

    /** Makes merges on this thread until there is room for another flush, or no merge can make any. */
    void relieve() {
        while (needsRelief()) {
            long seen = claims.releases();
            if (attempt(picker::forWriters) == Outcome.NOTHING_TO_DO && !claims.awaitRelease(seen)) {
                return;
            }
            schedule();
        }
    }

    /** Makes merges on this thread until the disk has enough room, or no merge can free more. */
    void freeDiskSpace(BooleanSupplier isEnough) {
        boolean mayFreeMore = true;
        while (mayFreeMore && !isEnough.getAsBoolean()) {
            mayFreeMore = compactNext() || attempt(picker::forDiskSpace) != Outcome.NOTHING_TO_DO;
        }
    }

    /** Takes all that is in runs now to the last level, a step at a time, so that it needs little free space. */
    void sweep() {
        catalog.definitions().values().forEach(definition -> sweep(definition.id(), Keys.START, Keys.END));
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
                CompactionPlanner planner = picker.planner(version, keyspace);
                KeyspaceConfig config = catalog.configs().find(keyspace);
                Compaction compaction =
                        config == null ? null : planner.forSweep(level, from, end, runs.cleanup(config, true));
                if (compaction == null) {
                    return List.of();
                }
                upTo[0] = planner.sweptUpTo(level, compaction);
                return List.of(new CompactionJob(keyspace, version.tree(keyspace), compaction));
            });
            switch (outcome) {
                case COMPACTED, NOTHING_TO_DO -> reached = upTo[0];
                case BLOCKED -> claims.awaitRelease(seen);
                case DISK_FULL -> {
                    if (attempt(picker::forDiskSpace) == Outcome.NOTHING_TO_DO) {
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
                List<CompactionJob> jobs = picker.forClosing(versions.current());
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
            return advisor.conclude();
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
    private Outcome attempt(Function<Version, List<CompactionJob>> choice) {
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

    private Outcome attempt(Function<Version, List<CompactionJob>> choice, Version version) {
        List<CompactionJob> claimed = new ArrayList<>();
        try {
            List<CompactionJob> chosen = choose(choice, version);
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

    private List<CompactionJob> choose(Function<Version, List<CompactionJob>> choice, Version version)
            throws IOException {
        choosing.lock();
        try {
            advisor.review();
            return choice.apply(version);
        } finally {
            choosing.unlock();
        }
    }

    /**
     * Makes merges and commits them together. One that finds the disk full ends the batch, and those before it count.
     */
    private Outcome run(List<CompactionJob> jobs, BooleanSupplier closing) throws IOException {
        List<TreeEdit> changes = new ArrayList<>();
        List<Runnable> reports = new ArrayList<>();
        Outcome outcome = Outcome.COMPACTED;
        try {
            for (int i = 0; i < jobs.size() && outcome == Outcome.COMPACTED; i++) {
                CompactionJob job = jobs.get(i);
                KeyspaceConfig config = catalog.configs().find(job.keyspace());
                try {
                    if (config != null) {
                        JfrSpan span = JfrSpan.compaction(health.folder, config.name, job.compaction());
                        TreeEdit change = make(job, config, closing);
                        changes.add(change);
                        reports.add(() -> span.end(change.newBytes()));
                    }
                } catch (DiskSpace.Full e) {
                    picker.didNotFit(job.compaction());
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
            catalog.commitCompactions(changes);
        }
        reports.forEach(Runnable::run);
        return outcome;
    }

    private TreeEdit make(CompactionJob job, KeyspaceConfig config, BooleanSupplier closing) throws IOException {
        Predicate<byte[]> hidden = job.hidden();
        KeepPolicy keep = hidden == null
                ? new KeepPolicy(sequences.snapshots(), job.compaction().bottommost(), runs.cleanup(config, true))
                : new KeepPolicy(
                        NO_SNAPSHOTS,
                        job.compaction().bottommost(),
                        runs.cleanup(config, false).deleting(hidden));
        BooleanSupplier cancelled =
                () -> closing.getAsBoolean() || catalog.configs().find(config.id) == null;
        return runs.compaction(config, job.tree(), job.compaction(), keep, cancelled, this::mustHurry);
    }
}
