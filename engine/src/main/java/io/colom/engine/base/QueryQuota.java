package io.colom.engine.base;

import io.colom.run.memory.MemoryBudget;
import java.util.concurrent.atomic.AtomicLong;

/** The part of a memory budget that queries may hold together. Thread-safe. */
public final class QueryQuota {
    private static final long MIN_LIMIT_BYTES = 4 << 20;

    private final MemoryBudget budget;
    private final AtomicLong heldBytes = new AtomicLong();

    QueryQuota(MemoryBudget budget) {
        this.budget = budget;
    }

    /** The quota's size: the half of the budget that memtables leave, and at most a quarter of the heap. */
    public long limitBytes() {
        return Math.max(
                MIN_LIMIT_BYTES,
                Math.min(budget.limitBytes() / 2, Runtime.getRuntime().maxMemory() / 4));
    }

    public long heldBytes() {
        return heldBytes.get();
    }

    /** Reserves memory for a query, or gives false if queries would then hold more than {@code ceilingBytes}. */
    public boolean tryReserve(long bytes, long ceilingBytes) {
        if (heldBytes.getAndUpdate(held -> held + bytes > ceilingBytes ? held : held + bytes) + bytes > ceilingBytes) {
            return false;
        }
        budget.reserve(bytes);
        return true;
    }

    public void release(long bytes) {
        heldBytes.addAndGet(-bytes);
        budget.release(bytes);
    }
}
