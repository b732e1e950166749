package io.colom.engine.base;

import io.colom.run.memory.MemoryBudget;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;

/**
 * Keeps the memtables of all stores that share a memory budget within half of it, like RocksDB's write buffer manager.
 * As that half fills, it has the largest memtable flushed. When the whole budget is tight, it has the flushed memtables
 * that open cursors and queries keep alive spilled to disk. Thread-safe.
 */
public final class MemtableQuota {
    private static final long POLL_NANOS = 1_000_000;
    private static final long MIN_OVERSIZED_BYTES = 1 << 20;

    private final MemoryBudget budget;
    private final List<Member> members = new CopyOnWriteArrayList<>();

    /** A store's current memtables, which a flush frees. */
    public interface Flushable {
        /** The memory that flushing the active memtable would free. */
        long activeBytes();

        /** The memory that the flush under way will free. */
        long flushingBytes();

        /** Asks for the active memtable to be flushed soon, full or not. Never blocks. */
        void requestFlush();
    }

    /** The memory that a store's open cursors, queries and loads keep, which only spilling to disk frees. */
    public interface Spillable {
        /** Has idle loads write out what they hold in memory, for as long as that is {@code needed}. */
        void spillLoadsWhile(BooleanSupplier needed);

        boolean hasMemtablesToSpill();

        /** Spills every flushed memtable that a handle keeps, or waits for the thread that is doing so. */
        void spillMemtables();

        /** Frees the old memory of spilled memtables that no read can still be in. Never waits for a spill. */
        void freeSpilled();
    }

    private record Member(Flushable memtables, Spillable handles) {}

    MemtableQuota(MemoryBudget budget) {
        this.budget = budget;
    }

    public void join(Flushable memtables, Spillable handles) {
        members.add(new Member(memtables, handles));
    }

    public void leave(Flushable memtables) {
        members.removeIf(member -> member.memtables.equals(memtables));
    }

    /** Whether a write is so large that the memtables must be flushed first, to leave the budget to it. */
    public boolean isOversized(int writeBytes) {
        return writeBytes > Math.max(MIN_OVERSIZED_BYTES, budget.limitBytes() / 4);
    }

    /** Keeps loads that are left open from piling up: before another begins, idle ones write out what they hold. */
    public void makeRoomForLoad() {
        for (Member member : members) {
            member.handles.spillLoadsWhile(() -> budget.reservedBytes() > budget.limitBytes() / 4);
        }
    }

    /**
     * Starts to free memory if the quota is filling up. A writer calls this, holding no lock, whenever its memtable has
     * grown.
     *
     * @return false if the writer must {@link #awaitRoom}
     */
    public boolean makeRoom() {
        boolean tight = budget.reservedBytes() > budget.limitBytes() / 4 * 3;
        boolean mustSpill = false;
        for (Member member : members) {
            member.handles.freeSpilled();
            mustSpill |= tight && member.handles.hasMemtablesToSpill();
        }
        return flushLargestIfFull() && !mustSpill;
    }

    /** Spills what handles keep alive, and waits until the memtables are within the quota. */
    public void awaitRoom() {
        members.forEach(member -> member.handles.spillMemtables());
        while (!flushLargestIfFull()) {
            Sleep.uninterruptibly(POLL_NANOS);
        }
    }

    /**
     * Asks for a flush of the largest active memtable if the quota is nearly full, and gives whether the memtables are
     * within the quota. A lone store's two memtables always are.
     */
    private boolean flushLargestIfFull() {
        if (members.size() <= 1) {
            return true;
        }
        long limitBytes = budget.limitBytes() / 2;
        long activeBytes = 0;
        long flushingBytes = 0;
        Flushable largest = null;
        for (Member member : members) {
            Flushable store = member.memtables;
            activeBytes += store.activeBytes();
            flushingBytes += store.flushingBytes();
            largest = largest == null || store.activeBytes() > largest.activeBytes() ? store : largest;
        }
        if (largest != null && activeBytes > limitBytes / 4 * 3) {
            largest.requestFlush();
        }
        return activeBytes + flushingBytes <= limitBytes;
    }
}
