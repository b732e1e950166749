package io.colom.kafka;

import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.VersionedBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;

/**
 * Suppliers of single stores, in place of the persistent ones of Kafka's {@link Stores}. Pass one to a builder from
 * there, or to {@code Materialized.as}; the DSL works best with the timestamped ones. These methods and the suppliers
 * are thread-safe, and the suppliers immutable.
 *
 * <p>Like Kafka's own, a store is written by its task's thread and may be read by any. Keys may have up to 64 KiB, less
 * 24 bytes in windows, sessions and versioned stores. All methods throw {@link IllegalArgumentException} for a name
 * that cannot be a folder's, a negative duration, or a window that is longer than its retention.
 *
 * @see ColomConfig
 */
public final class ColomStores {
    private ColomStores() {}

    /** A key-value store, for {@link Stores#keyValueStoreBuilder}. */
    public static KeyValueBytesStoreSupplier keyValueStore(String name) {
        KafkaRelease.check();
        return KeyValueSupplier.of(name, DslStoreFormat.PLAIN);
    }

    /** A key-value store whose values have a time, for {@link Stores#timestampedKeyValueStoreBuilder}. */
    public static KeyValueBytesStoreSupplier timestampedKeyValueStore(String name) {
        KafkaRelease.check();
        return KeyValueSupplier.of(name, DslStoreFormat.TIMESTAMPED);
    }

    /**
     * A store of windows of one size, for {@link Stores#windowStoreBuilder}.
     *
     * @param retention how long after its start, in stream time, a window is kept
     * @param retainDuplicates whether a put joins the values that its key has in that window, as joins need
     */
    public static WindowBytesStoreSupplier windowStore(
            String name, Duration retention, Duration windowSize, boolean retainDuplicates) {
        KafkaRelease.check();
        return WindowSupplier.of(WindowSpec.of(
                name, DslStoreFormat.PLAIN, retention, windowSize, retainDuplicates, WindowSpec.Emitter.NONE));
    }

    /** A {@link #windowStore} whose values have a time, for {@link Stores#timestampedWindowStoreBuilder}. */
    public static WindowBytesStoreSupplier timestampedWindowStore(
            String name, Duration retention, Duration windowSize, boolean retainDuplicates) {
        KafkaRelease.check();
        return WindowSupplier.of(WindowSpec.of(
                name, DslStoreFormat.TIMESTAMPED, retention, windowSize, retainDuplicates, WindowSpec.Emitter.NONE));
    }

    /**
     * A store of sessions, for {@link Stores#sessionStoreBuilder}.
     *
     * @param retention how long after its end, in stream time, a session is kept
     */
    public static SessionBytesStoreSupplier sessionStore(String name, Duration retention) {
        KafkaRelease.check();
        return SessionSupplier.of(name, false, retention, false);
    }

    /**
     * A store of each key's values through time, for {@link Stores#versionedKeyValueStoreBuilder} and for tables of the
     * DSL.
     *
     * @param historyRetention how far back from the stream time a key can be read or written
     */
    public static VersionedBytesStoreSupplier versionedKeyValueStore(String name, Duration historyRetention) {
        KafkaRelease.check();
        return new VersionedSupplier(Arguments.name(name), Arguments.millis(historyRetention, "history retention"));
    }

    /**
     * The grace period of a stream-table join, for which Kafka's own {@code Joined.withGracePeriod} always needs
     * RocksDB. Pass it to {@code KStream.processValues}, and join the result without a grace period. It holds each
     * record in a store with a changelog, until the stream has one that is later by the grace period, and passes them
     * on in the order of time.
     *
     * @param name of the store
     */
    public static <K, V> FixedKeyProcessorSupplier<K, V, V> graceBuffer(
            String name, Duration grace, Serde<K> keySerde, Serde<V> valueSerde) {
        return new GraceBuffer.Supplier<>(
                Stores.keyValueStoreBuilder(keyValueStore(name), Serdes.Bytes(), Serdes.ByteArray()),
                Arguments.millis(grace, "grace period"),
                Objects.requireNonNull(keySerde, "the key's serde is null"),
                Objects.requireNonNull(valueSerde, "the value's serde is null"));
    }

    /**
     * A key-value store that is also a table, for {@link Stores#keyValueStoreBuilder} and not the DSL. Give it the
     * serdes that the builder gets, and then its columns.
     *
     * @throws IllegalArgumentException also for the name "default"
     */
    public static <K, V> TableStoreSupplier<K, V> tableStore(String name, Serde<K> keySerde, Serde<V> valueSerde) {
        KafkaRelease.check();
        return new TableStoreSupplier<>(Arguments.name(name), Projection.of(keySerde, valueSerde, false));
    }

    /**
     * A {@link #tableStore} for the DSL and {@link Stores#timestampedKeyValueStoreBuilder}. Its table has each entry's
     * time in a second column, {@code _timestamp}.
     */
    public static <K, V> TableStoreSupplier<K, V> timestampedTableStore(
            String name, Serde<K> keySerde, Serde<V> valueSerde) {
        KafkaRelease.check();
        return new TableStoreSupplier<>(Arguments.name(name), Projection.of(keySerde, valueSerde, true));
    }
}
