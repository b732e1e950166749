package io.colom.kafka;

import static io.colom.kafka.Arguments.bytesOf;
import static io.colom.kafka.Arguments.requireKey;

import java.time.Duration;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Window;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.TimeWindow;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.WindowKeyQuery;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.apache.kafka.streams.state.HeadersBytesStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.TimestampedBytesStore;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;
import org.jspecify.annotations.Nullable;

/** A store of windows of one size, by key and start. */
class ColomWindowStore extends SegmentedStore implements WindowStore<Bytes, byte[]> {

    private static final Set<String> FETCHES = Set.of("fetch", "backwardFetch");

    private final WindowSpec spec;

    /**
     * Counts as Kafka's changelog writer does: from zero, and puts of null too. Then a record that is restored after a
     * crash replaces the duplicate that it stands for, and does not join it.
     */
    private int putCount;

    private volatile int latestDuplicate;

    private ColomWindowStore(WindowSpec spec) {
        super(
                Stores.inMemoryWindowStore(
                        spec.name(),
                        Duration.ofMillis(spec.retentionMillis()),
                        Duration.ofMillis(spec.windowMillis()),
                        spec.retainsDuplicates()),
                spec.contents(),
                new TimedKeys(spec.segmentMillis(), Integer.BYTES),
                spec.visibleMillis(),
                spec.indexed());
        this.spec = spec;
    }

    /** Kafka tells what a store's values hold by the interfaces that it has. */
    static ColomWindowStore of(WindowSpec spec) {

        return switch (spec.format()) {
            case PLAIN -> new ColomWindowStore(spec);
            case TIMESTAMPED -> new Timestamped(spec);
            case HEADERS -> new WithHeaders(spec);
        };
    }

    private static class Timestamped extends ColomWindowStore implements TimestampedBytesStore {
        Timestamped(WindowSpec spec) {
            super(spec);
        }
    }

    private static final class WithHeaders extends Timestamped implements HeadersBytesStore {
        WithHeaders(WindowSpec spec) {
            super(spec);
        }
    }

    /** Release 0.1.0 kept windows that are emitted on close in segments of their own size, or a minute. */
    @Override
    final Ledger.@Nullable Conversion conversion() {
        long earlierMillis = Math.max(spec.windowMillis(), TimedKeys.SHORTEST_SEGMENT_MILLIS);
        return spec.emitter() == WindowSpec.Emitter.TIME_WINDOWS
                ? new Ledger.Conversion(layout(spec.contents(), earlierMillis, false), db -> Segments.regroup(db, keys))
                : null;
    }

    /**
     * Kafka's record cache searches the segments of a persistent store one by one, the empty ones too, which would take
     * for ever with those of a millisecond. So such a store tells the cache, and nobody else, that it is not. The cache
     * then makes one search, as it does over Kafka's in-memory store, whose segments are as short.
     *
     * <p>Kafka has a cache that keeps the order of time with long segments, but puts it only over a store whose classes
     * need RocksDB's.
     */
    @Override
    public final boolean persistent() {
        return keys.segmentMillis() >= TimedKeys.SHORTEST_SEGMENT_MILLIS || !isAskedWithinFetch();
    }

    /**
     * Whether only stores lie between this call and a fetch. What keeps offsets and folders is no store, and so gets
     * the truth.
     */
    private static boolean isAskedWithinFetch() {
        return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.takeWhile(frame -> StateStore.class.isAssignableFrom(frame.getDeclaringClass()))
                        .anyMatch(frame -> FETCHES.contains(frame.getMethodName())));
    }

    @Override
    final String metricsScope() {
        return WindowSupplier.METRICS_SCOPE;
    }

    @Override
    final @Nullable Answer answerTo(Query<?> query) {
        return switch (query) {
            case WindowKeyQuery<?, ?> one
            when one.getTimeFrom().isPresent() && one.getTimeTo().isPresent() ->
                () -> fetch(
                        (Bytes) one.getKey(),
                        one.getTimeFrom().orElseThrow(),
                        one.getTimeTo().orElseThrow());
            case WindowRangeQuery<?, ?> all
            when all.getTimeFrom().isPresent() && all.getTimeTo().isPresent() ->
                () -> fetchAll(all.getTimeFrom().orElseThrow(), all.getTimeTo().orElseThrow());
            default -> null;
        };
    }

    @Override
    final Window window(byte[] stored) {
        long start = keys.time(stored);
        return new TimeWindow(start, start + Math.min(spec.windowMillis(), Long.MAX_VALUE - start));
    }

    @Override
    public final void put(Bytes key, byte @Nullable [] value, long start) {
        if (!spec.retainsDuplicates()) {
            segments().put(bytesOf(key), start, 0, value);
            return;
        }
        int duplicate = (putCount + 1) & Integer.MAX_VALUE;
        if (value != null) {
            segments().put(bytesOf(key), start, duplicate, value);
            latestDuplicate = duplicate;
        }
        putCount = duplicate;
    }

    @Override
    public final byte @Nullable [] fetch(Bytes key, long start) {
        return segments().get(bytesOf(key), start, latestDuplicate);
    }

    @Override
    public final WindowStoreIterator<byte[]> fetch(Bytes key, long fromTime, long toTime) {
        return windowsOf(key, fromTime, toTime, true);
    }

    @Override
    public final WindowStoreIterator<byte[]> backwardFetch(Bytes key, long fromTime, long toTime) {
        return windowsOf(key, fromTime, toTime, false);
    }

    private WindowStoreIterator<byte[]> windowsOf(Bytes key, long fromTime, long toTime, boolean forward) {
        Segments open = segments();
        Search search = Search.of(requireKey(key), key, fromTime, toTime, Long.MAX_VALUE);
        return new StoreIterator.OfWindows(open.storage, open.scan(search, forward), keys::time);
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> fetch(
            @Nullable Bytes fromKey, @Nullable Bytes toKey, long fromTime, long toTime) {
        return iterate(open -> open.scan(Search.of(fromKey, toKey, fromTime, toTime, Long.MAX_VALUE), true));
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(
            @Nullable Bytes fromKey, @Nullable Bytes toKey, long fromTime, long toTime) {
        return iterate(open -> open.scan(Search.of(fromKey, toKey, fromTime, toTime, Long.MAX_VALUE), false));
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> fetchAll(long fromTime, long toTime) {
        return iterate(open -> open.scanTimes(fromTime, toTime, true));
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetchAll(long fromTime, long toTime) {
        return iterate(open -> open.scanTimes(fromTime, toTime, false));
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> all() {
        return fetchAll(0, Long.MAX_VALUE);
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> backwardAll() {
        return backwardFetchAll(0, Long.MAX_VALUE);
    }
}
