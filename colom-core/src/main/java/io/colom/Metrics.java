package io.colom;

import io.colom.engine.base.Latencies;
import io.colom.engine.store.StatsFile;
import io.colom.engine.store.StoreReport;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The figures of {@link Stats} by name. Monitoring depends on the names, so they never change. */
final class Metrics {
    private Metrics() {}

    static Map<String, Number> of(Stats stats) {
        Map<String, Number> figures = new LinkedHashMap<>();
        figures.put("takesWrites", stats.takesWrites() ? 1 : 0);
        figures.put("memtableBytes", stats.memtableBytes());
        figures.put("cacheBytes", stats.cacheBytes());
        figures.put("usedBytes", stats.usedBytes());
        figures.put("budgetBytes", stats.budgetBytes());
        figures.put("cacheHits", stats.cacheHits());
        figures.put("cacheMisses", stats.cacheMisses());
        figures.put("filterSkips", stats.filterSkips());
        figures.put("filterHits", stats.filterHits());
        figures.put("filterFalseAlarms", stats.filterFalseAlarms());
        figures.put("writtenBytes", stats.writtenBytes());
        figures.put("loggedBytes", stats.loggedBytes());
        figures.put("flushedBytes", stats.flushedBytes());
        figures.put("mergedBytes", stats.mergedBytes());
        figures.put("writeAmplification", stats.writeAmplification());
        figures.put("stallNanos", stats.stallNanos());
        figures.put("flushStallNanos", stats.flushStallNanos());
        figures.put("mergeStallNanos", stats.mergeStallNanos());
        figures.put("memoryStallNanos", stats.memoryStallNanos());
        figures.put("callbackFailures", stats.callbackFailures());
        figures.put("oldestSnapshotNanos", stats.oldestSnapshotNanos());
        figures.put("openCursors", stats.openCursors());
        figures.put("openSnapshots", stats.openSnapshots());
        figures.put("openResults", stats.openResults());
        figures.put("openLoads", stats.openLoads());
        figures.put("forgotten", stats.forgotten());
        addTraffic(stats.traffic(), figures);
        figures.put("mergeBacklogBytes", stats.mergeBacklogBytes());
        figures.put("reclaimableBytes", stats.reclaimableBytes());
        figures.put("valueFileBytes", stats.valueFileBytes());
        figures.put("feedBytes", stats.feedBytes());
        for (LevelStats level : stats.levels()) {
            String prefix = "level" + level.level();
            figures.put(prefix + "Runs", level.runs());
            figures.put(prefix + "Files", level.files());
            figures.put(prefix + "Entries", level.entries());
            figures.put(prefix + "Bytes", level.bytes());
        }
        return Collections.unmodifiableMap(figures);
    }

    static Map<String, Number> ofWriter(StatsFile.@Nullable Figures writer) {
        Map<String, Number> figures = new LinkedHashMap<>();
        if (writer != null) {
            figures.put("shownMillis", writer.millis());
            addTraffic(writer.traffic(), figures);
        }
        return Collections.unmodifiableMap(figures);
    }

    private static void addTraffic(StoreReport.Traffic traffic, Map<String, Number> figures) {
        figures.put("gets", traffic.gets());
        figures.put("cursors", traffic.cursors());
        figures.put("writes", traffic.writes());
        figures.put("commits", traffic.commits());
        addLatency("get", traffic.getLatency(), figures);
        addLatency("commit", traffic.commitLatency(), figures);
    }

    private static void addLatency(String operation, Latencies.Summary latency, Map<String, Number> figures) {
        figures.put(operation + "MedianNanos", latency.medianNanos());
        figures.put(operation + "P99Nanos", latency.p99Nanos());
        figures.put(operation + "MaxNanos", latency.maxNanos());
    }
}
