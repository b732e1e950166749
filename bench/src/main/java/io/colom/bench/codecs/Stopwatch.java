package io.colom.bench.codecs;

import java.util.function.LongSupplier;

/** Times tasks so short, and so many, that each gets only {@code millis}. It keeps the quickest run. */
record Stopwatch(int millis) {
    /** Holds what tasks return, so that the compiler cannot drop their work. */
    @SuppressWarnings("unused")
    private static volatile long sink;

    double nanos(LongSupplier task) {
        long best = Long.MAX_VALUE;
        long end = System.nanoTime() + millis * 1_000_000L;
        for (long now = System.nanoTime(); best == Long.MAX_VALUE || now - end < 0; ) {
            long start = now;
            sink = task.getAsLong();
            now = System.nanoTime();
            best = Math.min(best, now - start);
        }
        return (double) Math.max(1, best);
    }
}
