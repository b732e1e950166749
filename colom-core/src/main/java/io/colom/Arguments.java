package io.colom;

import io.colom.engine.base.Durations;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.store.Store;
import java.time.Duration;
import java.util.Objects;

/** The checks that stand between callers and the engine. */
final class Arguments {
    private Arguments() {}

    static byte[] checkKey(byte[] key) {
        SizeLimits.checkKey(Objects.requireNonNull(key, "the key is null").length);
        return key;
    }

    static byte[] checkValue(byte[] value) {
        SizeLimits.checkValue(Objects.requireNonNull(value, "the value is null").length);
        return value;
    }

    static void checkPart(int from, int length) {
        if (from < 0 || length < 0) {
            throw new IllegalArgumentException(
                    "a part of a value cannot start at " + from + " and have " + length + " bytes");
        }
    }

    static void checkBuffer(byte[] buffer, int offset) {
        if (offset < 0 || offset > Objects.requireNonNull(buffer, "the buffer is null").length) {
            throw new IllegalArgumentException("the offset " + offset + " lies outside the buffer");
        }
    }

    static long checkTimeToLive(Duration timeToLive) {
        return Durations.toMillis(timeToLive, "time to live");
    }

    static KeyRange checkRange(KeyRange range) {
        return Objects.requireNonNull(range, "the range is null");
    }

    static Keyspace checkKeyspace(Keyspace keyspace) {
        return Objects.requireNonNull(keyspace, "the keyspace is null");
    }

    static void checkOwner(Store ofKeyspace, Store expected) {
        if (ofKeyspace != expected) {
            throw new IllegalArgumentException("the keyspace belongs to another store, or to an earlier opening");
        }
    }
}
