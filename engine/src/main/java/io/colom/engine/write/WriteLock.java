package io.colom.engine.write;

import io.colom.engine.base.Stalls;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The lock under which a store's writes take turns. It gives the write-ahead log, the memtable and the sequence numbers
 * one order. It is reentrant, and knows whether a writer's wait for it was a stall.
 */
public final class WriteLock {
    private final ReentrantLock lock = new ReentrantLock();
    private final Stalls stalls;

    /** How often a {@link Hold} has begun or ended; so it is odd during one. Changed only under the lock. */
    private final AtomicLong holdEdges = new AtomicLong();

    /** The reason for the current hold, or for the last one. */
    private volatile Stalls.Cause holdCause = Stalls.Cause.FLUSH;

    /** A hold on the lock for something that may last longer than a write. Closing it unlocks. */
    public interface Hold extends AutoCloseable {
        @Override
        void close();
    }

    public WriteLock(Stalls stalls) {
        this.stalls = stalls;
    }

    /**
     * Takes the lock for a write. Waiting for other writers is no stall, but waiting for a {@link Hold} is.
     *
     * @param queue where to wait for other writers, or null to sleep until they unlock
     */
    void lockAsWriter(@Nullable WriterQueue queue) {
        if (!lock.tryLock()) {
            waitAsWriter(queue);
        }
    }

    private void waitAsWriter(@Nullable WriterQueue queue) {
        long edges = holdEdges.get();
        if (edges % 2 == 1) {
            stalls.during(holdCause, lock::lock);
            return;
        }
        long start = System.nanoTime();
        if (queue == null) {
            lock.lock();
        } else {
            queue.acquire(lock);
        }
        if (holdEdges.get() != edges) {
            stalls.add(holdCause, System.nanoTime() - start);
        }
    }

    void unlock() {
        lock.unlock();
    }

    /** Takes the lock for something other than a write. Writers that wait for it meanwhile count as stalled. */
    public Hold hold(Stalls.Cause cause) {
        lock.lock();
        if (lock.getHoldCount() > 1) {
            return lock::unlock;
        }
        holdCause = cause;
        holdEdges.incrementAndGet();
        return () -> {
            holdEdges.incrementAndGet();
            lock.unlock();
        };
    }

    /** Runs a brief action between two writes. Gives false at once, without running it, if the lock is taken. */
    boolean tryRun(Runnable action) {
        if (!lock.tryLock()) {
            return false;
        }
        try {
            action.run();
            return true;
        } finally {
            lock.unlock();
        }
    }
}
