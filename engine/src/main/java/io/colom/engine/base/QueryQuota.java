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

    /** Reserves memory for a query, or gives false if that would pass the limit. */
    public boolean tryReserve(long bytes) {
        long limitBytes = limitBytes();
        if (heldBytes.getAndUpdate(held -> held + bytes > limitBytes ? held : held + bytes) + bytes > limitBytes) {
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
