package io.colom.engine.write;

import io.colom.engine.merge.CompactionPicker;

/** Slows writers by degrees as runs pile up at level 0, so that compactions catch up before writes must stop. */
final class WriteThrottle {

    private static final int SLOW_RUNS = 12;

    /**
     * The pace of writes at {@link #SLOW_RUNS} runs in level 0: 250 MB a second. The pace falls with the square of the
     * room that is left before writes stop.
     */
    private static final double BRISK_NANOS_PER_BYTE = 4;

    private static final long SHORTEST_SLEEP_NANOS = 200_000;
    private static final long LONGEST_SLEEP_NANOS = 1_000_000_000;

    /** The time by which the writes so far would have ended at the throttled pace. Guarded by the write lock. */
    private long paidAtNanos = System.nanoTime();

    /** Returns how long the writer of {@code bytes} is to sleep, once it has let go of the write lock. */
    long delayNanos(int levelZeroRuns, int bytes) {
        if (levelZeroRuns < SLOW_RUNS) {
            return 0;
        }
        double room = (double) Math.max(1, CompactionPicker.LEVEL_ZERO_STOP_RUNS - levelZeroRuns)
                / (CompactionPicker.LEVEL_ZERO_STOP_RUNS - SLOW_RUNS);
        long now = System.nanoTime();
        long owedNanos = Math.max(0, paidAtNanos - now) + (long) (bytes * BRISK_NANOS_PER_BYTE / (room * room));
        owedNanos = Math.min(owedNanos, LONGEST_SLEEP_NANOS);
        paidAtNanos = now + owedNanos;
        return owedNanos < SHORTEST_SLEEP_NANOS ? 0 : owedNanos;
    }
}
