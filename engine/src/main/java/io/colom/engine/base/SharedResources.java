package io.colom.engine.base;

import io.colom.run.memory.MemoryBudget;

/** The memory, threads and disk bandwidth of one store, or of several that share them. Thread-safe. */
public record SharedResources(
        MemoryBudget budget,
        MemtableQuota memtableQuota,
        QueryQuota queryQuota,
        BackgroundThreads threads,
        RateLimiter compactionRate) {
    /**
     * Makes fresh resources.
     *
     * @param threads how many flushes, and how many compactions, may run in the background at once
     * @param compactionBytesPerSecond zero for no limit
     */
    public static SharedResources of(long budgetBytes, int threads, long compactionBytesPerSecond) {
        MemoryBudget budget = new MemoryBudget(budgetBytes);
        return new SharedResources(
                budget,
                new MemtableQuota(budget),
                new QueryQuota(budget),
                new BackgroundThreads(threads),
                new RateLimiter(compactionBytesPerSecond));
    }
}
