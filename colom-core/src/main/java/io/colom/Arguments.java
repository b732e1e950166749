package io.colom;

import io.colom.engine.Batch;
import io.colom.engine.Store;
import io.colom.run.Keys;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The checks that stand between callers and the engine. */
final class Arguments {
    private static final int MAX_NAME_CHARACTERS = 255;

    private Arguments() {}

    static byte[] checkKey(byte[] key) {
        if (Objects.requireNonNull(key, "the key is null").length > Keys.MAX_BYTES) {
            throw new IllegalArgumentException("a key may have at most 64 KiB, and this has " + key.length + " bytes");
        }
        return key;
    }

    static byte[] checkValue(byte[] value) {
        if (Objects.requireNonNull(value, "the value is null").length > Batch.MAX_VALUE_BYTES) {
            throw new IllegalArgumentException(
                    "a value may have at most 256 MiB, and this has " + value.length + " bytes");
        }
        return value;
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

    static void checkName(String name) {
        if (Objects.requireNonNull(name, "the name is null").isEmpty() || name.length() > MAX_NAME_CHARACTERS) {
            throw new IllegalArgumentException("a keyspace name must have 1 to 255 characters, not " + name.length());
        }
        if (!StandardCharsets.UTF_8.newEncoder().canEncode(name)) {
            throw new IllegalArgumentException("a keyspace name must be valid Unicode, with no lone surrogate");
        }
    }
}
