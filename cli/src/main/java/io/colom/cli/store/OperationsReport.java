package io.colom.cli.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.Colom;
import io.colom.Stats;
import io.colom.WorkloadStats;
import io.colom.bench.TextTable;
import io.colom.cli.command.Notation;
import io.colom.cli.command.TimeSpan;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The lines of {@code stats} on how a store is running: its backlog, its feed, its writer and its keyspaces' sizes. */
final class OperationsReport {
    private OperationsReport() {}

    static List<String> lines(Colom db, Stats stats) {
        List<String> lines = new ArrayList<>();
        lines.add("merge backlog: " + stats.mergeBacklogBytes() + " bytes");
        lines.add("reclaimable: about " + stats.reclaimableBytes() + " bytes");
        if (stats.valueFileBytes() > 0) {
            lines.add("large values: " + stats.valueFileBytes() + " bytes, besides the levels");
        }
        Duration retention = stats.feedRetention();
        if (retention != null) {
            lines.add("change feed: " + stats.feedBytes() + " bytes, kept for " + TimeSpan.format(retention)
                    + ", from position " + stats.oldestPosition().orElseThrow());
        }
        if (retention != null || stats.isReplica()) {
            lines.add("position: " + db.position() + (stats.isReplica() ? ", as a replica" : ""));
        }
        Map<String, Number> writer = stats.writerMetrics();
        if (!writer.isEmpty()) {
            lines.add("writer at "
                    + Instant.ofEpochMilli(writer.getOrDefault("shownMillis", 0).longValue()) + ": "
                    + writer.get("gets") + " gets, " + writer.get("cursors") + " cursors, " + writer.get("writes")
                    + " writes in " + writer.get("commits") + " commits");
            for (String kind : List.of("get", "commit")) {
                lines.add("  a " + kind + " takes " + writer.get(kind + "MedianNanos") + " ns at the median, "
                        + writer.get(kind + "P99Nanos") + " ns at the 99th percentile");
            }
        }
        String error = stats.lastBackgroundError();
        if (error != null) {
            lines.add("last background error: " + Notation.TEXT.format(error.getBytes(UTF_8)));
        }
        TextTable sizes = new TextTable(1, List.of("name", "files", "entries", "bytes", "backlog", "reclaimable"));
        for (WorkloadStats each : stats.workloads()) {
            Stream<String> figures = LongStream.of(
                            each.files(),
                            each.entries(),
                            each.bytes(),
                            each.mergeBacklogBytes(),
                            each.reclaimableBytes())
                    .mapToObj(Long::toString);
            sizes.add(Stream.concat(Stream.of(Notation.TEXT.format(each.name().getBytes(UTF_8))), figures)
                    .toList());
        }
        lines.add("");
        sizes.lines().forEach(lines::add);
        return lines;
    }
}
