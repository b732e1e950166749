package io.colom.engine;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;

/** Times what holds writers up. Thread-safe. */
final class Stalls {
    private final Path store;
    private final Map<Cause, Long> nanos = new ConcurrentHashMap<>();

    /** Why a thread that is no writer holds the write lock, or did last. */
    private volatile Cause holder = Cause.FLUSH;

    /** How often such a hold has begun or ended; so it is odd during one. Changed only under the write lock. */
    private final AtomicLong holdEdges = new AtomicLong();

    /** The write lock, held for something else than a write. */
    interface Hold extends AutoCloseable {
        @Override
        void close();
    }

    enum Cause {
        /** Both memtables are full, or the log is being trimmed or checked, or a load is flushing them to commit. */
        FLUSH,
        /** Level 0 has too many runs, the store too many files, or the disk too little room. */
        MERGES,
        /** The memtables of stores that share a budget fill their half of it. */
        MEMORY
    }

    Stalls(Path store) {
        this.store = store;
    }

    void during(Cause cause, Runnable waiting) {
        JfrSpan span = JfrSpan.stall(store, cause);
        long start = System.nanoTime();
        try {
            waiting.run();
        } finally {
            nanos.merge(cause, System.nanoTime() - start, Long::sum);
            span.end(0);
        }
    }

    /** Takes the write lock for something that may last. Writers that wait for it meanwhile count as stalled. */
    Hold holdWriters(ReentrantLock writeLock, Cause cause) {
        writeLock.lock();
        if (writeLock.getHoldCount() > 1) {
            return writeLock::unlock;
        }
        holder = cause;
        holdEdges.incrementAndGet();
        return () -> {
            holdEdges.incrementAndGet();
            writeLock.unlock();
        };
    }

    /** Takes the write lock for a write. Waiting for other writers is no stall, but waiting for a {@link Hold} is. */
    void lockAsWriter(ReentrantLock writeLock) {
        if (writeLock.tryLock()) {
            return;
        }
        long edges = holdEdges.get();
        if (edges % 2 == 1) {
            during(holder, writeLock::lock);
            return;
        }
        long start = System.nanoTime();
        writeLock.lock();
        if (holdEdges.get() != edges) {
            nanos.merge(holder, System.nanoTime() - start, Long::sum);
        }
    }

    long nanos(Cause cause) {
        return nanos.getOrDefault(cause, 0L);
    }
}
