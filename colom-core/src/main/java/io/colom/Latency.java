package io.colom;

import io.colom.engine.base.Latencies;

/**
 * How long one kind of operation has lately taken. Immutable. One operation in 256 is timed, and the figures are of the
 * last 1,024 such samples. They are zero before the first.
 */
public final class Latency {
    private final Latencies.Summary summary;

    Latency(Latencies.Summary summary) {
        this.summary = summary;
    }

    /** The time that half of the samples stayed within. */
    public long medianNanos() {
        return summary.medianNanos();
    }

    /** The time that 99 in 100 stayed within. */
    public long p99Nanos() {
        return summary.p99Nanos();
    }

    /** The longest. */
    public long maxNanos() {
        return summary.maxNanos();
    }

    @Override
    public String toString() {
        return "median " + medianNanos() + " ns, 99th percentile " + p99Nanos() + " ns, at most " + maxNanos() + " ns";
    }
}
