package io.colom.kafka;

import java.util.Arrays;
import java.util.Objects;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** The entries that a scan of windows or sessions looks for. All bounds are included. */
final class Search {
    private static final byte[] LEAST_KEY = {};

    private final byte[] fromKey;
    private final byte @Nullable [] toKey;
    private final long fromTime;
    private final long toTime;
    private final long greatestTail;
    private final boolean forOneKey;

    private Search(byte[] fromKey, byte @Nullable [] toKey, long fromTime, long toTime, long greatestTail) {
        this.fromKey = fromKey;
        this.toKey = toKey;
        this.fromTime = fromTime;
        this.toTime = toTime;
        this.greatestTail = greatestTail;
        forOneKey = Arrays.equals(fromKey, toKey);
    }

    /** A null key leaves that end of the range open. */
    static Search of(@Nullable Bytes fromKey, @Nullable Bytes toKey, long fromTime, long toTime, long greatestTail) {
        return new Search(
                fromKey == null ? LEAST_KEY : fromKey.get(),
                toKey == null ? null : toKey.get(),
                fromTime,
                toTime,
                greatestTail);
    }

    Search within(long earliest, long latest) {
        return new Search(fromKey, toKey, Math.max(fromTime, earliest), Math.min(toTime, latest), greatestTail);
    }

    boolean isEmpty() {
        return fromTime > toTime || (toKey != null && Arrays.compareUnsigned(fromKey, toKey) > 0);
    }

    boolean isForOneKey() {
        return forOneKey;
    }

    /** How many bytes all keys of the range begin with. It must have two ends, which differ. */
    int sharedKeyBytes() {
        return Arrays.mismatch(fromKey, Objects.requireNonNull(toKey));
    }

    boolean finds(TimedKeys keys, byte[] stored) {
        long time = keys.time(stored);
        return time >= fromTime
                && time <= toTime
                && keys.tail(stored) <= greatestTail
                && keys.compareKey(stored, fromKey) >= 0
                && (toKey == null || keys.compareKey(stored, toKey) <= 0);
    }

    byte[] fromKey() {
        return fromKey;
    }

    byte @Nullable [] toKey() {
        return toKey;
    }

    long fromTime() {
        return fromTime;
    }

    long toTime() {
        return toTime;
    }
}
