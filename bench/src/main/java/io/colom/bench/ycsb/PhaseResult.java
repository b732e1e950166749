package io.colom.bench.ycsb;

/**
 * How one engine did in the load or in one workload.
 *
 * @param mergeSeconds how long flushes and merges went on after the last operation; not part of {@code seconds}
 */
public record PhaseResult(
        String engine,
        String workload,
        long operations,
        long failed,
        double opsPerSecond,
        double p50Micros,
        double p99Micros,
        double seconds,
        double mergeSeconds) {}
