package io.colom.kafka;

import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.state.HeadersBytesStore;
import org.apache.kafka.streams.state.TimestampedBytesStore;
import org.apache.kafka.streams.state.internals.WithRetentionPeriod;

/**
 * Window and session stores that tell Kafka their retention, so that a restore skips the records that have expired.
 * Kafka asks through an internal interface, and these classes are loaded only if {@link KafkaRelease} has found it.
 */
final class RetentionReporting {
    private RetentionReporting() {}

    static ColomWindowStore windows(WindowSpec spec) {
        return switch (spec.format()) {
            case PLAIN -> new Windows(spec);
            case TIMESTAMPED -> new TimestampedWindows(spec);
            case HEADERS -> new WindowsWithHeaders(spec);
        };
    }

    static ColomSessionStore sessions(String name, boolean withHeaders, long retentionMillis, boolean indexed) {
        return withHeaders
                ? new SessionsWithHeaders(name, retentionMillis, indexed)
                : new Sessions(name, DslStoreFormat.PLAIN, retentionMillis, indexed);
    }

    private static class Windows extends ColomWindowStore implements WithRetentionPeriod {
        Windows(WindowSpec spec) {
            super(spec);
        }
    }

    private static class TimestampedWindows extends Windows implements TimestampedBytesStore {
        TimestampedWindows(WindowSpec spec) {
            super(spec);
        }
    }

    private static final class WindowsWithHeaders extends TimestampedWindows implements HeadersBytesStore {
        WindowsWithHeaders(WindowSpec spec) {
            super(spec);
        }
    }

    private static class Sessions extends ColomSessionStore implements WithRetentionPeriod {
        Sessions(String name, DslStoreFormat format, long retentionMillis, boolean indexed) {
            super(name, format, retentionMillis, indexed);
        }
    }

    private static final class SessionsWithHeaders extends Sessions implements HeadersBytesStore {
        SessionsWithHeaders(String name, long retentionMillis, boolean indexed) {
            super(name, DslStoreFormat.HEADERS, retentionMillis, indexed);
        }
    }
}
