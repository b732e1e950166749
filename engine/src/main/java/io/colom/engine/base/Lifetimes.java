package io.colom.engine.base;

import io.colom.run.Aging;
import io.colom.run.Entry;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Encodes how long a write asks to live as one number, its lifetime. A write carries that number from the public call
 * until {@code WriteAdmission} turns it into an expiry.
 *
 * <pre>
 * 0         the keyspace's time to live
 * positive  so many milliseconds after the write is applied
 * negative  until an instant: its milliseconds since 1970, negated
 * </pre>
 */
public final class Lifetimes {
    public static final long OF_KEYSPACE = 0;

    /** What a read of an expiry gives for an absent key. It is earlier than every real expiry. */
    public static final long ABSENT = 0;

    private static final Instant LAST_EXPIRY = Instant.ofEpochMilli(Aging.FOREVER - 1);

    private Lifetimes() {}

    /** The lifetime that ends at an instant, rounded up to a millisecond so that nothing expires early. */
    public static long until(Instant expiry) {
        if (Objects.requireNonNull(expiry, "the expiry is null: Instant.MAX stands for never")
                .isAfter(LAST_EXPIRY)) {
            return until(Aging.FOREVER);
        }
        return until(expiry.isAfter(Instant.EPOCH) ? expiry.plusNanos(999_999).toEpochMilli() : 1);
    }

    /** The lifetime that ends at a positive time, which may be {@link Aging#FOREVER}. */
    public static long until(long expiryMillis) {
        return -expiryMillis;
    }

    /** Whether a lifetime ends at an instant that has come. */
    public static boolean hasEnded(long lifetime, long nowMillis) {
        return lifetime < 0 && -lifetime <= nowMillis;
    }

    /** The {@link Entry#expiry} of a write that is applied now. Here a lifetime of zero means for ever. */
    public static long toExpiry(long lifetime, long nowMillis) {
        if (lifetime <= 0) {
            return -lifetime == Aging.FOREVER ? Entry.NEVER : -lifetime;
        }
        return Math.max(1, nowMillis + Math.min(lifetime, Aging.FOREVER - Math.max(0, nowMillis)));
    }

    /** An expiry as the public API gives it: null for an absent key, and {@link Instant#MAX} for never. */
    public static @Nullable Instant toInstant(long expiryMillis) {
        if (expiryMillis == ABSENT) {
            return null;
        }
        return expiryMillis == Aging.FOREVER ? Instant.MAX : Instant.ofEpochMilli(expiryMillis);
    }
}
