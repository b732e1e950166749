package io.colom.engine.feed;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Wakes the readers of the change feed when there is a new commit. Thread-safe. A writer has no fence between its
 * commit and {@link #signal}, and so may miss a reader that is just about to wait; readers therefore wait only briefly.
 */
final class CommitSignal {
    private final Set<Thread> waiters = ConcurrentHashMap.newKeySet();
    private volatile boolean wanted;

    void signal() {
        if (wanted) {
            wanted = false;
            waiters.forEach(LockSupport::unpark);
        }
    }

    /** Waits for a signal, unless {@code hasNews} is true already. It may return early. An interrupt stays set. */
    void await(long nanos, BooleanSupplier hasNews) {
        Thread self = Thread.currentThread();
        waiters.add(self);
        wanted = true;
        boolean interrupted = Thread.interrupted();
        try {
            if (!hasNews.getAsBoolean()) {
                LockSupport.parkNanos(this, nanos);
            }
        } finally {
            waiters.remove(self);
            if (interrupted) {
                self.interrupt();
            }
        }
    }
}
