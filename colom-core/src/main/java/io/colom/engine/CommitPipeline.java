package io.colom.engine;

import io.colom.engine.log.WriteAheadLog;
import io.colom.memtable.Memtable;
import io.colom.run.Entry;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes writes: append to the log, insert into the memtable, publish the sequence number. Thread-safe.
 *
 * <p>One lock covers those three steps, which gives the log, the memtable and the sequence numbers one order. Waiting
 * for a sync, and sleeping when merges lag, happen outside it.
 */
final class CommitPipeline {
    private static final int FLUSH_NANOS_PER_BYTE = 1;

    /** How often a pause flushes while writers go on, so that little is left to flush once they must wait. */
    private static final int FLUSHES_BEFORE_PAUSE = 3;

    /** The time that reads have lost to deletions in the memtables. */
    final ReadDebt memtableDebt = new ReadDebt(this::flushIfReadsPaidForIt);

    final Stalls stalls;
    private final SharedResources resources;
    private final long memtableBytes;
    private final Versions versions;
    private final Sequences sequences;
    private final WriteAheadLog log;
    private final Flusher flusher;
    private final Compactor compactor;
    private final Catalog catalog;
    private final Health health;
    private final IntConsumer counter;
    private final ReentrantLock lock = new ReentrantLock();
    private final WriteThrottle throttle = new WriteThrottle();
    private final Alarm flushAlarm;
    private final WriteAdmission admission;
    private final DiskSpace disk;
    private final DiskAdmission diskAdmission;
    private final UnflushedDeletions deletions;
    private final StoreSettings settings;
    private final BatchReader reader = new BatchReader();
    private final AtomicLong lastUnloggedSequence = new AtomicLong();
    private final AtomicLong writtenBytes = new AtomicLong();
    private final AtomicBoolean flushRequested = new AtomicBoolean();
    private volatile @Nullable Memtable flushWanted;

    /** Whether the memtable holds half a batch, which must never reach a run. */
    private boolean torn;

    CommitPipeline(
            StoreSettings settings,
            Versions versions,
            Sequences sequences,
            WriteAheadLog log,
            Flusher flusher,
            Compactor compactor,
            Catalog catalog,
            DiskSpace disk,
            Health health) {
        this.settings = settings;
        this.disk = disk;
        this.versions = versions;
        this.sequences = sequences;
        this.log = log;
        this.flusher = flusher;
        this.compactor = compactor;
        this.catalog = catalog;
        this.health = health;
        flushAlarm = new Alarm(settings, health, this::flush);
        admission = new WriteAdmission(catalog, settings.clock(), flushAlarm);
        stalls = new Stalls(health.folder);
        diskAdmission = new DiskAdmission(disk, versions);
        deletions = new UnflushedDeletions(settings, versions, sequences, health, this::requestFlush);
        counter = this::count;
        resources = settings.resources();
        memtableBytes = settings.shape().memtableBytes();
    }

    /** The bytes of all batches so far, logged or not. */
    long writtenBytes() {
        return writtenBytes.get();
    }

    /** Runs a brief action between two writes, or not at all if one is under way. Never blocks. */
    void tryBetweenWrites(Runnable action) {
        if (lock.tryLock()) {
            try {
                action.run();
            } finally {
                lock.unlock();
            }
        }
    }

    /** {@linkplain Memtable#resolve Resolves} an operand, if its memtable still takes writes. Never blocks. */
    void tryToResolve(Memtable memtable, int keyspace, byte[] key, int operand, byte[] value) {
        tryBetweenWrites(() -> {
            if (health.isWritable() && memtable == versions.current().active && memtable.sizeBytes() < memtableBytes) {
                memtable.resolve(keyspace, key, operand, value);
            }
        });
    }

    /** Writes one entry, without allocating a batch for it. */
    void write(int kind, int keyspace, byte[] key, byte[] value, long lifeMillis, boolean logged, boolean synced) {
        Batch admitted = null;
        stalls.lockAsWriter(lock);
        try {
            prepare(value.length);
            admitted = findDiskSpace(admission.admit(kind, keyspace, key, value, lifeMillis));
        } finally {
            if (admitted == null) {
                unlock();
            }
        }
        writeAndUnlock(admitted, logged, synced);
    }

    /** The {@code condition} runs when no other write can come between it and this one, and throws to refuse it. */
    void write(Batch batch, Runnable condition, boolean logged, boolean synced) {
        Batch admitted = null;
        stalls.lockAsWriter(lock);
        try {
            prepare(batch.sizeBytes());
            condition.run();
            admitted = findDiskSpace(admission.admit(batch));
        } finally {
            if (admitted == null) {
                unlock();
            }
        }
        writeAndUnlock(admitted, logged, synced);
    }

    private void prepare(int writeBytes) {
        health.checkWritable();
        if (resources.isOversized(writeBytes)) {
            stalls.during(Stalls.Cause.FLUSH, this::flush);
        }
        Memtable active = versions.current().active;
        if (active.sizeBytes() >= memtableBytes || active == flushWanted) {
            makeRoom();
        }
    }

    /** Gives the batch back once the disk has room for it. If none can be freed, it throws {@link DiskSpace.Full}. */
    private Batch findDiskSpace(Batch batch) {
        if (batch.count() > 0 && !diskAdmission.tryOnCredit(batch) && !diskAdmission.tryAboveReserve(batch)) {
            stalls.during(Stalls.Cause.FLUSH, this::flush);
            stalls.during(
                    Stalls.Cause.MERGES,
                    () -> compactor.hurrying(
                            () -> compactor.freeDiskSpace(() -> diskAdmission.tryAboveReserve(batch))));
            diskAdmission.admitOrRefuse(batch);
        }
        return batch;
    }

    /** Counts the write that the batch reader stands on. */
    private void count(int keyspace) {
        compactor.meter.update(keyspace);
        if (reader.kind == Entry.DELETE || reader.kind == Batch.DELETE_RANGE) {
            deletions.note(keyspace, reader.kind == Batch.DELETE_RANGE);
        }
    }

    private void unlock() {
        admission.release();
        lock.unlock();
    }

    private void writeAndUnlock(Batch batch, boolean logged, boolean synced) {
        long position;
        long delayNanos;
        boolean grew;
        try {
            Version version = versions.current();
            long sizeBefore = version.active.sizeBytes();
            if (batch.count() > 0) {
                append(batch, logged, version.active);
            }
            position = log.position();
            grew = version.active.sizeBytes() != sizeBefore;
            delayNanos = throttle.delayNanos(version.levelZeroRuns, batch.sizeBytes());
        } finally {
            unlock();
        }
        if (synced) {
            syncLog(position);
        }
        if (grew || delayNanos > 0) {
            holdBack(delayNanos);
        }
    }

    private void append(Batch batch, boolean logged, Memtable memtable) {
        long first = sequences.visible() + 1;
        try {
            if (logged) {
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
        writtenBytes.setRelease(writtenBytes.getPlain() + batch.sizeBytes());
    }

    private void holdBack(long delayNanos) {
        if (delayNanos > 0) {
            stalls.during(Stalls.Cause.MERGES, () -> WriteThrottle.sleep(delayNanos));
        }
        if (!resources.makeMemtableRoom()) {
            stalls.during(Stalls.Cause.MEMORY, resources::awaitMemtableRoom);
        }
    }

    /** Returns once all that was written before the call is on disk. */
    void sync() {
        health.checkWritable();
        if (lastUnloggedSequence.get() > flusher.flushedSequence()) {
            flush();
        } else {
            syncLog(log.position());
        }
    }

    private void syncLog(long position) {
        try {
            log.sync(position, health::stopWrites);
        } catch (IOException e) {
            throw health.refusal(e);
        }
    }

    /** Returns once all that was written before the call is in runs. The logs give their space back. */
    void flush() {
        health.checkWritable();
        retire(versions.current().active);
        flusher.flush();
        try (Stalls.Hold _ = stalls.holdWriters(lock, Stalls.Cause.FLUSH)) {
            health.checkOpen();
            log.trim();
        } catch (IOException e) {
            throw health.fail(e);
        }
    }

    /**
     * Returns once a memtable is empty or no longer the active one. It waits for the flush before, and for merges,
     * without the write lock: writers that still have room need not wait with it.
     */
    private void retire(Memtable memtable) {
        while (true) {
            if (versions.current().active == memtable && memtable.sizeBytes() > 0) {
                flusher.flush();
                compactor.relieve();
            }
            lock.lock();
            try {
                health.checkWritable();
                Version version = versions.current();
                if (version.active != memtable) {
                    return;
                } else if (memtable.sizeBytes() == 0) {
                    flushAlarm.set(Alarm.OFF);
                    return;
                } else if (version.flushing == null) {
                    rotate(0);
                    return;
                }
            } finally {
                lock.unlock();
            }
        }
    }

    /** Runs an action, which may take long, while no other thread writes. */
    void holdWrites(Runnable action) {
        try (Stalls.Hold _ = stalls.holdWriters(lock, Stalls.Cause.MERGES)) {
            health.checkWritable();
            action.run();
        }
    }

    /** Puts all writes so far into runs, and lets no other write or flush begin until the result is closed. */
    Closeable pause() {
        compactor.hurrying(compactor::relieve);
        for (int i = 0; i < FLUSHES_BEFORE_PAUSE && activeBytes() + flushingBytes() > memtableBytes / 64; i++) {
            compactor.hurrying(() -> retire(versions.current().active));
            flusher.flush();
        }
        Stalls.Hold hold = stalls.holdWriters(lock, Stalls.Cause.FLUSH);
        try {
            flusher.flush();
            if (versions.current().active.sizeBytes() > 0) {
                rotate(2 * memtableBytes);
                flusher.flush();
            }
            return () -> {
                hold.close();
                compactor.schedule();
            };
        } catch (RuntimeException | Error e) {
            hold.close();
            throw e;
        }
    }

    /** Returns once the flush under way, and one that has only been requested so far, are done. */
    void finishDueFlushes() {
        if (flushAlarm.isDue() || deletions.hiddenBytes() > 0) {
            flush();
        }
        retireWanted();
        flusher.flush();
    }

    private void retireWanted() {
        health.checkWritable();
        Memtable wanted = flushWanted;
        if (wanted != null) {
            retire(wanted);
        }
    }

    private void makeRoom() {
        if (versions.current().flushing != null) {
            stalls.during(Stalls.Cause.FLUSH, flusher::flush);
        }
        if (compactor.needsRelief()) {
            stalls.during(Stalls.Cause.MERGES, compactor::relieve);
            FileLimits.checkRoomForFlush(settings, versions.current());
        }
        rotate(2 * memtableBytes);
        resources.runSoon(this::flushInBackground);
    }

    /** Starts a new memtable and a new log. The flush before must have ended. */
    private void rotate(long keptLogBytes) {
        try {
            long endedLog = log.number();
            log.rotate(keptLogBytes);
            flusher.retireActive(endedLog, versions.current().active.successor());
        } catch (IOException | RuntimeException | Error e) {
            throw health.fail(e);
        }
        flushWanted = null;
        flushAlarm.set(Alarm.OFF);
        memtableDebt.forgive();
        deletions.reset();
    }

    private void flushInBackground() {
        try {
            flusher.flush();
            // A writer may hold the lock for a while, or merges may lag. The next writer then sees the wish by itself.
            if (flushWanted != null && !compactor.needsRelief() && lock.tryLock()) {
                try {
                    Version version = versions.current();
                    if (version.active == flushWanted && version.flushing == null) {
                        health.checkWritable();
                        rotate(0);
                    }
                } finally {
                    lock.unlock();
                }
                flusher.flush();
            }
        } catch (StoreFailure | IllegalStateException e) {
            Health.logger().log(Level.DEBUG, "a flush was given up", e);
        }
    }

    /** Asks for the active memtable to be flushed soon, full or not. Never blocks. */
    void requestFlush() {
        Memtable active = versions.current().active;
        if (active.sizeBytes() > 0) {
            flushWanted = active;
            if (flushRequested.compareAndSet(false, true)) {
                resources.runSoon(() -> {
                    flushRequested.set(false);
                    flushInBackground();
                });
            }
        }
    }

    private void flushIfReadsPaidForIt() {
        if (memtableDebt.tryToSpend(activeBytes() * FLUSH_NANOS_PER_BYTE)) {
            requestFlush();
        }
    }

    /** The memory that flushing the active memtable would free: none, if the store can no longer flush. */
    long activeBytes() {
        return health.isWritable() ? versions.current().active.sizeBytes() : 0;
    }

    /** The memory that the flush under way will free. */
    long flushingBytes() {
        Memtable flushing = versions.current().flushing;
        return health.isWritable() && flushing != null ? flushing.sizeBytes() : 0;
    }

    void verifyLog() throws IOException {
        try (Stalls.Hold _ = stalls.holdWriters(lock, Stalls.Cause.FLUSH)) {
            health.checkOpen();
            log.verify();
        }
    }

    /** Whether writes are refused, and the disk lacks the room that resuming needs. */
    boolean isStoppedByFullDisk() {
        return health.hasFailed() && disk.spareBytes() < 0;
    }

    /** If writes are refused: puts both memtables into runs, renews the other files, and takes writes again. */
    void resume() {
        lock.lock();
        try {
            health.checkNotReadOnly();
            if (health.hasFailed()) {
                try {
                    log.trim();
                    flushRegardless();
                    try (Closeable _ = compactor.pause()) {
                        catalog.renew(log);
                        health.recover();
                    }
                } catch (IOException | RuntimeException e) {
                    throw health.refusal(e);
                }
            }
        } finally {
            lock.unlock();
        }
    }

    /** Waits for the write under way, and puts both memtables into runs. The store must be refusing writes. */
    void flushRegardless() throws IOException {
        lock.lock();
        try {
            flusher.flushRegardless();
            if (torn) {
                throw new IOException("a write failed halfway, so only logged writes will be there after reopening");
            }
            if (versions.current().active.sizeBytes() > 0) {
                flusher.retireActive(log.number(), new Memtable(resources.budget()));
                flusher.flushRegardless();
            }
        } finally {
            lock.unlock();
        }
    }
}
