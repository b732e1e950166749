package io.colom.engine.state;

import io.colom.engine.base.DebugLog;
import io.colom.engine.base.MemtableQuota;
import io.colom.memtable.Memtable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;

/**
 * Moves to disk what a store's open handles keep in memory, whether they are forgotten or just slow. Thread-safe.
 *
 * <p>A load spills by itself when it is asked to. A flushed memtable that cursors or queries keep alive takes two
 * steps:
 *
 * <ol>
 *   <li>The memtable is copied to a {@link MemtableSpill}, and all reads that begin afterwards go there.
 *   <li>A read that was under way may still be in the old memory. So that is freed only once every pin on a version
 *       with the memtable belongs to a handle that has been seen idle since. Nobody waits for that; writers look again.
 * </ol>
 */
public final class Spiller implements MemtableQuota.Spillable {
    /**
     * How often a handle is polled for being idle. A cursor in a tight loop is idle only between its moves, so one look
     * would often miss that.
     */
    private static final int LOOKS_AT_A_HANDLE = 1000;

    private final StoreFolder folder;
    private final DiskSpace disk;
    private final Versions versions;
    private final Handles handles;
    private final ReentrantLock lock = new ReentrantLock();

    /** The memtables that were spilled, or could not be. Neither kind is tried again. */
    private final Set<Memtable> tried = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    /** The spilled memtables whose old memory is not freed yet, each with the handles seen idle since. */
    private final Map<Memtable, Set<Handles.Handle>> unfreed = new ConcurrentHashMap<>();

    public Spiller(StoreFolder folder, DiskSpace disk, Versions versions, Handles handles) {
        this.folder = folder;
        this.disk = disk;
        this.versions = versions;
        this.handles = handles;
        folder.discardSpillFiles();
    }

    @Override
    public void spillLoadsWhile(BooleanSupplier needed) {
        handles.spillLoadsWhile(needed);
    }

    @Override
    public void freeSpilled() {
        if (!unfreed.isEmpty() && lock.tryLock()) {
            try {
                unfreed.entrySet().removeIf(spilled -> tryToFree(spilled.getKey(), spilled.getValue()));
            } finally {
                lock.unlock();
            }
        }
    }

    @Override
    public boolean hasMemtablesToSpill() {
        return !candidates().isEmpty();
    }

    @Override
    public void spillMemtables() {
        lock.lock();
        try {
            for (Memtable memtable : candidates()) {
                spill(memtable);
                tried.add(memtable);
                freeSpilled();
            }
        } finally {
            lock.unlock();
        }
    }

    private List<Memtable> candidates() {
        List<Handles.Handle> readers = handles.readers();
        Set<Memtable> found = new HashSet<>();
        readers.forEach(reader -> reader.versions().forEach(version -> found.addAll(version.memtables())));
        versions.held().forEach(version -> found.addAll(version.memtables()));
        versions.current().memtables().forEach(found::remove);
        return found.stream()
                .filter(memtable -> memtable.sizeBytes() > 0 && !tried.contains(memtable))
                .toList();
    }

    private void spill(Memtable memtable) {
        Version current;
        try {
            current = versions.visit(); // A closing store frees even what is pinned, but waits for a visit.
        } catch (IllegalStateException closed) {
            return;
        }
        try {
            for (Version holder : versions.withMemtable(memtable)) {
                if (holder.tryPin()) {
                    spillPinned(memtable, holder);
                    return;
                }
            }
        } finally {
            versions.leave(current);
        }
    }

    private void spillPinned(Memtable memtable, Version pinned) {
        Path path = folder.newSpillPath();
        try {
            if (disk.spareBytes() - disk.reserveBytes() > memtable.sizeBytes()) {
                MemtableSpill.spill(memtable, folder, path);
                Handles.passSafepoint();
                unfreed.put(memtable, new HashSet<>());
            }
        } catch (IOException e) {
            DebugLog.note("cannot spill a memtable to " + path, e);
        } finally {
            versions.unpin(pinned);
        }
    }

    private boolean tryToFree(Memtable memtable, Set<Handles.Handle> seenIdle) {
        boolean unread =
                versions.withMemtable(memtable).stream().allMatch(version -> hasOnlyIdlePins(version, seenIdle));
        if (unread) {
            memtable.freeOwnMemory();
        }
        return unread;
    }

    /**
     * Whether every pin on a version belongs to a handle that has been seen idle since the spill. A handle opens after
     * its pin is taken and closes before that is dropped, so one that was open both before and after the pins were
     * counted has a pin among them.
     */
    private boolean hasOnlyIdlePins(Version version, Set<Handles.Handle> seenIdle) {
        versions.awaitUnmarked(version);
        List<Handles.Handle> idle = handles.readers().stream()
                .filter(reader -> reader.versions().contains(version))
                .filter(reader -> seenIdle.contains(reader) || becomesIdle(reader))
                .toList();
        seenIdle.addAll(idle);
        int pins = version.pinCount();
        // A snapshot's own pin is always idle, since each of its reads takes another.
        return pins - Collections.frequency(versions.held(), version)
                == idle.stream()
                        .filter(Handles.Handle::isOpen)
                        .mapToInt(reader -> Collections.frequency(reader.versions(), version))
                        .sum();
    }

    private static boolean becomesIdle(Handles.Handle reader) {
        for (int look = 0; look < LOOKS_AT_A_HANDLE; look++) {
            if (reader.isIdle()) {
                return true;
            }
            Thread.onSpinWait();
        }
        return false;
    }
}
