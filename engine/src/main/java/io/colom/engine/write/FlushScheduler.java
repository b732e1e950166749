package io.colom.engine.write;

import io.colom.engine.base.Alarm;
import io.colom.engine.base.BackgroundThreads;
import io.colom.engine.base.DebugLog;
import io.colom.engine.base.Health;
import io.colom.engine.base.MemtableQuota;
import io.colom.engine.base.ReadDebt;
import io.colom.engine.base.Stalls;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.merge.Compactor;
import io.colom.engine.merge.Flusher;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import io.colom.memtable.Memtable;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the active memtable is flushed. Thread-safe. A flush is due when:
 *
 * <ul>
 *   <li>the memtable is full, or a caller asks for it;
 *   <li>the {@link MemtableQuota} needs its memory;
 *   <li>it has held entries that can expire for ten minutes;
 *   <li>its {@linkplain UnflushedDeletions deletions} hide enough of the runs;
 *   <li>reads have {@linkplain ReadDebt lost} as much time to it as the flush would take.
 * </ul>
 */
public final class FlushScheduler implements MemtableQuota.Flushable {
    private static final int FLUSH_NANOS_PER_BYTE = 1;
    private static final int LARGE_WRITE_BYTES = 16 << 10;
    /** How often {@link #flushAndPause} flushes while writers go on, so that little is left once they must wait. */
    private static final int FLUSHES_BEFORE_PAUSE = 3;

    private final WriteParts parts;
    private final Health health;
    private final Versions versions;
    private final Flusher flusher;
    private final Compactor compactor;
    private final MemtableQuota quota;
    private final BackgroundThreads threads;
    private final MemtableRotator rotator;
    private final ReadDebt memtableDebt;
    private final Alarm expiryAlarm;
    private final UnflushedDeletions deletions;
    private final long memtableBytes;
    private final AtomicBoolean taskQueued = new AtomicBoolean();

    /** The memtable whose early flush has been requested, until it is rotated out. */
    private volatile @Nullable Memtable requestedMemtable;

    public FlushScheduler(WriteParts parts, ReadDebt memtableDebt) {
        this.parts = parts;
        this.memtableDebt = memtableDebt;
        health = parts.health();
        versions = parts.versions();
        flusher = parts.flusher();
        compactor = parts.compactor();
        StoreSettings settings = parts.settings();
        quota = settings.resources().memtableQuota();
        threads = settings.resources().threads();
        memtableBytes = settings.shape().memtableBytes();
        rotator = new MemtableRotator(parts, this::resetFlushTriggers);
        expiryAlarm = new Alarm(settings, health, this::flush);
        deletions = new UnflushedDeletions(settings, versions, parts.sequences(), health, this::requestFlush);
    }

    private void resetFlushTriggers() {
        requestedMemtable = null;
        expiryAlarm.set(Alarm.OFF);
        memtableDebt.forgive();
        deletions.reset();
    }

    /** The alarm that flushes the active memtable, which is set by the first of its writes that can expire. */
    Alarm expiryAlarm() {
        return expiryAlarm;
    }

    /** Notes the deletion of a key or a range. Needs the write lock. */
    void noteDeletion(int keyspace, boolean ofRange) {
        deletions.note(keyspace, ofRange);
    }

    /**
     * Holds back a large write that would fill the active memtable while the one before is still flushing. It does so
     * without the write lock, so small writes go on in the room that is left.
     */
    void awaitRoomForLarge(int writeBytes) {
        if (writeBytes >= LARGE_WRITE_BYTES) {
            Version version = versions.current();
            if (version.flushing != null
                    && version.active.sizeBytes() + writeBytes > memtableBytes - memtableBytes / 8) {
                parts.stalls().during(Stalls.Cause.FLUSH, flusher::helpToFlush);
            }
        }
    }

    /**
     * Checks that the store is writable, and rotates the active memtable if it is full or its flush has been requested.
     * An oversized write flushes it first. Needs the write lock.
     */
    void makeRoomFor(int writeBytes) {
        health.checkWritable();
        if (quota.isOversized(writeBytes)) {
            parts.stalls().during(Stalls.Cause.FLUSH, this::flush);
        }
        Memtable active = versions.current().active;
        if (active.sizeBytes() >= memtableBytes || active == requestedMemtable) {
            rotator.rotateForWriter();
            threads.runSoon(this::flushInBackground);
        }
    }

    /** Flushes, and returns once all that was written before the call is in runs. The write-ahead logs are trimmed. */
    public void flush() {
        health.checkWritable();
        rotator.retire(versions.current().active);
        flusher.flush();
        try (WriteLock.Hold _ = parts.lock().hold(Stalls.Cause.FLUSH)) {
            health.checkOpen();
            parts.log().trim();
        } catch (IOException e) {
            throw health.fail(e);
        }
    }

    /** Returns once the flush under way, and one that is due or has only been requested so far, are done. */
    public void finishDueFlushes() {
        if (expiryAlarm.isDue() || deletions.hiddenBytes() > 0) {
            flush();
        }
        health.checkWritable();
        Memtable requested = requestedMemtable;
        if (requested != null) {
            rotator.retire(requested);
        }
        flusher.flush();
    }

    /** Puts all writes so far into runs, and lets no other write or flush begin until the result is closed. */
    public Closeable flushAndPause() {
        compactor.hurrying(compactor::relieve);
        for (int i = 0; i < FLUSHES_BEFORE_PAUSE && activeBytes() + flushingBytes() > memtableBytes / 64; i++) {
            compactor.hurrying(() -> rotator.retire(versions.current().active));
            flusher.flush();
        }
        WriteLock.Hold hold = parts.lock().hold(Stalls.Cause.FLUSH);
        try {
            flusher.flush();
            if (versions.current().active.sizeBytes() > 0) {
                rotator.rotate(true);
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

    @Override
    public void requestFlush() {
        Memtable active = versions.current().active;
        if (active.sizeBytes() > 0) {
            requestedMemtable = active;
            if (taskQueued.compareAndSet(false, true)) {
                threads.runSoon(() -> {
                    taskQueued.set(false);
                    flushInBackground();
                });
            }
        }
    }

    /** Requests a flush if reads have lost as much time to the active memtable as flushing it takes. Never blocks. */
    public void flushIfReadsPaidForIt() {
        if (memtableDebt.tryToSpend(activeBytes() * FLUSH_NANOS_PER_BYTE)) {
            requestFlush();
        }
    }

    private void flushInBackground() {
        try {
            flusher.flush();
            // If a writer holds the lock, or compactions lag, the next writer sees the request by itself.
            Memtable requested = requestedMemtable;
            if (requested != null
                    && !compactor.needsRelief()
                    && parts.lock().tryRun(() -> rotator.tryRetire(requested))) {
                flusher.flush();
            }
        } catch (StoreFailure | IllegalStateException e) {
            DebugLog.note("a flush was given up", e);
        } catch (OutOfMemoryError e) {
            // The heap was too full even to report a failure. This thread has no caller, so stopping writes is how the
            // application learns of it.
            health.stopWritesQuietly(e);
        }
    }

    @Override
    public long activeBytes() {
        return health.isWritable() ? versions.current().active.sizeBytes() : 0;
    }

    @Override
    public long flushingBytes() {
        Memtable flushing = versions.current().flushing;
        return health.isWritable() && flushing != null ? flushing.sizeBytes() : 0;
    }
}
