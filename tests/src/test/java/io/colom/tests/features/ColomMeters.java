package io.colom.tests.features;

import io.colom.Colom;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Locale;

/** Shows a store's metrics in Micrometer, as colom.memtable.bytes, colom.level0.runs and so on. */
record ColomMeters(Colom db, String store) implements MeterBinder {
    @Override
    public void bindTo(MeterRegistry registry) {
        for (String name : db.stats().metrics().keySet()) {
            String dotted = name.replaceAll("[A-Z]", ".$0").toLowerCase(Locale.ROOT);
            Gauge.builder("colom." + dotted, () -> db.stats().metrics().get(name))
                    .tag("store", store)
                    .register(registry);
        }
    }
}
