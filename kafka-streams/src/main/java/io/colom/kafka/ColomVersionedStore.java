package io.colom.kafka;

import static io.colom.kafka.Arguments.bytesOf;

import io.colom.WriteBatch;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.query.MultiVersionedKeyQuery;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.ResultOrder;
import org.apache.kafka.streams.query.VersionedKeyQuery;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.VersionedBytesStore;
import org.jspecify.annotations.Nullable;

/** A store of each key's values through time. Kafka's layers call only the methods that take or give a time. */
final class ColomVersionedStore extends ColomStateStore implements VersionedBytesStore {
    private final TimedKeys keys;
    private final long retentionMillis;
    private volatile @Nullable Versions versions;

    ColomVersionedStore(String name, long retentionMillis) {
        super(
                Stores.inMemoryKeyValueStore(name),
                "versions in segments of " + TimedKeys.usualSegmentMillis(retentionMillis) + " ms");
        this.retentionMillis = retentionMillis;
        keys = new TimedKeys(TimedKeys.usualSegmentMillis(retentionMillis), Integer.BYTES);
    }

    @Override
    String metricsScope() {
        return KeyValueSupplier.METRICS_SCOPE;
    }

    @Override
    void opened(Storage opened) {
        versions = new Versions(opened, keys, retentionMillis);
    }

    private Versions versions() {
        return requireOpen(versions);
    }

    @Override
    void restore(WriteBatch batch, ConsumerRecord<byte[], byte[]> record) {
        versions().restore(record.key(), record.value(), record.timestamp());
    }

    @Override
    public long put(Bytes key, byte @Nullable [] value, long time) {
        return versions().put(bytesOf(key), value, time);
    }

    @Override
    public byte @Nullable [] get(Bytes key) {
        return versions().latest(bytesOf(key));
    }

    @Override
    public byte @Nullable [] get(Bytes key, long time) {
        Version version = versions().asOf(bytesOf(key), time);
        return version == null ? null : version.encode();
    }

    @Override
    public byte @Nullable [] delete(Bytes key, long time) {
        byte[] old = versions().isExpired(time) ? null : get(key, time);
        long _ = put(key, null, time);
        return old;
    }

    @Override
    @Nullable
    Answer answerTo(Query<?> query) {
        return query instanceof VersionedKeyQuery || query instanceof MultiVersionedKeyQuery
                ? () -> answer(query)
                : null;
    }

    private @Nullable Object answer(Query<?> query) {
        if (query instanceof VersionedKeyQuery<?, ?> one) {
            long time = one.asOfTimestamp().map(Instant::toEpochMilli).orElse(Long.MAX_VALUE);
            Version version = versions().asOf(bytesOf((Bytes) one.key()), time);
            return version == null ? null : version.toRecord();
        }
        MultiVersionedKeyQuery<?, ?> many = (MultiVersionedKeyQuery<?, ?>) query;
        return versions()
                .between(
                        bytesOf((Bytes) many.key()),
                        many.fromTime().map(Instant::toEpochMilli).orElse(Long.MIN_VALUE),
                        many.toTime().map(Instant::toEpochMilli).orElse(Long.MAX_VALUE),
                        many.resultOrder() == ResultOrder.ASCENDING);
    }

    @Override
    public void put(Bytes key, byte[] value) {
        throw unsupported("put without a time");
    }

    @Override
    public byte[] putIfAbsent(Bytes key, byte[] value) {
        throw unsupported("putIfAbsent");
    }

    @Override
    public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
        throw unsupported("putAll");
    }

    @Override
    public byte[] delete(Bytes key) {
        throw unsupported("delete without a time");
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
        throw unsupported("range");
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> all() {
        throw unsupported("all");
    }

    @Override
    public long approximateNumEntries() {
        throw unsupported("approximateNumEntries");
    }

    private UnsupportedOperationException unsupported(String call) {
        return new UnsupportedOperationException("Store " + name() + " is versioned, and so has no " + call);
    }
}
