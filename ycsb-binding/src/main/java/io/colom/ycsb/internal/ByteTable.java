package io.colom.ycsb.internal;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One thread's handle on an ordered table of bytes. Arrays passed in and returned are the caller's. Failures are
 * unchecked exceptions.
 */
public interface ByteTable extends AutoCloseable {
    /** Returns null when the key is absent. */
    byte @Nullable [] get(byte[] key);

    /** Copies a value into a buffer that has room for it. Gives its length, or -1 if the key is absent. */
    default int get(byte[] key, byte[] buffer) {
        byte[] value = get(key);
        return value == null ? -1 : copy(value, buffer);
    }

    void put(byte[] key, byte[] value);

    void delete(byte[] key);

    /** Visits, in key order, the first {@code limit} entries whose keys are at least {@code from}. */
    void scan(byte[] from, int limit, Consumer<Entry> visitor);

    @Override
    default void close() {}

    private static int copy(byte[] bytes, byte[] buffer) {
        System.arraycopy(bytes, 0, buffer, 0, bytes.length);
        return bytes.length;
    }

    /** The entry that a scan stands on; valid only during the visit. A part is fetched only when asked for. */
    interface Entry {
        byte[] key();

        byte[] value();

        /** Copies the key into a buffer that has room for it, and gives its length. */
        default int key(byte[] buffer) {
            return copy(key(), buffer);
        }

        default int value(byte[] buffer) {
            return copy(value(), buffer);
        }
    }
}
