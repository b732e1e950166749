package io.colom.engine;

import io.colom.run.memory.MemoryBudget;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The memory and the threads of one store or of several. Thread-safe.
 *
 * <p>Threads start when there is work and end when there has been none for a while, so there is nothing to close.
 * Flushes have threads of their own, and never wait behind a long merge.
 */
public final class SharedResources {
    private static final long IDLE_SECONDS = 10;
    private static final long ROOM_POLL_NANOS = 1_000_000;
    private static final long MIN_QUERY_BYTES = 4 << 20;
    private static final long MIN_OVERSIZED_BYTES = 1 << 20;

    final RateLimiter limiter;
    private final MemoryBudget budget;
    private final ThreadPoolExecutor flushThreads;
    private final ThreadPoolExecutor mergeThreads;
    private final ThreadPoolExecutor queryThreads = pool("colom-query-", 1);
    private final ReentrantLock queryThreadsLock = new ReentrantLock();
    private final AtomicLong queryBytes = new AtomicLong();
    private final List<CommitPipeline> members = new CopyOnWriteArrayList<>();
    private final Map<CommitPipeline, Spiller> spillers = new ConcurrentHashMap<>();

    /** So many flushes and so many merges may run at once, though at most one of each for a store. */
    public SharedResources(long budgetBytes, int threads, long compactionBytesPerSecond) {
        limiter = new RateLimiter(compactionBytesPerSecond);
        budget = new MemoryBudget(budgetBytes);
        flushThreads = pool("colom-flush-", threads);
        mergeThreads = pool("colom-merge-", threads);
    }

    private static ThreadPoolExecutor pool(String name, int threads) {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                threads,
                threads,
                IDLE_SECONDS,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                Thread.ofPlatform()
                        .name(name, 1)
                        .daemon()
                        .inheritInheritableThreadLocals(false)
                        .factory());
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    public MemoryBudget budget() {
        return budget;
    }

    /** Whether a write is so large that the memtables must be flushed first, to leave the budget to it. */
    boolean isOversized(int writeBytes) {
        return writeBytes > Math.max(MIN_OVERSIZED_BYTES, budget.limitBytes() / 4);
    }

    void runSoon(Runnable shortTask) {
        submit(flushThreads, shortTask);
    }

    void runAfter(Duration delay, Runnable shortTask) {
        CompletableFuture.delayedExecutor(delay.toNanos(), TimeUnit.NANOSECONDS, this::runSoon)
                .execute(shortTask);
    }

    void runMerge(Runnable compaction) {
        submit(mergeThreads, compaction);
    }

    /** All queries share one pool, which has as many threads as any one of them may have helpers. */
    public void runQueryHelper(Runnable helper, int maxHelpers) {
        queryThreadsLock.lock();
        try {
            if (queryThreads.getCorePoolSize() < maxHelpers) {
                queryThreads.setMaximumPoolSize(maxHelpers);
                queryThreads.setCorePoolSize(maxHelpers);
            }
        } finally {
            queryThreadsLock.unlock();
        }
        submit(queryThreads, helper);
    }

    /** What all queries may hold together: the half of the budget that memtables leave, if the heap has room for it. */
    public long queryLimitBytes() {
        return Math.max(
                MIN_QUERY_BYTES,
                Math.min(budget.limitBytes() / 2, Runtime.getRuntime().maxMemory() / 4));
    }

    public boolean tryReserveForQuery(long bytes) {
        long limitBytes = queryLimitBytes();
        if (queryBytes.getAndUpdate(held -> held + bytes > limitBytes ? held : held + bytes) + bytes > limitBytes) {
            return false;
        }
        budget.reserve(bytes);
        return true;
    }

    public void releaseFromQuery(long bytes) {
        queryBytes.addAndGet(-bytes);
        budget.release(bytes);
    }

    private static void submit(ThreadPoolExecutor pool, Runnable task) {
        try {
            pool.execute(task);
        } catch (RejectedExecutionException e) {
            assert pool.isShutdown() : "only the threads of a closed store refuse work";
        }
    }

    /** Lets the threads end now, for resources that no store will use again. */
    void shutDown() {
        flushThreads.shutdown();
        mergeThreads.shutdown();
        queryThreads.shutdown();
    }

    void join(CommitPipeline store, Spiller spiller) {
        spillers.put(store, spiller);
        members.add(store);
    }

    void leave(CommitPipeline store) {
        members.remove(store);
        spillers.remove(store);
    }

    /** Keeps loads that are left open from piling up: before another begins, idle ones write out what they hold. */
    void makeRoomForLoad() {
        for (Spiller spiller : spillers.values()) {
            spiller.spillLoadsWhile(() -> budget.reservedBytes() > budget.limitBytes() / 4);
        }
    }

    /**
     * Keeps the memtables of all stores within half the budget: has the largest flushed as they fill it. A
     * writer calls this, holding no lock, whenever its memtable has grown.
     *
     * @return false if they overflow it, or if memtables that open handles keep alive must be spilled
     */
    boolean makeMemtableRoom() {
        boolean tight = budget.reservedBytes() > budget.limitBytes() / 4 * 3;
        boolean mustSpill = false;
        for (Spiller spiller : spillers.values()) {
            spiller.freeSpilled();
            mustSpill |= tight && spiller.hasMemtablesToSpill();
        }
        return flushLargestIfFull() && !mustSpill;
    }

    private boolean flushLargestIfFull() {
        if (members.size() <= 1) {
            return true;
        }
        long limitBytes = budget.limitBytes() / 2;
        long activeBytes = 0;
        long flushingBytes = 0;
        CommitPipeline largest = null;
        for (CommitPipeline member : members) {
            activeBytes += member.activeBytes();
            flushingBytes += member.flushingBytes();
            largest = largest == null || member.activeBytes() > largest.activeBytes() ? member : largest;
        }
        if (largest != null && activeBytes > limitBytes / 4 * 3) {
            largest.requestFlush();
        }
        return activeBytes + flushingBytes <= limitBytes;
    }

    void awaitMemtableRoom() {
        spillers.values().forEach(Spiller::spillMemtables);
        while (!flushLargestIfFull()) {
            WriteThrottle.sleep(ROOM_POLL_NANOS);
        }
    }
}
