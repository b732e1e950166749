package io.colom.bench;

import java.util.concurrent.locks.LockSupport;

/** Holds a loop to a rate. It sleeps between bursts, since spinning would take a core from the engine. */
public final class Pace {
    private static final long TICK_NANOS = 1_000_000;

    private final long intervalNanos;
    private long dueNanos = System.nanoTime();

    public Pace(int perSecond) {
        intervalNanos = 1_000_000_000L / perSecond;
    }

    public long intervalNanos() {
        return intervalNanos;
    }

    /** Returns when the next step is due, or up to a millisecond later; at once if the loop has fallen behind. */
    public void awaitStep() {
        dueNanos += intervalNanos;
        long earlyNanos = dueNanos - System.nanoTime();
        if (earlyNanos > 0) {
            LockSupport.parkNanos(Math.max(earlyNanos, TICK_NANOS));
        }
    }
}
