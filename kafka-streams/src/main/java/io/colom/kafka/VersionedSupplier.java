package io.colom.kafka;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.VersionedBytesStoreSupplier;

/** Makes versioned stores. */
record VersionedSupplier(String name, long historyRetentionMs) implements VersionedBytesStoreSupplier {
    @Override
    public KeyValueStore<Bytes, byte[]> get() {
        return new ColomVersionedStore(name, historyRetentionMs);
    }

    @Override
    public String metricsScope() {
        return KeyValueSupplier.METRICS_SCOPE;
    }
}
