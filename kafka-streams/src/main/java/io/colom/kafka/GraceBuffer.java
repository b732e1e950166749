package io.colom.kafka;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.InternalFixedKeyRecordFactory;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;

/**
 * Holds a stream's records back for a grace period, and passes them on in the order of Kafka's own buffer for joins: by
 * time, by key, and by arrival. A stored key is {@code time (8) | key | arrival (8)}, big-endian, and its value a
 * {@link BufferedValue}.
 */
@SuppressWarnings("NullAway.Init") // Kafka calls init before any record.
final class GraceBuffer<K, V> implements FixedKeyProcessor<K, V, V> {
    private final Supplier<K, V> spec;
    private FixedKeyProcessorContext<K, V> context;
    private KeyValueStore<Bytes, byte[]> store;

    /** The topic that the serdes are told, which is the store's changelog. */
    private String topic;

    private long streamTime;
    private long earliestTime;
    private long lastArrival;

    record Supplier<K, V>(StoreBuilder<?> store, long graceMillis, Serde<K> keySerde, Serde<V> valueSerde)
            implements FixedKeyProcessorSupplier<K, V, V> {
        @Override
        public FixedKeyProcessor<K, V, V> get() {
            return new GraceBuffer<>(this);
        }

        @Override
        public Set<StoreBuilder<?>> stores() {
            return Set.of(store);
        }
    }

    private GraceBuffer(Supplier<K, V> spec) {
        this.spec = spec;
    }

    @Override
    public void init(FixedKeyProcessorContext<K, V> given) {
        context = given;
        store = context.getStateStore(spec.store.name());
        topic = context.applicationId() + "-" + store.name() + "-changelog";
        streamTime = -1;
        earliestTime = Long.MAX_VALUE;
        try (KeyValueIterator<Bytes, byte[]> held = store.all()) {
            while (held.hasNext()) {
                ByteBuffer stored = ByteBuffer.wrap(held.next().key.get());
                streamTime = stored.getLong(0);
                earliestTime = Math.min(earliestTime, streamTime);
                lastArrival = Math.max(lastArrival, stored.getLong(stored.limit() - Long.BYTES));
            }
        }
    }

    /** A record without a key or a value has nothing to wait for, and one that is late can wait no longer. */
    @Override
    public void process(FixedKeyRecord<K, V> record) {
        long time = record.timestamp();
        if (record.key() == null || record.value() == null || time < streamTime - spec.graceMillis) {
            context.forward(record);
            return;
        }
        byte[] key = spec.keySerde.serializer().serialize(topic, record.headers(), record.key());
        byte[] value = spec.valueSerde.serializer().serialize(topic, record.headers(), record.value());
        ByteBuffer stored = ByteBuffer.allocate(key.length + 2 * Long.BYTES)
                .putLong(time)
                .put(key)
                .putLong(++lastArrival);
        store.put(Bytes.wrap(stored.array()), new BufferedValue(record.headers(), value).encode());
        streamTime = Math.max(streamTime, time);
        earliestTime = Math.min(earliestTime, time);
        if (earliestTime <= streamTime - spec.graceMillis) {
            releaseUpTo(streamTime - spec.graceMillis);
        }
    }

    /** Starts at the earliest record, and so steps over no tombstones of those before it. */
    private void releaseUpTo(long dueTime) {
        try (KeyValueIterator<Bytes, byte[]> held = store.range(Bytes.wrap(TimedKeys.bound(earliestTime)), null)) {
            while (held.hasNext()) {
                KeyValue<Bytes, byte[]> entry = held.next();
                earliestTime = ByteBuffer.wrap(entry.key.get()).getLong();
                if (earliestTime > dueTime) {
                    return;
                }
                // Only this factory gives a record another key without having the stream repartitioned.
                context.forward(InternalFixedKeyRecordFactory.create(decode(entry.key.get(), entry.value)));
                store.put(entry.key, null);
            }
        }
        earliestTime = Long.MAX_VALUE;
    }

    private Record<K, V> decode(byte[] storedKey, byte[] storedValue) {
        BufferedValue buffered = BufferedValue.decode(storedValue);
        byte[] key = Arrays.copyOfRange(storedKey, Long.BYTES, storedKey.length - Long.BYTES);
        return new Record<>(
                spec.keySerde.deserializer().deserialize(topic, buffered.headers(), key),
                spec.valueSerde.deserializer().deserialize(topic, buffered.headers(), buffered.value()),
                ByteBuffer.wrap(storedKey).getLong(),
                buffered.headers());
    }
}
