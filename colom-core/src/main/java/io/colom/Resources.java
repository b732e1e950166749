package io.colom;

import io.colom.engine.base.SharedResources;

/**
 * One memory budget and one set of background threads, for any number of stores. Thread-safe. It needs no closing: its
 * threads end when they are idle.
 *
 * @see Options.Builder#resources
 */
public final class Resources {
    private static final int MAX_THREADS = 1024;

    private final SharedResources shared;

    private Resources(SharedResources shared) {
        this.shared = shared;
    }

    /**
     * Makes resources to share.
     *
     * @param memoryBudget in bytes, as for {@link Options.Builder#memoryBudget}, but for all the stores together
     * @param threads how many merges may run at once, and as many flushes: 1 to 1,024
     */
    public static Resources of(long memoryBudget, int threads) {
        return new Resources(SharedResources.of(checkBudget(memoryBudget), checkThreads(threads), 0));
    }

    /** The same, with a limit on the bytes that the merges of all the stores together may write in a second. */
    public static Resources of(long memoryBudget, int threads, long mergeRate) {
        return new Resources(
                SharedResources.of(checkBudget(memoryBudget), checkThreads(threads), checkRate(mergeRate)));
    }

    static long checkRate(long bytesPerSecond) {
        if (bytesPerSecond <= 0) {
            throw new IllegalArgumentException("the merge rate must be positive, not " + bytesPerSecond);
        }
        return bytesPerSecond;
    }

    static int checkThreads(int threads) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new IllegalArgumentException("there must be 1 to 1,024 threads, not " + threads);
        }
        return threads;
    }

    static long checkBudget(long bytes) {
        if (bytes <= 0) {
            throw new IllegalArgumentException("the memory budget must be positive, not " + bytes);
        }
        return bytes;
    }

    SharedResources shared() {
        return shared;
    }
}
