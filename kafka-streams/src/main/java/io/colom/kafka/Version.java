package io.colom.kafka;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.streams.state.VersionedKeyValueStore;
import org.apache.kafka.streams.state.VersionedRecord;
import org.jspecify.annotations.Nullable;

/**
 * A key's value from one time up to, but without, another. It is stored as {@code from} (8, big-endian) and the value,
 * which is how Kafka's layers take it; a tombstone has the complement of {@code from}, and nothing more.
 *
 * @param to {@link #OPEN} for the latest version
 * @param value null for a tombstone
 */
@SuppressWarnings("ArrayRecordComponent") // Versions are never compared.
record Version(long from, long to, byte @Nullable [] value) {
    static final long OPEN = VersionedKeyValueStore.PUT_RETURN_CODE_VALID_TO_UNDEFINED;

    static Version decode(byte[] stored, long to) {
        long from = ByteBuffer.wrap(stored).getLong();
        return from < 0
                ? new Version(~from, to, null)
                : new Version(from, to, Arrays.copyOfRange(stored, Long.BYTES, stored.length));
    }

    byte[] encode() {
        return value == null
                ? ByteBuffer.allocate(Long.BYTES).putLong(~from).array()
                : ByteBuffer.allocate(Long.BYTES + value.length)
                        .putLong(from)
                        .put(value)
                        .array();
    }

    /** It must not be a tombstone. */
    VersionedRecord<byte[]> toRecord() {
        return to == OPEN ? new VersionedRecord<>(value, from) : new VersionedRecord<>(value, from, to);
    }
}
