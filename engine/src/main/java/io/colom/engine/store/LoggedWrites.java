package io.colom.engine.store;

import io.colom.cost.Usage;
import java.util.Arrays;

/**
 * Counts the writes that a read-only store has replayed into its memtable, by keyspace. One thread counts; any may ask.
 */
final class LoggedWrites {
    private volatile long[] counts = {};

    void add(int keyspace) {
        if (keyspace >= counts.length) {
            counts = Arrays.copyOf(counts, 2 * keyspace + 1);
        }
        long[] current = counts;
        current[keyspace]++;
    }

    /** The writes to a keyspace, as a use of it. */
    Usage usage(int keyspace) {
        long[] current = counts;
        return new Usage(0, 0, 0, 0, keyspace < current.length ? current[keyspace] : 0, 0, 0, 0);
    }
}
