package io.colom.kafka;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.state.HeadersBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;

/** Makes key-value stores. */
class KeyValueSupplier implements KeyValueBytesStoreSupplier {
    static final String METRICS_SCOPE = "colom";

    private final String name;
    private final DslStoreFormat format;

    private KeyValueSupplier(String name, DslStoreFormat format) {
        this.name = Arguments.name(name);
        this.format = format;
    }

    static KeyValueSupplier of(String name, DslStoreFormat format) {
        return format == DslStoreFormat.HEADERS ? new WithHeaders(name) : new KeyValueSupplier(name, format);
    }

    private static final class WithHeaders extends KeyValueSupplier implements HeadersBytesStoreSupplier {
        WithHeaders(String name) {
            super(name, DslStoreFormat.HEADERS);
        }
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final KeyValueStore<Bytes, byte[]> get() {
        return ColomKeyValueStore.of(name, format, null);
    }

    @Override
    public final String metricsScope() {
        return METRICS_SCOPE;
    }
}
