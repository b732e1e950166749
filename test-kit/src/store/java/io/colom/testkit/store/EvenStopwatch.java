package io.colom.testkit.store;

import io.colom.cost.LevelFormat;
import io.colom.cost.Part;
import io.colom.engine.base.Stopwatch;
import java.util.concurrent.atomic.AtomicLong;

/** Simulated times, by which every job takes one time and every read another, whatever their format. */
public final class EvenStopwatch implements Stopwatch {
    private final AtomicLong now = new AtomicLong();
    private final long jobNanos;
    private final long readNanos;

    public EvenStopwatch(long jobNanos, long readNanos) {
        this.jobNanos = jobNanos;
        this.readNanos = readNanos;
    }

    @Override
    public long processorNanos() {
        return now.addAndGet(jobNanos);
    }

    @Override
    public long nanosSince(long start) {
        return readNanos;
    }

    @Override
    public boolean isWarm(Part part, LevelFormat format, long amount) {
        return true;
    }
}
