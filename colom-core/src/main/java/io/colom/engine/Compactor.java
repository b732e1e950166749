package io.colom.engine;

import io.colom.compaction.ExpiryPlanner;
import io.colom.compaction.Merge;
import io.colom.compaction.MergePlanner;
import io.colom.compaction.Shape;
import io.colom.compaction.Tree;
import io.colom.engine.manifest.Adaptation;
import io.colom.engine.manifest.Space;
import io.colom.run.Keys;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a store's merges, one at a time, in the background or on the thread of whoever must wait for them. Thread-safe.
 *
 * <p>Only merges remove files from the tree, so the lock that keeps them apart also keeps their inputs alive.
 */
final class Compactor {
    final ReadDebt readDebt = new ReadDebt(this::schedule);
    final Meter meter = new Meter(this::schedule);
    final Adapter adapter;

    private final Shape shape;
    private final SharedResources resources;
    private final Versions versions;
    private final Sequences sequences;
    private final RunMaker runs;
    private final Catalog catalog;
    private final Health health;
    private final Alarm expiryAlarm;
    private final ReentrantLock lock = new ReentrantLock(true);
    private final AtomicBoolean scheduled = new AtomicBoolean();

    /** While any caller holds up the writers to wait for merges, these keep to no rate. */
    private final AtomicInteger impatient = new AtomicInteger();

    /** Closing a snapshot as old as this may let a merge free space. */
    private volatile long heldBackBy = -1;

    private record Job(int keyspace, Merge merge) {
        static @Nullable Job of(int keyspace, @Nullable Merge merge) {
            return merge == null ? null : new Job(keyspace, merge);
        }
    }

    Compactor(
            Settings settings, Versions versions, Sequences sequences, RunMaker runs, Catalog catalog, Health health) {
        this.versions = versions;
        this.sequences = sequences;
        this.runs = runs;
        this.catalog = catalog;
        this.health = health;
        adapter = new Adapter(settings, runs.assignments, meter, versions, catalog);
        expiryAlarm = new Alarm(settings, health, this::schedule);
        shape = settings.shape();
        resources = settings.resources();
    }

    /** Has a background thread look for work. It makes one merge and queues again, so that stores take turns. */
    void schedule() {
        if (health.isWritable() && versions.current().keyspaceLimit() > 0 && scheduled.compareAndSet(false, true)) {
            resources.runMerge(() -> {
                scheduled.set(false);
                if (tryMerge(this::nextDue)) {
                    schedule();
                }
            });
        }
    }

    void snapshotClosed(long sequence) {
        if (sequence <= heldBackBy) {
            heldBackBy = -1;
            schedule();
        }
    }

    /** Makes the merge that is most due on this thread; false if none is. */
    boolean mergeNext() {
        return merge(this::nextDue);
    }

    /** Makes merges on this thread until level 0 has room for another run. */
    void relieveLevelZero() {
        while (merge(() -> versions.current().levelZeroRuns < Throttle.STOP_RUNS ? null : nextForShape())) {
            schedule();
        }
    }

    /** Takes all that is in runs now to the last level, a step at a time, so that it needs little free space. */
    void sweep() {
        catalog.spaces().values().forEach(space -> sweep(space.id(), Keys.START, Keys.END));
    }

    /** The same for a range of one keyspace. */
    void sweep(int keyspace, byte[] start, byte[] end) {
        for (int level = 0; level < Tree.LEVELS; level++) {
            sweep(keyspace, level, start, end);
        }
        schedule();
    }

    private void sweep(int keyspace, int level, byte[] start, byte[] end) {
        byte[][] reached = {start};
        Supplier<@Nullable Job> step = () -> {
            MergePlanner planner = planner(keyspace);
            Rules rules = catalog.rules().find(keyspace);
            Merge merge = rules == null ? null : planner.forSweep(level, reached[0], end, runs.cleanup(rules, true));
            reached[0] = merge == null ? Keys.END : planner.sweptUpTo(level, merge);
            return Job.of(keyspace, merge);
        };
        while (Keys.compare(reached[0], end) < 0) {
            merge(step);
        }
    }

    /**
     * Makes the merges of level 0 that are due and small, for a store that is closing. One that is only ever open for a
     * moment would otherwise gather a run each time. Every write is safe by now, so a failure does not fail the close.
     */
    void finishForClosing() {
        lock.lock();
        try {
            for (int keyspace = 0; keyspace < versions.current().keyspaceLimit() && !health.hasFailed(); keyspace++) {
                Merge merge = planner(keyspace).forLevel(0);
                boolean overdue = versions.current().tree(keyspace).level(0).size() >= Throttle.STOP_RUNS;
                if (merge != null && (overdue || merge.sizeBytes() <= shape.memtableBytes() * 5 / 4)) {
                    run(new Job(keyspace, merge), () -> false);
                }
            }
        } catch (IOException | RuntimeException e) {
            health.stopWrites(e);
        } finally {
            lock.unlock();
        }
    }

    /** All that the store has learned of its use, for its last manifest. */
    Map<Integer, Adaptation> conclude() {
        lock.lock();
        try {
            return adapter.conclude();
        } finally {
            lock.unlock();
        }
    }

    /** Waits for the merge under way, which a closing store cancels, and starts no other until the result is closed. */
    Closeable pause() {
        hurrying(lock::lock);
        return () -> {
            lock.unlock();
            schedule();
        };
    }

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

    private boolean merge(Supplier<@Nullable Job> choice) {
        lock.lock(); // So that the store cannot be resumed before a failure is noticed.
        try {
            boolean merged = tryMerge(choice);
            health.checkWritable();
            return merged;
        } finally {
            lock.unlock();
        }
    }

    /** False if there was nothing to do, or the store is closed, or has failed, perhaps in this merge. */
    private boolean tryMerge(Supplier<@Nullable Job> choice) {
        lock.lock();
        try {
            if (!health.isWritable()) {
                return false;
            }
            adapter.review();
            Job job = choice.get();
            if (job != null) {
                run(job, health::isClosed);
            }
            return job != null;
        } catch (CancellationException closing) {
            return false;
        } catch (IOException | RuntimeException | Error e) {
            health.stopWrites(e);
            return false;
        } finally {
            lock.unlock();
        }
    }

    private void run(Job job, BooleanSupplier cancelled) throws IOException {
        Tree tree = versions.current().tree(job.keyspace);
        Rules rules = catalog.rules().of(job.keyspace);
        Episode episode = Episode.merge(health.folder, rules.name, job.merge);
        Change change = runs.merge(rules, tree, job.merge, sequences.snapshots(), cancelled, this::mustHurry);
        catalog.commitMerge(change);
        episode.end(change.newBytes());
    }

    private @Nullable Job nextDue() {
        Job job = nextForExpiry(false);
        job = job == null ? nextForShape() : job;
        for (int keyspace = 0; job == null && keyspace < versions.current().keyspaceLimit(); keyspace++) {
            job = Job.of(keyspace, planner(keyspace).forSmallLoads());
        }
        job = job == null ? nextForDeletions() : job;
        job = job == null ? nextForExpiry(true) : job;
        job = job == null ? nextForReads() : job;
        return job == null ? nextForFormats() : job;
    }

    private @Nullable Job nextForShape() {
        int fullest = 0;
        double greatestUrgency = 0;
        for (int keyspace = 0; keyspace < versions.current().keyspaceLimit(); keyspace++) {
            double urgency = planner(keyspace).urgency();
            if (urgency > greatestUrgency) {
                fullest = keyspace;
                greatestUrgency = urgency;
            }
        }
        return Job.of(fullest, planner(fullest).forShape());
    }

    /** Dropping a file costs nothing, and so comes before all else. The alarm is set for what is not yet due. */
    private @Nullable Job nextForExpiry(boolean mayRewrite) {
        long dueMillis = Alarm.OFF;
        for (Space space : catalog.spaces().values()) {
            Rules rules = catalog.rules().of(space.id());
            ExpiryPlanner planner = new ExpiryPlanner(versions.current().tree(rules.id), rules.aging);
            long itsDueMillis = planner.nextDueMillis();
            if (itsDueMillis != Alarm.OFF) {
                long nowMillis = rules.nowMillis();
                Merge merge = mayRewrite
                        ? planner.forCleaning(nowMillis)
                        : planner.forDropping(nowMillis, sequences.oldestSnapshot());
                if (merge != null) {
                    return new Job(rules.id, merge);
                }
                dueMillis = Math.min(dueMillis, itsDueMillis);
            }
        }
        expiryAlarm.set(dueMillis);
        return null;
    }

    private @Nullable Job nextForDeletions() {
        long oldestSnapshot = sequences.oldestSnapshot();
        for (int keyspace = 0; keyspace < versions.current().keyspaceLimit(); keyspace++) {
            MergePlanner planner = planner(keyspace);
            Merge merge = planner.forDeletions(oldestSnapshot);
            if (merge != null) {
                return new Job(keyspace, merge);
            }
            if (planner.isHeldBackBy(oldestSnapshot)) {
                heldBackBy = oldestSnapshot;
                if (sequences.oldestSnapshot() != oldestSnapshot) {
                    schedule(); // It was closed just now, too early to see the note.
                }
            }
        }
        return null;
    }

    private @Nullable Job nextForReads() {
        ReadDebt.Place place = readDebt.place();
        if (place == null) {
            return null;
        }
        Merge merge = planner(place.keyspace()).forReadsAt(place.key());
        if (merge == null) {
            readDebt.forgive();
            return null;
        }
        return readDebt.tryToSpend(merge.costNanos()) ? new Job(place.keyspace(), merge) : null;
    }

    private @Nullable Job nextForFormats() {
        return adapter.dueRewrites().stream()
                .map(due -> Job.of(due.keyspace(), planner(due.keyspace()).forFormat(due.level())))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private MergePlanner planner(int keyspace) {
        return new MergePlanner(
                runs.assignments.shape(keyspace), versions.current().tree(keyspace));
    }
}
