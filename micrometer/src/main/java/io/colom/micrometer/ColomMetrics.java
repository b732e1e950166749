package io.colom.micrometer;

import io.colom.Colom;
import io.colom.Stats;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Shows a store's {@linkplain Stats#metrics metrics} in Micrometer, as {@code colom.memtable.bytes}, {@code
 * colom.level0.runs} and so on, with the tag {@code store}. Thread-safe.
 *
 * <pre>{@code
 * new ColomMetrics(db, "orders").bindTo(registry);
 * }</pre>
 *
 * <p>One scrape takes the store's statistics once. While the store is closed the meters keep their last values, but for
 * {@code colom.takes.writes}, which is 0. Binding a reopened store under the same name takes the meters over.
 */
public final class ColomMetrics implements MeterBinder, AutoCloseable {
    private static final Set<String> COUNTERS = Set.of(
            "gets",
            "cursors",
            "writes",
            "commits",
            "cacheHits",
            "cacheMisses",
            "filterSkips",
            "filterHits",
            "filterFalseAlarms",
            "writtenBytes",
            "loggedBytes",
            "flushedBytes",
            "mergedBytes",
            "stallNanos",
            "flushStallNanos",
            "mergeStallNanos",
            "memoryStallNanos",
            "callbackFailures",
            "forgotten");

    /** The longest that one scrape is taken to last. */
    private static final long SCRAPE_NANOS = 250_000_000;

    private final Supplier<Colom> source;
    private final String store;
    private final List<Runnable> removals = new ArrayList<>();

    /** The meters that have been read from the present figures. A second reading of one begins a new scrape. */
    private final Set<String> read = new HashSet<>();

    private final Map<String, Number> figures = new LinkedHashMap<>();
    private long takenNanos;

    /** Meters for one opening of a store. */
    public ColomMetrics(Colom db, String store) {
        this(() -> db, store);
        Objects.requireNonNull(db, "the store is null");
    }

    /** Meters that ask for the store at each scrape, and so follow it through reopenings. */
    public ColomMetrics(Supplier<Colom> source, String store) {
        this.source = Objects.requireNonNull(source, "the source is null");
        this.store = Objects.requireNonNull(store, "the name is null");
    }

    /**
     * Registers the meters, in place of any that have the same names and tags.
     *
     * @throws IllegalStateException if the store is closed
     */
    @Override
    public void bindTo(MeterRegistry registry) {
        // A registry may read meters while it holds its own lock, so it is never called under this object's.
        Map<String, Number> first = source.get().stats().metrics();
        synchronized (this) {
            figures.putAll(first);
            takenNanos = System.nanoTime() - SCRAPE_NANOS;
        }
        for (String metric : first.keySet()) {
            String name = "colom." + metric.replaceAll("[A-Z]", ".$0").toLowerCase(Locale.ROOT);
            registry.find(name).tag("store", store).meters().forEach(registry::remove);
            // A meter holds its object weakly and its function strongly, so the function keeps this binder alive.
            Meter meter = COUNTERS.contains(metric)
                    ? FunctionCounter.builder(name, this, _ -> valueOf(metric))
                            .tag("store", store)
                            .register(registry)
                    : Gauge.builder(name, this, _ -> valueOf(metric))
                            .tag("store", store)
                            .register(registry);
            synchronized (this) {
                removals.add(() -> remove(registry, meter));
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // Meters of one name are equal, and another binder may have taken it over.
    private static void remove(MeterRegistry registry, Meter meter) {
        if (registry.getMeters().stream().anyMatch(present -> present == meter)) {
            registry.remove(meter);
        }
    }

    private synchronized double valueOf(String metric) {
        if (read.contains(metric) || System.nanoTime() - takenNanos >= SCRAPE_NANOS) {
            read.clear();
            try {
                figures.putAll(source.get().stats().metrics());
            } catch (IllegalStateException closed) {
                figures.put("takesWrites", 0);
            }
            takenNanos = System.nanoTime();
        }
        read.add(metric);
        return figures.getOrDefault(metric, 0).doubleValue();
    }

    /** Removes its meters from the registries. It does not close the store. */
    @Override
    public void close() {
        List<Runnable> due;
        synchronized (this) {
            due = List.copyOf(removals);
            removals.clear();
        }
        due.forEach(Runnable::run);
    }
}
