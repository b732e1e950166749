package io.colom.tests.model;

import java.time.Duration;
import java.time.Instant;

/** How long a put asks to live. With neither a duration nor an instant, that is its keyspace's time to live. */
record Life(Duration duration, Instant instant) {
    static final Life OF_KEYSPACE = new Life(null, null);

    static Life ofMillis(long millis) {
        return new Life(Duration.ofMillis(millis), null);
    }

    static Life until(long expiry) {
        return new Life(null, toInstant(expiry));
    }

    static Instant toInstant(Long expiry) {
        if (expiry == null) {
            return null;
        }
        return expiry == Cell.NEVER ? Instant.MAX : Instant.ofEpochMilli(expiry);
    }

    /** The expiry of a write that is made now, in a keyspace with this time to live or zero. */
    long expiry(long keyspaceMillis, long now) {
        if (instant != null) {
            return instant.equals(Instant.MAX) ? Cell.NEVER : instant.toEpochMilli();
        }
        long millis = duration == null ? keyspaceMillis : duration.toMillis();
        return millis == 0 ? Cell.NEVER : now + millis;
    }

    @Override
    public String toString() {
        return equals(OF_KEYSPACE) ? "" : ", " + (instant == null ? duration : instant);
    }
}
