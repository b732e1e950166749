package io.colom.engine.base;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The thread pools of one store or of several. Thread-safe.
 *
 * <p>Threads start when there is work and end when there has been none for a while, so there is nothing to close.
 * Flushes and other short tasks have a pool of their own, and so never wait behind a long compaction.
 */
public final class BackgroundThreads {
    private static final long IDLE_SECONDS = 10;

    private final ThreadPoolExecutor flushThreads;
    private final ThreadPoolExecutor compactionThreads;
    private final ThreadPoolExecutor queryThreads = pool("colom-query-", 1);
    private final ReentrantLock queryThreadsLock = new ReentrantLock();

    /** Makes pools in which {@code threads} flushes and as many compactions may run at once. */
    BackgroundThreads(int threads) {
        flushThreads = pool("colom-flush-", threads);
        compactionThreads = pool("colom-merge-", threads);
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

    public void runSoon(Runnable shortTask) {
        submit(flushThreads, shortTask);
    }

    public void runAfter(Duration delay, Runnable shortTask) {
        CompletableFuture.delayedExecutor(delay.toNanos(), TimeUnit.NANOSECONDS, this::runSoon)
                .execute(shortTask);
    }

    public void runCompaction(Runnable compaction) {
        submit(compactionThreads, compaction);
    }

    /** How many flushes, and how many compactions, may run at once. */
    public int count() {
        return compactionThreads.getCorePoolSize();
    }

    /** About how many more compactions could begin at once. */
    public int idleCompactionThreads() {
        int busy = compactionThreads.getActiveCount()
                + compactionThreads.getQueue().size();
        return compactionThreads.isShutdown() ? 0 : Math.max(0, count() - busy);
    }

    /** Runs a query's helper. All queries share one pool, which grows to the most helpers that any one may have. */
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

    private static void submit(ThreadPoolExecutor pool, Runnable task) {
        try {
            pool.execute(task);
        } catch (RejectedExecutionException e) {
            assert pool.isShutdown() : "only the threads of a closed store refuse work";
        }
    }

    /**
     * Lets the threads end once their work is done. Call it only if no store will use these pools again.
     */
    public void shutDown() {
        flushThreads.shutdown();
        compactionThreads.shutdown();
        queryThreads.shutdown();
    }
}
