package io.colom.engine.base;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/** The durations of the latest sampled operations of one kind. Thread-safe, and takes no lock. */
public final class Latencies {
    /**
     * The sampling interval: one operation in this many is timed, since reading the timer twice costs a tenth of a get.
     */
    private static final int SAMPLE = 256;

    /**
     * The number of operations at the start that are all timed, so that a store that is little used has figures too.
     */
    private static final int FIRST_TIMED = 16;

    private static final int KEPT = 1024;

    private final AtomicLongArray nanos = new AtomicLongArray(KEPT);
    private final AtomicLong count = new AtomicLong();
    private final Runnable sampled;

    /** The median, the 99th percentile and the greatest of the samples, or zeros if there are none. */
    public record Summary(long medianNanos, long p99Nanos, long maxNanos) {}

    /** Takes an action that runs after each random sample, on the sampled thread. It must not block. */
    public Latencies(Runnable sampled) {
        this.sampled = sampled;
    }

    /** Gives the timer's reading if this operation is to be timed, and otherwise zero. */
    public long start() {
        return ThreadLocalRandom.current().nextInt(SAMPLE) == 0 || count.getPlain() < FIRST_TIMED
                ? System.nanoTime()
                : 0;
    }

    /** Ends an operation, given what {@link #start} gave. */
    public void end(long start) {
        if (start != 0) {
            long index = count.getAndIncrement();
            nanos.set((int) (index % KEPT), Math.max(1, System.nanoTime() - start));
            if (index >= FIRST_TIMED) {
                sampled.run();
            }
        }
    }

    public Summary summary() {
        long[] sorted = IntStream.range(0, KEPT)
                .mapToLong(nanos::get)
                .filter(each -> each > 0)
                .sorted()
                .toArray();
        return sorted.length == 0
                ? new Summary(0, 0, 0)
                : new Summary(sorted[sorted.length / 2], sorted[sorted.length * 99 / 100], sorted[sorted.length - 1]);
    }
}
