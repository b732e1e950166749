package io.colom.flink;

import java.io.IOException;
import java.time.Duration;
import org.apache.flink.api.common.state.StateTtlConfig;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.runtime.state.ttl.TtlValue;
import org.jspecify.annotations.Nullable;

/**
 * How long the store keeps state that has a time to live. Flink stamps each value with the time of its last access, and
 * itself decides whether a read may see it. The store's own expiry, never earlier than Flink's, takes it off the disk.
 */
final class Retention {
    /** A time to live beyond this is taken for endless, so that no sum of times overflows. */
    private static final Duration ENDLESS = Duration.ofDays(1000 * 365);

    private Retention() {}

    /**
     * The keyspace's time to live for a state, or null to keep it until Flink removes it. State that may be read after
     * it has expired is kept twice as long, since the store hides an entry from the moment of its own expiry.
     */
    static @Nullable Duration of(StateTtlConfig config) {
        StateTtlConfig.CleanupStrategies cleanup = config.getCleanupStrategies();
        if (!config.isEnabled()
                || !(cleanup.isCleanupInBackground() || cleanup.inRocksdbCompactFilter())
                || config.getTimeToLive().compareTo(ENDLESS) > 0) {
            return null;
        }
        Duration life = Duration.ofMillis(Math.max(1, config.getTimeToLive().toMillis()));
        boolean readsExpired =
                config.getStateVisibility() == StateTtlConfig.StateVisibility.ReturnExpiredIfNotCleanedUp;
        return readsExpired ? life.multipliedBy(2) : life;
    }

    /** The latest time of access that Flink has stamped on a stored value, or on any element of it. */
    static long lastAccessMillis(KeyedState<?, ?> state, byte[] value, long nowMillis) throws IOException {
        DataInputDeserializer in = new DataInputDeserializer(value);
        return switch (state.type()) {
            case LIST -> {
                TypeSerializer<TtlValue<?>> elements =
                        ListFormat.elementSerializer(state.metaInfo().getStateSerializer());
                yield ListFormat.read(in, elements).stream()
                        .mapToLong(TtlValue::getLastAccessTimestamp)
                        .max()
                        .orElseThrow();
            }
            case MAP -> in.readBoolean() ? nowMillis : in.readLong();
            default -> in.readLong();
        };
    }
}
