package io.colom.kafka;

import io.colom.Colom;
import io.colom.LevelStats;
import io.colom.Stats;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.metrics.MeasurableStat;
import org.apache.kafka.common.metrics.MetricConfig;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.streams.StreamsMetrics;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.jspecify.annotations.Nullable;

/** Shows some of a store's metrics beside those that Kafka keeps for it, with the same group and tags. Thread-safe. */
final class EngineMetrics {
    private static final String GROUP = "stream-state-metrics";

    /** A reporter asks for all the metrics in a row, and one reading of the store serves them all. */
    private static final long MAX_AGE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private record Figure(String name, String description, ToLongFunction<Stats> value) {}

    private static final List<Figure> FIGURES = List.of(
            new Figure("memtable-bytes", "The memory that unflushed writes take", Stats::memtableBytes),
            new Figure(
                    "disk-bytes",
                    "The size of the run files",
                    stats ->
                            stats.levels().stream().mapToLong(LevelStats::bytes).sum()),
            new Figure(
                    "level0-runs",
                    "The runs at level 0",
                    stats -> stats.levels().getFirst().runs()),
            new Figure("written-bytes-total", "The bytes of all writes", Stats::writtenBytes),
            new Figure("flushed-bytes-total", "The bytes that flushes have written", Stats::flushedBytes),
            new Figure("merged-bytes-total", "The bytes that merges have written", Stats::mergedBytes),
            new Figure("stall-time-ns-total", "How long writes have been held up", Stats::stallNanos),
            new Figure("budget-bytes", "The memory budget of all stores of the instance", Stats::budgetBytes),
            new Figure("budget-used-bytes", "What all stores of the instance take of it", Stats::usedBytes),
            new Figure("block-cache-hits-total", "The hits in the instance's cache of blocks", Stats::cacheHits),
            new Figure("block-cache-misses-total", "The misses in that cache", Stats::cacheMisses));

    private final Colom db;
    private @Nullable Stats stats;
    private long readAtNanos;

    private EngineMetrics(Colom db) {
        this.db = db;
    }

    /** Adds the metrics, and gives what removes them. */
    static Runnable register(StateStoreContext context, String store, String scope, Colom db) {
        String thread = Thread.currentThread().getName();
        String task = context.taskId().toString();
        Map<String, String> tags = new LinkedHashMap<>();
        tags.put("thread-id", thread);
        tags.put("task-id", task);
        tags.put(scope + "-state-id", store);

        StreamsMetrics registry = context.metrics();
        Sensor sensor = registry.addSensor(String.join("/", "colom", thread, task, store), Sensor.RecordingLevel.INFO);
        EngineMetrics metrics = new EngineMetrics(db);
        for (Figure figure : FIGURES) {
            sensor.add(new MetricName(figure.name, GROUP, figure.description, tags), metrics.new Reading(figure));
        }
        return () -> registry.removeSensor(sensor);
    }

    private synchronized double read(Figure figure) {
        if (stats == null || System.nanoTime() - readAtNanos >= MAX_AGE_NANOS) {
            try {
                stats = db.stats();
            } catch (IllegalStateException closed) {
                return Double.NaN; // A reporter may still hold a metric that has been removed.
            }
            readAtNanos = System.nanoTime();
        }
        return (double) figure.value.applyAsLong(stats);
    }

    /** A gauge in the form that Kafka's public API takes. */
    private final class Reading implements MeasurableStat {
        private final Figure figure;

        Reading(Figure figure) {
            this.figure = figure;
        }

        @Override
        public void record(MetricConfig config, double value, long timeMillis) {}

        @Override
        public double measure(MetricConfig config, long nowMillis) {
            return read(figure);
        }
    }
}
