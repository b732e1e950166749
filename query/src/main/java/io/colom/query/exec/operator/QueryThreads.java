package io.colom.query.exec.operator;

import io.colom.query.source.QueryHost;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The threads that help one query's caller, borrowed from the store's pool. Thread-safe. Nobody ever waits for a task
 * that has not begun, so a busy pool slows a query down but cannot hold it up.
 */
public final class QueryThreads {
    public final int maxHelpers;
    private final QueryHost source;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition idle = lock.newCondition();
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private int helpers;
    private int running;
    private volatile int mostRunning;

    QueryThreads(QueryHost source) {
        this.source = source;
        maxHelpers = source.maxHelpers();
    }

    /** Queues a task for a helper thread. The task must not throw, and may never run. */
    public void offer(Runnable task) {
        lock.lock();
        try {
            tasks.add(task);
            if (helpers < maxHelpers) {
                helpers++;
                source.runHelper(this::help);
            }
        } finally {
            lock.unlock();
        }
    }

    private void help() {
        lock.lock();
        try {
            for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
                mostRunning = Math.max(mostRunning, ++running);
                lock.unlock();
                try {
                    task.run();
                } finally {
                    lock.lock();
                    running--;
                    idle.signalAll();
                }
            }
            helpers--;
        } finally {
            lock.unlock();
        }
    }

    /** Removes and returns a task that has not begun, or null. The caller runs it where it would otherwise wait. */
    @Nullable
    public Runnable steal() {
        lock.lock();
        try {
            return tasks.poll();
        } finally {
            lock.unlock();
        }
    }

    /** Takes back a task that has not begun, so that the queue does not keep it while the pool is busy. */
    public void withdraw(Runnable task) {
        lock.lock();
        try {
            tasks.remove(task);
        } finally {
            lock.unlock();
        }
    }

    /** Drops the tasks that have not begun, and waits for those that have. */
    public void cancelAndAwait() {
        lock.lock();
        try {
            tasks.clear();
            while (running > 0) {
                idle.awaitUninterruptibly();
            }
        } finally {
            lock.unlock();
        }
    }

    public boolean isIdle() {
        lock.lock();
        try {
            return running == 0;
        } finally {
            lock.unlock();
        }
    }

    /** The most threads that have worked on the query at once, the caller's included. */
    public int mostThreads() {
        return mostRunning + 1;
    }

    /** Throws, on the caller's thread, what a task caught. */
    public static RuntimeException rethrow(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        throw (RuntimeException) thrown;
    }
}
