package io.colom.run.memory;

import java.util.concurrent.ThreadLocalRandom;

/**
 * Knows whether the system's page cache is too small for what lookups read. Thread-safe.
 *
 * <p>When a mapped page is missing, the system reads dozens around it. That fills an empty cache quickly, but in a full
 * one they only push others out. The sign of a full one is that a lookup misses while a page that was read before has
 * left memory. Threads race to count samples, which at worst delays a change.
 */
public final class PageCacheWatch {
    /** A sample takes a system call, so only one lookup in this many makes one. */
    private static final int LOOKUPS_PER_SAMPLE = 256;

    /** A miss costs about as much as this many lookups spend on prefetching, so with fewer misses that stops. */
    private static final int CALM_SAMPLES = 64;

    private volatile int samplesUntilCalm;

    public boolean isShort() {
        return samplesUntilCalm > 0;
    }

    /** Says at random whether a lookup is to take a sample. */
    public static boolean wantsSample() {
        return ThreadLocalRandom.current().nextInt(LOOKUPS_PER_SAMPLE) == 0;
    }

    /** Notes that a sampled lookup found its page in memory. */
    public void noteHit() {
        int left = samplesUntilCalm;
        if (left > 0) {
            samplesUntilCalm = left - 1;
        }
    }

    /** Notes that a sampled lookup missed, and not just because the cache is cold. */
    public void noteShortage() {
        samplesUntilCalm = CALM_SAMPLES;
    }
}
