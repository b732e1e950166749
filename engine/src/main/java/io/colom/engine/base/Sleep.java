package io.colom.engine.base;

import java.util.concurrent.locks.LockSupport;

/** Sleeps through interrupts, as every wait in a store does. */
public final class Sleep {
    private Sleep() {}

    /** Sleeps for the whole time, and leaves the thread's interrupt flag set if it was or became so. */
    public static void uninterruptibly(long nanos) {
        boolean interrupted = false;
        long deadline = System.nanoTime() + nanos;
        for (long left = nanos; left > 0; left = deadline - System.nanoTime()) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(left);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
