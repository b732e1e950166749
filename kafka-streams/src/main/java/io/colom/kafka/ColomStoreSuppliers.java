package io.colom.kafka;

import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.state.DslKeyValueParams;
import org.apache.kafka.streams.state.DslSessionParams;
import org.apache.kafka.streams.state.DslStoreSuppliers;
import org.apache.kafka.streams.state.DslWindowParams;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;

/**
 * Has the Kafka Streams DSL keep all its state in CoLoM. Immutable and thread-safe.
 *
 * <pre>
 * dsl.store.suppliers.class=io.colom.kafka.ColomStoreSuppliers
 * </pre>
 *
 * <p>For one operator, pass an instance to {@code Materialized.as} or {@code StreamJoined.with}. The stores have the
 * threading rules and limits of those from {@link ColomStores}.
 *
 * @see ColomConfig
 */
public final class ColomStoreSuppliers implements DslStoreSuppliers {
    /** Kafka calls this. The stores take their settings from the Streams properties. */
    public ColomStoreSuppliers() {}

    /**
     * Checks the properties and the release of Kafka Streams, so that a wrong one stops the application before it
     * starts.
     *
     * @throws ConfigException that names the property
     */
    @Override
    public void configure(Map<String, ?> properties) {
        KafkaRelease.check();
        Settings _ = Settings.of(properties);
    }

    @Override
    public KeyValueBytesStoreSupplier keyValueStore(DslKeyValueParams params) {
        KafkaRelease.check();
        return KeyValueSupplier.of(params.name(), params.dslStoreFormat());
    }

    @Override
    public WindowBytesStoreSupplier windowStore(DslWindowParams params) {
        KafkaRelease.check();
        WindowSpec.Emitter closing =
                params.isSlidingWindow() ? WindowSpec.Emitter.SLIDING_WINDOWS : WindowSpec.Emitter.TIME_WINDOWS;
        return WindowSupplier.of(WindowSpec.of(
                params.name(),
                Objects.requireNonNullElse(params.dslStoreFormat(), DslStoreFormat.TIMESTAMPED),
                params.retentionPeriod(),
                params.windowSize(),
                params.retainDuplicates(),
                emitsOnClose(params.emitStrategy()) ? closing : WindowSpec.Emitter.NONE));
    }

    @Override
    public SessionBytesStoreSupplier sessionStore(DslSessionParams params) {
        KafkaRelease.check();
        return SessionSupplier.of(
                params.name(),
                params.storeFormat() == DslStoreFormat.HEADERS,
                params.retentionPeriod(),
                emitsOnClose(params.emitStrategy()));
    }

    private static boolean emitsOnClose(EmitStrategy strategy) {
        return strategy.type() == EmitStrategy.StrategyType.ON_WINDOW_CLOSE;
    }
}
