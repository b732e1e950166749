package io.colom.engine.merge;

import io.colom.engine.base.DebugLog;
import io.colom.engine.base.Health;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.state.FileLimits;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import java.io.Closeable;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * Schedules the compactions that a store needs: as many in the background as it has threads for, and others on the
 * threads of callers who must wait for them anyway. Thread-safe.
 */
public final class Compactor {
    public final BudgetKeeper budgets;

    private final StoreSettings settings;
    private final Versions versions;
    private final Health health;
    private final CompactionRunner runner;
    private final CompactionPicker picker;
    private final CompactionClaims claims;

    /** How often the background thread has been asked to look for work since it last found none. */
    private final AtomicLong requests = new AtomicLong();

    /** The background compactions beside the first, that are running or queued. */
    private final Semaphore spareThreads;

    public Compactor(StoreParts parts, CompactionRunner runner) {
        this.runner = runner;
        settings = parts.settings();
        versions = parts.versions();
        health = parts.health();
        picker = runner.picker;
        claims = runner.claims;
        spareThreads = new Semaphore(settings.resources().threads().count() - 1);
        budgets = new BudgetKeeper(parts, runner, this);
    }

    /** Has a background thread look for work. It runs one compaction and queues again, so that stores take turns. */
    public void schedule() {
        if (health.isWritable() && versions.current().keyspaceLimit() > 0 && requests.getAndIncrement() == 0) {
            settings.resources().threads().runCompaction(this::compactInBackground);
        }
    }

    private void compactInBackground() {
        long served = requests.get();
        boolean mayHaveMore = false;
        try {
            mayHaveMore = attemptInBackground();
        } finally {
            if (mayHaveMore || requests.addAndGet(-served) > 0) {
                settings.resources().threads().runCompaction(this::compactInBackground);
            }
        }
    }

    private boolean attemptInBackground() {
        try {
            return attempt(version -> {
                List<CompactionJob> jobs = picker.due(version);
                if (!jobs.isEmpty() && spareThreads.tryAcquire()) {
                    settings.resources().threads().runCompaction(this::compactBeside);
                }
                return jobs;
            });
        } catch (StoreFailure | IllegalStateException e) {
            DebugLog.note("a compaction was given up", e);
        } catch (OutOfMemoryError e) {
            // The heap was too full even to report a failure. Callers are told, since this thread has no caller.
            health.stopWritesQuietly(e);
        }
        return false;
    }

    /** Runs a compaction of other keys than those under way, if one is due. */
    private void compactBeside() {
        try {
            if (attemptInBackground()) {
                schedule();
            }
        } finally {
            spareThreads.release();
        }
    }

    /** Runs the compaction that is most due on this thread, or waits for one under way; false if there is neither. */
    public boolean compactNext() {
        long seen = claims.releases();
        return attempt(picker::due) || claims.awaitRelease(seen);
    }

    /**
     * Waits for the threads that are choosing or ending a compaction. They hold no claim, but their pins keep replaced
     * files on disk.
     */
    public void awaitAttempts() {
        runner.pause();
        runner.unpause();
    }

    /** Whether writers that need a new memtable must first {@linkplain #relieve help to compact}. */
    public boolean needsRelief() {
        Version version = versions.current();
        return version.levelZeroRuns >= CompactionPicker.LEVEL_ZERO_STOP_RUNS
                || FileLimits.isCrowded(settings.fs(), version);
    }

    /** Runs compactions on this thread until there is room for another flush, or no compaction can make any. */
    public void relieve() {
        while (needsRelief()) {
            long seen = claims.releases();
            if (!attempt(picker::forWriters) && !claims.awaitRelease(seen)) {
                return;
            }
            schedule();
        }
    }

    /** Runs compactions on this thread, at full speed, until the disk has enough room or none can free more. */
    public void freeDiskSpace(BooleanSupplier isEnough) {
        hurrying(() -> {
            boolean mayFreeMore = true;
            while (mayFreeMore && !isEnough.getAsBoolean()) {
                mayFreeMore = compactNext() || attempt(picker::forDiskSpace);
            }
        });
    }

    /** Chooses compactions and tries to run them. Gives false if the choice found nothing to do. */
    private boolean attempt(Function<Version, List<CompactionJob>> choice) {
        return runner.attempt(choice) != CompactionRunner.Outcome.NOTHING_TO_DO;
    }

    /** Waits for the compactions under way, and starts no other until the result is closed. */
    public Closeable pause() {
        runner.pause();
        return () -> {
            runner.unpause();
            schedule();
        };
    }

    /** Runs an action that waits for compactions, and lifts the limit on their rate meanwhile. */
    public void hurrying(Runnable waiting) {
        runner.hurrying(waiting);
    }
}
