package io.colom.engine.merge;

import io.colom.compaction.KeepPolicy;
import io.colom.compaction.Recoding;
import io.colom.engine.base.Health;
import io.colom.engine.base.JfrSpan;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.Committer;
import io.colom.engine.state.DiskSpace;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.TreeEdit;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Runs compactions on the caller's thread, and commits them. Thread-safe.
 *
 * <p>A compaction pins the version that it was planned on, which keeps its inputs readable, and
 * {@linkplain CompactionClaims claims} its key range. So a caller waits only for a compaction of the same keys, and a
 * drop or a load waits for none.
 */
public final class CompactionRunner {
    private static final long[] NO_SNAPSHOTS = {};

    final CompactionClaims claims;
    public final CompactionPicker picker;

    private final Versions versions;
    private final Sequences sequences;
    private final RunMaker runs;
    private final Catalog catalog;
    private final Committer committer;
    private final Health health;

    /** Each attempt at a compaction shares this lock, and a pause takes it alone. */
    private final ReadWriteLock running = new ReentrantReadWriteLock(true);

    /** How many callers hold up the writers to wait for compactions. While any does, the rate limit is lifted. */
    private final AtomicInteger impatient = new AtomicInteger();

    /** How an {@link #attempt} ended. */
    enum Outcome {
        COMPACTED,
        NOTHING_TO_DO,
        /** The chosen range is claimed, or its tree has changed since the choice. */
        BLOCKED,
        DISK_FULL
    }

    public CompactionRunner(StoreParts parts, CompactionClaims claims, CompactionPicker picker) {
        this.claims = claims;
        this.picker = picker;
        versions = parts.versions();
        sequences = parts.sequences();
        runs = parts.runs();
        catalog = parts.catalog();
        committer = parts.committer();
        health = parts.health();
    }

    /**
     * Chooses compactions of the current version, claims them and runs them. Throws if the store is closed or has
     * failed, perhaps in these very compactions.
     */
    Outcome attempt(Function<Version, List<CompactionJob>> choice) {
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
            List<CompactionJob> chosen = picker.pick(choice, version);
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

    /** Runs the last, cheap compactions of a closing store. Every write is safe by now, so a failure fails no close. */
    public void finishForClosing() {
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

    /**
     * Waits for the compactions under way, which a closing store cancels, and starts no other until {@link #unpause}.
     */
    void pause() {
        hurrying(running.writeLock()::lock);
    }

    void unpause() {
        running.writeLock().unlock();
    }

    /** Runs an action that waits for compactions, and lifts the limit on their rate meanwhile. */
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

    /**
     * Runs compactions and commits them together. If one finds the disk full, the rest are skipped, and those before it
     * are still committed.
     */
    private Outcome run(List<CompactionJob> jobs, BooleanSupplier closing) throws IOException {
        List<TreeEdit> edits = new ArrayList<>();
        List<Runnable> reports = new ArrayList<>();
        Outcome outcome = Outcome.COMPACTED;
        try {
            for (int i = 0; i < jobs.size() && outcome == Outcome.COMPACTED; i++) {
                CompactionJob job = jobs.get(i);
                KeyspaceConfig config = catalog.configs().find(job.keyspace());
                try {
                    if (config != null) {
                        JfrSpan span = health.events.compaction(config.name, job.compaction());
                        TreeEdit edit = write(job, config, closing);
                        edits.add(edit);
                        reports.add(() -> span.end(edit.newBytes()));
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
            runs.syncNames(edits);
        } catch (IOException | RuntimeException | Error e) {
            edits.forEach(edit -> runs.files.discard(edit.newFiles()));
            throw e;
        }
        if (!edits.isEmpty()) {
            if (jobs.stream().anyMatch(job -> job.recoding() != null)) {
                committer.commitRecodings(edits, sequences);
            } else {
                committer.commitCompactions(edits);
            }
        }
        reports.forEach(Runnable::run);
        return outcome;
    }

    private TreeEdit write(CompactionJob job, KeyspaceConfig config, BooleanSupplier closing) throws IOException {
        BooleanSupplier cancelled =
                () -> closing.getAsBoolean() || catalog.configs().find(config.id) == null;
        Recoding recoding = job.recoding();
        if (recoding != null) {
            return runs.recode(config, job.tree(), recoding, cancelled, this::mustHurry);
        }
        Predicate<byte[]> hidden = job.hidden();
        boolean bottommost = job.compaction().bottommost();
        KeepPolicy keep = hidden == null
                ? new KeepPolicy(sequences.snapshots(), bottommost, runs.cleanup(config, true))
                : new KeepPolicy(
                        NO_SNAPSHOTS, bottommost, runs.cleanup(config, false).deleting(hidden));

        return runs.compact(config, job.tree(), job.compaction(), keep, cancelled, this::mustHurry);
    }
}
