package io.colom.engine.write;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Decides when a writer that has found the {@link WriteLock} taken tries again, and what it does meanwhile. Only speed
 * and fairness depend on it. Thread-safe.
 *
 * <p>Moving the ends of the log and the memtable to another core's cache costs more than a small write. So writers that
 * write without pause take turns of many writes each:
 *
 * <ol>
 *   <li>A writer that comes now and then takes the lock after the write under way.
 *   <li>A writer that has just lost the lock takes it back only if it lies idle, and otherwise joins the queue.
 *   <li>The first in the queue lets one turn pass, and meanwhile prepares space for the writer whose turn it is. It
 *       does not wait on the lock itself, so that writer has nobody to wake after each write.
 * </ol>
 */
@SuppressWarnings("ThreadPriorityCheck") // Yields only offer the core to others; nothing waits on their effect.
final class WriterQueue {
    /** A lock that stays free for this long is worth moving to another core. */
    private static final long IDLE_NANOS = 1_000;

    /** The longest that a writer spins for the write under way to end. */
    private static final long SPIN_NANOS = 4_000;

    private static final long TURN_NANOS = 250_000;
    private static final long PAUSE_NANOS = 10_000;

    /** A writer that finds the lock taken within so many commits of a handover counts as the one that lost it. */
    private static final int COMMITS_OF_A_HANDOVER = 4;

    private final ReentrantLock queue = new ReentrantLock(true);
    private final LongSupplier commits;
    private final BooleanSupplier preparation;

    /** The number of commits at the last time that a waiting writer took the lock. */
    private volatile long handedOverAt = -COMMITS_OF_A_HANDOVER;

    /**
     * Makes an empty queue.
     *
     * @param commits gives the number of commits so far
     * @param preparation does a step of work for later writes without the lock, or gives false if there is none to do
     */
    WriterQueue(LongSupplier commits, BooleanSupplier preparation) {
        this.commits = commits;
        this.preparation = preparation;
    }

    /** Returns with the lock held. If the preparation throws, the lock has not been taken. */
    void acquire(ReentrantLock lock) {
        boolean hasJustLostIt = commits.getAsLong() - handedOverAt < COMMITS_OF_A_HANDOVER;
        if (!(hasJustLostIt ? takeIfIdle(lock) : takeWhenFree(lock))) {
            queue.lock();
            try {
                if (!takeIfIdleDuringTurn(lock) && !takeAfterTurn(lock)) {
                    lock.lock();
                }
            } finally {
                queue.unlock();
            }
        }
        handedOverAt = commits.getAsLong();
    }

    private boolean takeIfIdleDuringTurn(ReentrantLock lock) {
        long start = System.nanoTime();
        do {
            if (takeIfIdle(lock)) {
                return true;
            } else if (!preparation.getAsBoolean()) {
                pause();
            }
        } while (System.nanoTime() - start < TURN_NANOS);
        return false;
    }

    /** Lets a little time pass without touching the lock, and offers the core to any thread that waits for one. */
    private static void pause() {
        for (long start = System.nanoTime(); System.nanoTime() - start < PAUSE_NANOS; ) {
            Thread.yield();
        }
    }

    /** Takes the lock at the first chance, or gives false once a write has lasted for a whole turn. */
    private boolean takeAfterTurn(ReentrantLock lock) {
        for (long start = System.nanoTime(); System.nanoTime() - start < TURN_NANOS; ) {
            if (takeWhenFree(lock)) {
                return true;
            } else if (!preparation.getAsBoolean()) {
                Thread.yield(); // The lock's holder may be waiting for this core.
            }
        }
        return false;
    }

    /** Takes the lock after the write under way, unless that is long or another follows it at once. */
    private boolean takeIfIdle(ReentrantLock lock) {
        long before = commits.getAsLong();
        long start = System.nanoTime();
        long freeSince = start;
        for (long now = start; now - start < SPIN_NANOS && commits.getAsLong() - before <= 1; now = System.nanoTime()) {
            if (lock.isLocked()) {
                freeSince = now;
            } else if (now - freeSince >= IDLE_NANOS) {
                return lock.tryLock();
            }
            Thread.onSpinWait();
        }
        return false;
    }

    /** Takes the lock after the write under way, unless that is long. */
    private static boolean takeWhenFree(ReentrantLock lock) {
        for (long start = System.nanoTime(); System.nanoTime() - start < SPIN_NANOS; Thread.onSpinWait()) {
            if (lock.tryLock()) {
                return true;
            }
        }
        return false;
    }
}
