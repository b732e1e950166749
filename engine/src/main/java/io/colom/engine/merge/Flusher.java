package io.colom.engine.merge;

import io.colom.engine.base.BackgroundThreads;
import io.colom.engine.base.Health;
import io.colom.engine.base.JfrSpan;
import io.colom.engine.feed.ChangeLog;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.manifest.FeedState.Segment;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.Committer;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.TreeEdit;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import io.colom.memtable.Memtable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Turns the flushing memtable (LevelDB's immutable memtable) into level 0 runs. Thread-safe. A background thread
 * usually flushes, but a thread that needs the flush runs it itself, or waits for the one that is running it; so no
 * caller depends on a free background thread. Once a writer has had to wait, the next flush is cut into slices, which
 * waiting writers and the other background threads share.
 */
public final class Flusher {
    private static final int MAX_SLICES = 4;

    private final BackgroundThreads threads;
    private final long memtableBytes;
    private final Versions versions;
    private final Sequences sequences;
    private final RunMaker runs;
    private final Catalog catalog;
    private final WriteAheadLog log;
    private final Committer committer;
    private final ChangeLog changes;
    private final Runnable flushed;
    private final Health health;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile long flushingLog;
    private volatile long flushedSequence;
    private volatile boolean keptWriterWaiting;

    /** Does slices of the flush under way until none is left. It is null while no flush is under way. */
    private volatile @Nullable Runnable help;

    /** Wakes waiting writers when a flush has slices to share, and when it ends. Advances only under the lock. */
    private final Phaser progress = new Phaser(1);

    /** Takes a callback that runs after each flush, when level 0 may need a compaction. */
    public Flusher(StoreParts parts, WriteAheadLog log, ChangeLog changes, Runnable flushed) {
        this.changes = changes;
        this.log = log;
        this.flushed = flushed;
        threads = parts.settings().resources().threads();
        memtableBytes = parts.settings().shape().memtableBytes();
        versions = parts.versions();
        sequences = parts.sequences();
        runs = parts.runs();
        catalog = parts.catalog();
        committer = parts.committer();
        health = parts.health();
    }

    /** The last sequence number that this flusher has put into runs. */
    public long flushedSequence() {
        return flushedSequence;
    }

    /**
     * Makes the active memtable the flushing one, and {@code successor} the active one. No other memtable may be
     * flushing. The old memtable's writes are in the write-ahead log with the number {@code logNumber}.
     */
    public void rotateMemtable(long logNumber, Memtable successor) {
        flushingLog = logNumber;
        versions.install(old -> new Version(successor, old.active, old.trees()));
    }

    /** Returns once the memtable that is flushing now, if any, is in runs. A failure stops all writes. */
    public void flush() {
        lock.lock();
        try {
            health.checkWritable();
            try {
                flushRegardless();
            } catch (IOException | RuntimeException | Error e) {
                throw health.fail(e);
            }
        } finally {
            lock.unlock();
        }
        flushed.run();
    }

    /** Returns once the memtable that is flushing now is in runs, for a writer, who shares the work meanwhile. */
    public void helpToFlush() {
        Memtable awaited = versions.current().flushing;
        while (awaited != null && !lock.isHeldByCurrentThread()) {
            int phase = progress.getPhase();
            Runnable slices = help;
            if (slices == null || versions.current().flushing != awaited) {
                break;
            }
            keptWriterWaiting = true;
            slices.run();
            progress.awaitAdvance(phase);
        }
        if (versions.current().flushing == awaited) {
            flush();
        }
    }

    private void offer(Runnable slices) {
        help = slices;
        progress.arrive();
        threads.runSoon(slices);
    }

    /** Flushes the flushing memtable, if any, like {@link #flush}, but even if the store is closing or has failed. */
    public void flushRegardless() throws IOException {
        lock.lock();
        try {
            // No pin is needed: the memtable stays until it is replaced here, and of the runs only bounds are read.
            Version version = versions.current();
            Memtable memtable = version.flushing;
            if (memtable != null) {
                help = () -> {};
                long logNumber = flushingLog;
                JfrSpan span = health.events.flush(memtable.sizeBytes());
                List<Segment> segments = changes.archive(logNumber, memtable.lastSequence());
                List<TreeEdit> edits;
                try {
                    // One slice more than there are threads and writers lets those who come late finish together.
                    int slices = keptWriterWaiting && memtable.sizeBytes() >= memtableBytes / 2
                            ? Math.min(threads.count() + 2, MAX_SLICES)
                            : 1;
                    keptWriterWaiting = false;
                    edits = runs.flush(
                            memtable, version::tree, catalog.configs(), sequences.snapshots(), slices, this::offer);
                    committer.commitFlush(
                            edits,
                            memtable.lastSequence(),
                            logNumber,
                            edit -> changes.retain(segments, edit),
                            () -> log.retire(logNumber));
                } finally {
                    changes.release(segments);
                }
                flushedSequence = memtable.lastSequence();
                changes.tidy();
                span.end(edits.stream().mapToLong(TreeEdit::newBytes).sum());
            }
        } finally {
            help = null;
            progress.arrive();
            lock.unlock();
        }
    }
}
