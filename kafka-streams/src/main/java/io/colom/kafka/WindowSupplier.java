package io.colom.kafka;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.state.HeadersBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;

/** Makes window stores. */
class WindowSupplier implements WindowBytesStoreSupplier {
    static final String METRICS_SCOPE = "colom-window";

    private final WindowSpec spec;

    private WindowSupplier(WindowSpec spec) {
        this.spec = spec;
    }

    static WindowSupplier of(WindowSpec spec) {
        return spec.format() == DslStoreFormat.HEADERS ? new WithHeaders(spec) : new WindowSupplier(spec);
    }

    private static final class WithHeaders extends WindowSupplier implements HeadersBytesStoreSupplier {
        WithHeaders(WindowSpec spec) {
            super(spec);
        }
    }

    @Override
    public final String name() {
        return spec.name();
    }

    @Override
    public final WindowStore<Bytes, byte[]> get() {
        return ColomWindowStore.of(spec);
    }

    @Override
    public final String metricsScope() {
        return METRICS_SCOPE;
    }

    @Override
    public final long segmentIntervalMs() {
        return spec.segmentMillis();
    }

    @Override
    public final long windowSize() {
        return spec.windowMillis();
    }

    @Override
    public final boolean retainDuplicates() {
        return spec.retainsDuplicates();
    }

    @Override
    public final long retentionPeriod() {
        return spec.retentionMillis();
    }
}
