package io.colom.kafka;

import static io.colom.kafka.Arguments.bytesOf;

import io.colom.FormatPolicy;
import io.colom.KeyRange;
import io.colom.WriteBatch;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.query.KeyQuery;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.RangeQuery;
import org.apache.kafka.streams.query.ResultOrder;
import org.apache.kafka.streams.state.HeadersBytesStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.TimestampedBytesStore;
import org.apache.kafka.streams.state.TimestampedKeyValueStore;
import org.apache.kafka.streams.state.TimestampedKeyValueStoreWithHeaders;
import org.jspecify.annotations.Nullable;

/** A key-value store. Keys and values are stored as Kafka gives them. */
class ColomKeyValueStore extends ColomStateStore implements KeyValueStore<Bytes, byte[]> {
    private final @Nullable Projection<?, ?> projection;
    private volatile @Nullable TableMirror table;

    /** With a projection, it also keeps its entries as a table. */
    private ColomKeyValueStore(String name, DslStoreFormat format, @Nullable Projection<?, ?> projection) {
        super(
                Stores.inMemoryKeyValueStore(name),
                format + " values" + (projection == null ? "" : " with the table " + projection.layout()));
        this.projection = projection;
    }

    /** Kafka tells what a store's values hold by the interfaces that it has. */
    static ColomKeyValueStore of(String name, DslStoreFormat format, @Nullable Projection<?, ?> projection) {
        return switch (format) {
            case PLAIN -> new ColomKeyValueStore(name, format, projection);
            case TIMESTAMPED -> new Timestamped(name, projection);
            case HEADERS -> new WithHeaders(name);
        };
    }

    private static final class Timestamped extends ColomKeyValueStore implements TimestampedBytesStore {
        Timestamped(String name, @Nullable Projection<?, ?> projection) {
            super(name, DslStoreFormat.TIMESTAMPED, projection);
        }
    }

    private static final class WithHeaders extends ColomKeyValueStore implements HeadersBytesStore {
        WithHeaders(String name) {
            super(name, DslStoreFormat.HEADERS, null);
        }
    }

    // Kafka's adapter from plain to timestamped values would refuse every table query.
    @Override
    final void checkFits(StateStore root) {
        if (projection != null
                && !projection.timestamped()
                && (root instanceof TimestampedKeyValueStore || root instanceof TimestampedKeyValueStoreWithHeaders)) {
            throw new StreamsException(
                    "Store " + name() + " holds timestamps here: make it with ColomStores.timestampedTableStore");
        }
    }

    @Override
    final FormatPolicy formats() {
        return projection == null ? super.formats() : FormatPolicy.adaptive();
    }

    @Override
    final String metricsScope() {
        return KeyValueSupplier.METRICS_SCOPE;
    }

    @Override
    final void opened(Storage opened) {
        if (projection != null) {
            TableMirror mirror = new TableMirror(opened, projection);
            opened.mirrorTo(mirror);
            table = mirror;
        }
    }

    @Override
    final void restore(WriteBatch batch, ConsumerRecord<byte[], byte[]> record) {
        storage().add(batch, record.key(), record.value());
    }

    @Override
    public final <R> QueryResult<R> query(Query<R> query, PositionBound bound, QueryConfig config) {
        if (projection != null && query instanceof TableQuery tableQuery) {
            @SuppressWarnings("unchecked") // A TableQuery is a query for rows.
            QueryResult<R> result = (QueryResult<R>) requireOpen(table).answer(tableQuery, bound);
            return result;
        }
        return super.query(query, bound, config);
    }

    @Override
    final @Nullable Answer answerTo(Query<?> query) {
        if (query instanceof RangeQuery<?, ?> keys) {
            Bytes from = (Bytes) keys.getLowerBound().orElse(null);
            Bytes to = (Bytes) keys.getUpperBound().orElse(null);
            return () -> keys.resultOrder() == ResultOrder.DESCENDING ? reverseRange(from, to) : range(from, to);
        }
        return query instanceof KeyQuery<?, ?> one ? () -> get((Bytes) one.getKey()) : null;
    }

    @Override
    public final byte @Nullable [] get(Bytes key) {
        return storage().get(bytesOf(key));
    }

    @Override
    public final void put(Bytes key, byte @Nullable [] value) {
        storage().put(bytesOf(key), value);
    }

    @Override
    public final byte @Nullable [] putIfAbsent(Bytes key, byte @Nullable [] value) {
        byte[] present = get(key);
        if (present == null && value != null) {
            put(key, value);
        }
        return present;
    }

    @Override
    public final void putAll(List<KeyValue<Bytes, byte[]>> entries) {
        Storage storage = storage();
        WriteBatch batch = new WriteBatch();
        entries.forEach(entry -> storage.add(batch, bytesOf(entry.key), entry.value));
        storage.write(batch);
    }

    @Override
    public final byte @Nullable [] delete(Bytes key) {
        byte[] present = get(key);
        put(key, null);
        return present;
    }

    @Override
    public final KeyValueIterator<Bytes, byte[]> range(@Nullable Bytes from, @Nullable Bytes to) {
        return scan(between(from, to), true);
    }

    @Override
    public final KeyValueIterator<Bytes, byte[]> reverseRange(@Nullable Bytes from, @Nullable Bytes to) {
        return scan(between(from, to), false);
    }

    @Override
    public final KeyValueIterator<Bytes, byte[]> all() {
        return scan(KeyRange.all(), true);
    }

    @Override
    public final KeyValueIterator<Bytes, byte[]> reverseAll() {
        return scan(KeyRange.all(), false);
    }

    @Override
    public final <S extends Serializer<P>, P> KeyValueIterator<Bytes, byte[]> prefixScan(P prefix, S serializer) {
        Objects.requireNonNull(prefix, "the prefix is null");
        Objects.requireNonNull(serializer, "the prefix's serializer is null");
        return scan(KeyRange.prefix(serializer.serialize(null, prefix)), true);
    }

    @Override
    public final long approximateNumEntries() {
        Storage storage = storage();
        return storage.call(() -> storage.entries().estimate(KeyRange.all()).entries());
    }

    private KeyValueIterator<Bytes, byte[]> scan(KeyRange range, boolean forward) {
        Storage storage = storage();
        return new StoreIterator<>(storage, new RangeScan(storage.cursor(range), forward), Bytes::wrap);
    }

    /** Kafka's ranges include their end, are open where a bound is null, and are empty if reversed. */
    private static KeyRange between(@Nullable Bytes from, @Nullable Bytes to) {
        byte[] start = from == null ? new byte[0] : from.get();
        if (to == null) {
            return KeyRange.from(start);
        }
        boolean reversed = Arrays.compareUnsigned(start, to.get()) > 0;
        return KeyRange.of(start, reversed ? start : Arrays.copyOf(to.get(), to.get().length + 1));
    }
}
