package io.colom.engine.write;

import io.colom.engine.base.Stalls;
import io.colom.engine.merge.Compactor;
import io.colom.engine.merge.Flusher;
import io.colom.engine.state.FileLimits;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import io.colom.memtable.Memtable;
import java.io.IOException;

/**
 * Replaces the active memtable, and its write-ahead log, with empty ones. The old memtable becomes the flushing one, so
 * a rotation must wait for the flush before it. Thread-safe.
 */
final class MemtableRotator {
    private final WriteParts parts;
    private final Versions versions;
    private final Flusher flusher;
    private final Compactor compactor;
    private final Runnable emptied;

    /** Takes a callback that runs, under the write lock, whenever the active memtable is new or is found empty. */
    MemtableRotator(WriteParts parts, Runnable emptied) {
        this.parts = parts;
        this.emptied = emptied;
        versions = parts.versions();
        flusher = parts.flusher();
        compactor = parts.compactor();
    }

    /** Rotates for a writer that holds the write lock, and stalls it while a flush or compactions lag. */
    void rotateForWriter() {
        if (versions.current().flushing != null) {
            parts.stalls().during(Stalls.Cause.FLUSH, flusher::helpToFlush);
        }
        if (compactor.needsRelief()) {
            parts.stalls().during(Stalls.Cause.MERGES, compactor::relieve);
            FileLimits.checkRoomForFlush(parts.settings(), versions.current());
        }
        FileLimits.checkRoomForBounds(versions.current());
        rotate(true);
    }

    /**
     * Rotates a memtable out, unless it is empty or no longer the active one. The wait for the previous flush, and for
     * compactions, is outside the write lock, so that writers that still have room go on.
     */
    void retire(Memtable memtable) {
        do {
            if (versions.current().active == memtable && memtable.sizeBytes() > 0) {
                flusher.flush();
                compactor.relieve();
            }
        } while (!tryRetire(memtable));
    }

    /** Rotates a memtable out if it is active and not empty. Returns false if it must wait for the previous flush. */
    boolean tryRetire(Memtable memtable) {
        try (WriteLock.Hold _ = parts.lock().hold(Stalls.Cause.FLUSH)) {
            parts.health().checkWritable();
            Version version = versions.current();
            if (version.active != memtable) {
                return true;
            } else if (memtable.sizeBytes() == 0) {
                emptied.run();
                return true;
            } else if (version.flushing == null) {
                rotate(false);
                return true;
            }
            return false;
        }
    }

    /**
     * Starts a new memtable and a new log. The caller holds the write lock, and the flush before has ended.
     *
     * @param keepLogSpace whether writing goes on, so that the reused log file should stay as long as it is
     */
    void rotate(boolean keepLogSpace) {
        try {
            long endedLog = parts.log().number();
            parts.log().rotate(keepLogSpace ? 2 * parts.settings().shape().memtableBytes() : 0);
            flusher.rotateMemtable(endedLog, versions.current().active.successor());
        } catch (IOException | RuntimeException | Error e) {
            throw parts.health().fail(e);
        }
        emptied.run();
    }
}
