package io.colom.flink;

import io.colom.Colom;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;

/** Shows a store's metrics among those of its operator, as gauges in the group "colom". Thread-safe. */
final class EngineMetrics {
    /** A reporter asks for all the gauges in a row, and one reading of the store serves them all. */
    private static final long MAX_AGE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Colom db;
    private Map<String, Number> figures;
    private long readAtNanos = System.nanoTime();

    private EngineMetrics(Colom db) {
        this.db = db;
        figures = db.stats().metrics();
    }

    static void register(MetricGroup operator, Colom db) {
        EngineMetrics metrics = new EngineMetrics(db);
        MetricGroup group = operator.addGroup("colom");
        for (String name : metrics.read().keySet()) {
            Gauge<Number> gauge = () -> Objects.requireNonNull(metrics.read().get(name));
            group.gauge(name, gauge);
        }
    }

    private synchronized Map<String, Number> read() {
        long now = System.nanoTime();
        if (now - readAtNanos >= MAX_AGE_NANOS) {
            readAtNanos = now;
            try {
                figures = db.stats().metrics();
            } catch (IllegalStateException closed) {
                return figures; // Flink removes the gauges a little after it has disposed of the backend.
            }
        }
        return figures;
    }
}
