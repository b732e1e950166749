package io.colom.micrometer;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ColomMetricsTest {
    private static final byte[] KEY = {1};

    private final MeterRegistry registry = new SimpleMeterRegistry();

    @TempDir
    private Path folder;

    @Test
    void showsEveryMetricAndOutlivesACollection() {
        try (Colom db = Colom.open(folder)) {
            new ColomMetrics(db, "orders").bindTo(registry);
            db.put(KEY, KEY);
            db.flush();
            System.gc();

            assertThat(registry.getMeters()).hasSameSizeAs(db.stats().metrics().keySet());
            assertThat(gauge("colom.level0.entries")).isEqualTo(1);
            assertThat(registry.get("colom.writes").functionCounter().count()).isEqualTo(1);
        }
    }

    @Test
    void oneScrapeTakesTheStatisticsFarLessOftenThanItHasMeters() {
        try (Colom db = Colom.open(folder)) {
            AtomicInteger asked = new AtomicInteger();
            Supplier<Colom> counting = () -> {
                asked.incrementAndGet();
                return db;
            };
            new ColomMetrics(counting, "orders").bindTo(registry);

            assertThat(scrape()).hasSizeGreaterThan(60);
            assertThat(asked.get()).isLessThan(10);
        }
    }

    @Test
    void closedStoreKeepsItsValuesAndAReopenedOneTakesOver() {
        ColomMetrics first;
        try (Colom db = Colom.open(folder)) {
            first = new ColomMetrics(db, "orders");
            first.bindTo(registry);
            assertThat(gauge("colom.takes.writes")).isEqualTo(1);
        }
        assertThat(gauge("colom.takes.writes")).isZero();
        assertThat(scrape()).noneMatch(value -> value.isNaN());

        try (Colom db = Colom.open(folder);
                ColomMetrics second = new ColomMetrics(db, "orders")) {
            second.bindTo(registry);
            first.close();
            assertThat(gauge("colom.takes.writes")).isEqualTo(1);
        }
        assertThat(registry.getMeters()).isEmpty();
    }

    @Test
    void supplierFollowsTheStoreThroughAReopening() {
        AtomicReference<Colom> db = new AtomicReference<>(Colom.open(folder));
        new ColomMetrics(db::get, "orders").bindTo(registry);
        db.get().close();
        assertThat(gauge("colom.takes.writes")).isZero();

        try (Colom reopened = Colom.open(folder)) {
            db.set(reopened);
            assertThat(gauge("colom.takes.writes")).isEqualTo(1);
        }
    }

    private double gauge(String name) {
        return registry.get(name).tag("store", "orders").gauge().value();
    }

    private List<Double> scrape() {
        return registry.getMeters().stream()
                .map(meter -> meter.measure().iterator().next().getValue())
                .toList();
    }
}
