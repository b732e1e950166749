package io.colom.bench.keys;

/**
 * The figures of one JVM. Reads, merges, size and levels are those of the store that was filled in random order.
 *
 * @param mergeSeconds how long flushes and merges went on after the last random put
 * @param settledPutsPerSecond the rate of random puts if those merges are counted in
 */
public record Sample(
        double sequentialPutsPerSecond,
        double randomPutsPerSecond,
        double mergeSeconds,
        double settledPutsPerSecond,
        double getsPerSecond,
        double seeksPerSecond,
        long diskBytes,
        String levels) {}
