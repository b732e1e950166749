package io.colom.engine.base;

import java.time.Duration;
import java.util.Objects;

/** Checks and converts the durations that say how long entries may live. */
public final class Durations {
    private static final Duration LONGEST = Duration.ofMillis(Long.MAX_VALUE);

    private Durations() {}

    /** Converts a positive duration to milliseconds, rounded up so that nothing expires early. */
    public static long toMillis(Duration duration, String what) {
        if (!Objects.requireNonNull(duration, () -> "the " + what + " is null").isPositive()) {
            throw new IllegalArgumentException("a " + what + " must be positive, not " + duration);
        }
        return duration.compareTo(LONGEST) >= 0
                ? Long.MAX_VALUE
                : duration.plusNanos(999_999).toMillis();
    }
}
