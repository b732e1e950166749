package io.colom.engine.write;

import io.colom.engine.base.Health;
import io.colom.engine.base.Latencies;
import io.colom.engine.base.MemtableQuota;
import io.colom.engine.base.Sleep;
import io.colom.engine.base.Stalls;
import io.colom.engine.base.UsageMeter;
import io.colom.engine.feed.ChangeLog;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.log.WriteAheadLog;
import io.colom.engine.merge.Flusher;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.DiskSpace;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import io.colom.memtable.Memtable;
import io.colom.run.EntryKind;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;

/**
 * Commits writes. Thread-safe. Each write takes three steps:
 *
 * <ol>
 *   <li><b>Admit</b> (serial): make room in the memtable and on the disk, and check the write against its keyspace.
 *       A write that is refused here has changed nothing.
 *   <li><b>Apply</b> (serial): append to the write-ahead log, insert into the memtable, and publish the sequence
 *       number.
 *   <li><b>Finish</b> (concurrent): wait for a sync, which writers share, and slow down if the store lags.
 * </ol>
 *
 * <p>The serial steps run under the {@link WriteLock}. Writers that wait for it in the {@link WriterQueue} meanwhile
 * prepare the log's next pages and the memtable's next slabs, which are most of the cost of a write to new space.
 */
public final class CommitPipeline {
    /** What {@link #apply} gives for a write that has neither grown the memtable nor earned a delay. */
    private static final long NO_PRESSURE = -1;

    public final Latencies latencies;
    private final Health health;
    private final Versions versions;
    private final Sequences sequences;
    private final Catalog catalog;
    private final WriteAheadLog log;
    private final WriteLock lock;
    private final Stalls stalls;
    private final Flusher flusher;
    private final ChangeLog changes;
    private final FlushScheduler flushes;
    private final MemtableQuota quota;
    private final UsageMeter meter;
    private final WriteAdmission admission;
    private final DiskAdmission diskAdmission;
    private final long memtableBytes;
    private final WriteThrottle throttle = new WriteThrottle();
    private final BatchReader reader = new BatchReader();
    private final IntConsumer counter = this::count;
    private final AtomicLong lastUnloggedSequence = new AtomicLong();
    private final AtomicLong writtenBytes = new AtomicLong();

    private final AtomicLong writeCount = new AtomicLong();
    private final AtomicLong commitCount = new AtomicLong();
    private final WriterQueue queue = new WriterQueue(commitCount::get, this::prepareSpace);
    private boolean torn;

    public CommitPipeline(
            WriteParts parts, FlushScheduler flushes, DiskSpace disk, UsageMeter meter, Latencies latencies) {
        this.latencies = latencies;
        this.flushes = flushes;
        this.meter = meter;
        health = parts.health();
        versions = parts.versions();
        sequences = parts.sequences();
        catalog = parts.catalog();
        log = parts.log();
        lock = parts.lock();
        stalls = parts.stalls();
        flusher = parts.flusher();
        changes = parts.changes();
        quota = parts.settings().resources().memtableQuota();
        memtableBytes = parts.settings().shape().memtableBytes();
        admission = new WriteAdmission(parts.catalog(), parts.settings().clock(), flushes.expiryAlarm());
        diskAdmission = new DiskAdmission(parts, flushes, disk);
    }

    /**
     * Writes one entry without allocating a batch for it. Gives false, and writes nothing, if it {@linkplain
     * KeyspaceConfigs#needsRow needs its row}. The {@code lifetime} is as {@code Lifetimes} encodes it.
     */
    public boolean tryWrite(
            EntryKind kind, int keyspace, byte[] key, byte[] value, long lifetime, boolean logged, boolean synced) {
        long start = latencies.start();
        long delayNanos;
        flushes.awaitRoomForLarge(value.length);
        lockFor(synced);
        try {
            if (catalog.configs().needsRow(keyspace, kind)) {
                return false;
            }
            flushes.makeRoomFor(value.length);
            changes.admitOwnCommit();
            delayNanos = apply(diskAdmission.admit(admission.admit(kind, keyspace, key, value, lifetime)), logged);
        } finally {
            admission.release();
            lock.unlock();
        }
        finish(synced, delayNanos, start);
        return true;
    }

    /**
     * Writes a batch. The {@code preparation} runs when no other write can come between. It throws to refuse the batch,
     * or gives what to write in its place. Another batch is always logged: it has index entries, which rest on earlier
     * ones, so a crash must not keep later ones and lose it.
     */
    public void write(Batch given, UnaryOperator<Batch> preparation, boolean logged, boolean synced) {
        long start = latencies.start();
        long delayNanos;
        flushes.awaitRoomForLarge(given.sizeBytes());
        lockFor(synced);
        try {
            flushes.makeRoomFor(given.sizeBytes());
            Batch batch = preparation.apply(given);
            if (batch.count() > 0) {
                changes.admitOwnCommit();
            }
            delayNanos = apply(diskAdmission.admit(admission.admit(batch)), logged || !batch.equals(given));
        } finally {
            admission.release();
            lock.unlock();
        }
        finish(synced, delayNanos, start);
    }

    /** Writes a batch of a replica's primary, whose writes have their expiries already. It is always logged. */
    void replay(Batch batch, boolean synced) {
        long start = latencies.start();
        long delayNanos;
        lockFor(synced);
        try {
            flushes.makeRoomFor(batch.sizeBytes());
            delayNanos = apply(diskAdmission.admit(admission.admitAsItIs(batch)), true);
        } finally {
            lock.unlock();
        }
        finish(synced, delayNanos, start);
    }

    /** Takes the write lock. Writers that sync keep out of the queue: pages prepared by them would slow their syncs. */
    private void lockFor(boolean synced) {
        lock.lockAsWriter(synced ? null : queue);
    }

    /** Prepares some of the space that coming writes will fill, or gives false if enough is ready. Needs no lock. */
    private boolean prepareSpace() {
        return health.isWritable()
                && (log.prepareSpace() || versions.current().active.prepareSpace());
    }

    /**
     * Applies an admitted batch to the log and the memtable, and gives how long its writer is to sleep, or
     * {@link #NO_PRESSURE}.
     */
    private long apply(Batch batch, boolean logged) {
        Version version = versions.current();
        long sizeBefore = version.active.sizeBytes();
        if (batch.count() > 0) {
            append(batch, logged, version.active);
        }
        long delayNanos = throttle.delayNanos(version.levelZeroRuns, batch.sizeBytes());
        return delayNanos == 0 && version.active.sizeBytes() == sizeBefore ? NO_PRESSURE : delayNanos;
    }

    private void append(Batch batch, boolean logged, Memtable memtable) {
        long first = sequences.visible() + 1;
        long timedFrom = meter.startCommit();
        try {
            if (changes.noteWrite() || logged) {
                log.append(first, batch.array(), batch.sizeBytes());
            } else {
                lastUnloggedSequence.setRelease(first);
            }
            torn = true;
            reader.apply(batch.array(), batch.sizeBytes(), first, memtable, counter);
            torn = false;
        } catch (IOException | RuntimeException | Error e) {
            throw health.fail(e);
        }
        sequences.publish(first + batch.count() - 1);
        meter.endCommit(timedFrom, batch.count());
        writeCount.setRelease(writeCount.getPlain() + batch.count());
        commitCount.setRelease(commitCount.getPlain() + 1);
        writtenBytes.setRelease(writtenBytes.getPlain() + batch.sizeBytes());
    }

    /**
     * Counts the write that the batch reader stands on, for the usage meter and, if it deletes, for the flush
     * scheduler.
     */
    private void count(int keyspace) {
        meter.update(keyspace);
        if (!reader.kind().hasValue()) {
            flushes.noteDeletion(keyspace, reader.kind() == EntryKind.DELETE_RANGE);
        }
    }

    private void finish(boolean synced, long delayNanos, long start) {
        if (synced) {
            syncLog();
        }
        changes.signal();
        if (delayNanos != NO_PRESSURE) {
            stallIfLagging(delayNanos);
        }
        latencies.end(start);
    }

    private void stallIfLagging(long delayNanos) {
        if (delayNanos > 0) {
            stalls.during(Stalls.Cause.MERGES, () -> Sleep.uninterruptibly(delayNanos));
        }
        if (!quota.makeRoom()) {
            stalls.during(Stalls.Cause.MEMORY, quota::awaitRoom);
        }
    }

    /** Returns once all that was written before the call is on disk. Unlogged writes get there by a flush. */
    public void sync() {
        health.checkWritable();
        if (lastUnloggedSequence.get() > flusher.flushedSequence()) {
            flushes.flush();
        } else {
            syncLog();
        }
    }

    private void syncLog() {
        try {
            log.sync(log.position(), health::stopWrites);
        } catch (IOException e) {
            throw health.refusal(e);
        }
    }

    /** Runs a brief action between two writes, or not at all if one is under way. Never blocks. */
    public void tryBetweenWrites(Runnable action) {
        boolean _ = lock.tryRun(action);
    }

    /**
     * {@linkplain Memtable#resolve Resolves} a merge operand to the value that a read has computed for it, if its
     * memtable still takes writes. Never blocks.
     */
    public void tryToResolve(Memtable memtable, int keyspace, byte[] key, int operand, byte[] value) {
        tryBetweenWrites(() -> {
            if (health.isWritable() && memtable == versions.current().active && memtable.sizeBytes() < memtableBytes) {
                memtable.resolve(keyspace, key, operand, value);
            }
        });
    }

    /** The bytes of all batches so far, logged or not. */
    public long writtenBytes() {
        return writtenBytes.get();
    }

    /** The puts, deletions and operands so far. */
    public long writeCount() {
        return writeCount.get();
    }

    /** The batches so far, where a single write is one too. */
    public long commitCount() {
        return commitCount.get();
    }

    /** Whether the active memtable holds half a batch, which must never reach a run. Needs the write lock. */
    boolean isTorn() {
        return torn;
    }
}
