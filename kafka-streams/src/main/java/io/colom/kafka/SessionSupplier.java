package io.colom.kafka;

import java.time.Duration;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.HeadersBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionStore;

/** Makes session stores. */
class SessionSupplier implements SessionBytesStoreSupplier {
    static final String METRICS_SCOPE = "colom-session";

    private final String name;
    private final long retentionMillis;
    private final boolean indexed;

    private SessionSupplier(String name, Duration retention, boolean indexed) {
        this.name = Arguments.name(name);
        this.indexed = indexed;
        retentionMillis = Arguments.millis(retention, "retention");
    }

    /** An index by time serves the search for the sessions that have just closed. */
    static SessionSupplier of(String name, boolean withHeaders, Duration retention, boolean indexed) {
        return withHeaders ? new WithHeaders(name, retention, indexed) : new SessionSupplier(name, retention, indexed);
    }

    private static final class WithHeaders extends SessionSupplier implements HeadersBytesStoreSupplier {
        WithHeaders(String name, Duration retention, boolean indexed) {
            super(name, retention, indexed);
        }
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final SessionStore<Bytes, byte[]> get() {
        return ColomSessionStore.of(name, this instanceof WithHeaders, retentionMillis, indexed);
    }

    @Override
    public final String metricsScope() {
        return METRICS_SCOPE;
    }

    @Override
    public final long segmentIntervalMs() {
        return TimedKeys.usualSegmentMillis(retentionMillis);
    }

    @Override
    public final long retentionPeriod() {
        return retentionMillis;
    }
}
