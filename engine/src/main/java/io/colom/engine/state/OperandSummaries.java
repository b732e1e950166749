package io.colom.engine.state;

import io.colom.run.memory.Cache;
import io.colom.run.memory.Cached;
import io.colom.run.memory.MemoryBudget;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The cache slots for one keyspace's {@linkplain OperandSummary operand summaries}, indexed by the hash of the key.
 * They belong to a {@link KeyspaceConfig}, which is never closed, so a cleaner empties them once they are unreachable.
 * Thread-safe.
 */
public final class OperandSummaries {
    private static final int BUDGET_BYTES_PER_SLOT = 8 << 10;

    private final int count;
    private final Cache.Slots slots;
    private final AtomicBoolean used = new AtomicBoolean();

    OperandSummaries(MemoryBudget budget) {
        count = Math.clamp(budget.limitBytes() / BUDGET_BYTES_PER_SLOT, 1 << 6, 1 << 15);
        slots = budget.cache().newSlots(count);
    }

    /** The summary in the slot for a key's hash, or null. It may be another key's. */
    public @Nullable Cached get(long hash) {
        return slots.get(Math.floorMod(hash, count));
    }

    public boolean wants(long bytes) {
        return slots.wants((int) Math.min(bytes, Integer.MAX_VALUE));
    }

    public void offer(long hash, OperandSummary summary) {
        if (!used.get() && used.compareAndSet(false, true)) {
            Handles.CLEANER.register(this, slots::close);
        }
        slots.offer(Math.floorMod(hash, count), summary);
    }
}
