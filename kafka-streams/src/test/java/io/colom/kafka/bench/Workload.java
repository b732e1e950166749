package io.colom.kafka.bench;

import java.time.Duration;
import java.time.Instant;
import java.util.SplittableRandom;

/**
 * The input of every trial: a count by key in windows of a minute. Keys are drawn evenly, and each comes three times
 * in a window on average.
 */
final class Workload {
    static final Duration WINDOW = Duration.ofMinutes(1);
    static final int KEYS = 100_000;

    private static final long START_MILLIS =
            Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
    private static final int RECORDS_PER_MILLI = 5;

    private final SplittableRandom random = new SplittableRandom(1);

    static String keyName(int key) {
        return "user-" + Integer.toHexString(key * 0x9E3779B1);
    }

    static long timeOf(int record) {
        return START_MILLIS + record / RECORDS_PER_MILLI;
    }

    int nextKey() {
        return random.nextInt(KEYS);
    }
}
