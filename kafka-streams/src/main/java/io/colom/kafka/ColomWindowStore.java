package io.colom.kafka;

import static io.colom.kafka.Arguments.bytesOf;
import static io.colom.kafka.Arguments.requireKey;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Window;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.TimeWindow;
import org.apache.kafka.streams.state.HeadersBytesStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.TimestampedBytesStore;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;
import org.jspecify.annotations.Nullable;

/** A store of windows of one size, by key and start. */
class ColomWindowStore extends SegmentedStore implements WindowStore<Bytes, byte[]> {
    private final long windowMillis;
    private final boolean retainsDuplicates;

    /**
     * Counts as Kafka's changelog writer does: from zero, and puts of null too. Then a record that is restored after a
     * crash replaces the duplicate that it stands for, and does not join it.
     */
    private int putCount;

    private volatile int latestDuplicate;

    ColomWindowStore(WindowSpec spec) {
        super(
                spec.name(),
                spec.format() + " windows",
                new TimedKeys(spec.segmentMillis(), Integer.BYTES),
                spec.segmentsPerSpan(),
                spec.visibleMillis(),
                spec.indexed());
        windowMillis = spec.windowMillis();
        retainsDuplicates = spec.retainsDuplicates();
    }

    /** Kafka tells what a store's values hold by the interfaces that it has. */
    static ColomWindowStore of(WindowSpec spec) {
        if (KafkaRelease.ASKS_FOR_RETENTION) {
            return RetentionReporting.windows(spec);
        }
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

    @Override
    final String metricsScope() {
        return WindowSupplier.METRICS_SCOPE;
    }

    @Override
    final Window window(byte[] stored) {
        long start = keys.time(stored);
        return new TimeWindow(start, start + Math.min(windowMillis, Long.MAX_VALUE - start));
    }

    @Override
    public final void put(Bytes key, byte @Nullable [] value, long start) {
        if (!retainsDuplicates) {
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
