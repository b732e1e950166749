package io.colom.kafka;

import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.common.utils.Bytes;

/** Checks of what applications pass in. */
final class Arguments {
    private Arguments() {}

    /** A store's name is also a folder's. Those with a '~' are kept for this module's own use. */
    static String name(String name) {
        Objects.requireNonNull(name, "the store's name is null");
        if (name.isEmpty() || name.matches("\\.\\.?|(?s).*[/\\\\~\\x00].*")) {
            throw new IllegalArgumentException("'" + name + "' cannot be the name of a store's folder");
        }
        return name;
    }

    static long millis(Duration duration, String what) {
        Objects.requireNonNull(duration, () -> "the " + what + " is null");
        if (duration.isNegative() || duration.compareTo(Duration.ofMillis(Long.MAX_VALUE)) > 0) {
            throw new IllegalArgumentException("the " + what + " must be 0 to 2^63 - 1 milliseconds, not " + duration);
        }
        return duration.toMillis();
    }

    static Bytes requireKey(Bytes key) {
        return Objects.requireNonNull(key, "the key is null");
    }

    static byte[] bytesOf(Bytes key) {
        return requireKey(key).get();
    }
}
