package io.colom.kafka;

import static io.colom.kafka.Arguments.bytesOf;
import static io.colom.kafka.Arguments.requireKey;

import java.time.Duration;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.Window;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.apache.kafka.streams.state.HeadersBytesStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** A store of sessions, by key, end and start. */
class ColomSessionStore extends SegmentedStore implements SessionStore<Bytes, byte[]> {
    private ColomSessionStore(String name, DslStoreFormat format, long retentionMillis, boolean indexed) {
        super(
                Stores.inMemorySessionStore(name, Duration.ofMillis(retentionMillis)),
                format + " sessions",
                new TimedKeys(TimedKeys.usualSegmentMillis(retentionMillis), Long.BYTES),
                retentionMillis,
                indexed);
    }

    /** Kafka tells whether a store's values hold headers by an interface. A session needs no timestamp. */
    static ColomSessionStore of(String name, boolean withHeaders, long retentionMillis, boolean indexed) {

        return withHeaders
                ? new WithHeaders(name, retentionMillis, indexed)
                : new ColomSessionStore(name, DslStoreFormat.PLAIN, retentionMillis, indexed);
    }

    private static final class WithHeaders extends ColomSessionStore implements HeadersBytesStore {
        WithHeaders(String name, long retentionMillis, boolean indexed) {
            super(name, DslStoreFormat.HEADERS, retentionMillis, indexed);
        }
    }

    @Override
    final String metricsScope() {
        return SessionSupplier.METRICS_SCOPE;
    }

    @Override
    final @Nullable Answer answerTo(Query<?> query) {
        return query instanceof WindowRangeQuery<?, ?> sessions
                        && sessions.getKey().orElse(null) instanceof Bytes key
                ? () -> fetch(key)
                : null;
    }

    @Override
    final Window window(byte[] stored) {
        return new SessionWindow(keys.tail(stored), keys.time(stored));
    }

    @Override
    public final void put(Windowed<Bytes> session, byte @Nullable [] aggregate) {
        segments()
                .put(
                        bytesOf(session.key()),
                        session.window().end(),
                        session.window().start(),
                        aggregate);
    }

    @Override
    public final void remove(Windowed<Bytes> session) {
        put(session, null);
    }

    @Override
    public final byte @Nullable [] fetchSession(Bytes key, long start, long end) {
        return segments().get(bytesOf(key), end, start);
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(long earliestEnd, long latestEnd) {
        return iterate(open -> open.scanKept(earliestEnd, latestEnd, true));
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(Bytes key, long earliestEnd, long latestStart) {
        return findSessions(requireKey(key), key, earliestEnd, latestStart);
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
            Bytes key, long earliestEnd, long latestStart) {
        return backwardFindSessions(requireKey(key), key, earliestEnd, latestStart);
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(
            @Nullable Bytes fromKey, @Nullable Bytes toKey, long earliestEnd, long latestStart) {
        return iterate(open -> open.scan(Search.of(fromKey, toKey, earliestEnd, Long.MAX_VALUE, latestStart), true));
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
            @Nullable Bytes fromKey, @Nullable Bytes toKey, long earliestEnd, long latestStart) {
        return iterate(open -> open.scan(Search.of(fromKey, toKey, earliestEnd, Long.MAX_VALUE, latestStart), false));
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> fetch(Bytes key) {
        return findSessions(key, 0, Long.MAX_VALUE);
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(Bytes key) {
        return backwardFindSessions(key, 0, Long.MAX_VALUE);
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> fetch(@Nullable Bytes fromKey, @Nullable Bytes toKey) {
        return findSessions(fromKey, toKey, 0, Long.MAX_VALUE);
    }

    @Override
    public final KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(
            @Nullable Bytes fromKey, @Nullable Bytes toKey) {
        return backwardFindSessions(fromKey, toKey, 0, Long.MAX_VALUE);
    }
}
