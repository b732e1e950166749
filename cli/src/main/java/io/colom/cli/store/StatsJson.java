package io.colom.cli.store;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.colom.Colom;
import io.colom.ColumnStats;
import io.colom.Format;
import io.colom.LevelStats;
import io.colom.Stats;
import io.colom.WorkloadStats;
import io.colom.table.Table;
import java.time.Duration;
import java.util.List;

/** What {@code stats --json} prints. Scripts depend on its names. */
final class StatsJson {
    private StatsJson() {}

    static String of(Colom db) {
        Stats stats = db.stats();
        ObjectNode root = JsonNodeFactory.instance
                .objectNode()
                .put("kernels", stats.kernels())
                .put("memtableBytes", stats.memtableBytes());
        addOperations(db, stats, root);
        ArrayNode levels = root.putArray("levels");
        for (LevelStats level : stats.levels()) {
            ObjectNode node = levels.addObject()
                    .put("level", level.level())
                    .put("runs", level.runs())
                    .put("files", level.files())
                    .put("entries", level.entries())
                    .put("bytes", level.bytes());
            addFormats(level.formats(), node);
        }
        ArrayNode keyspaces = root.putArray("keyspaces");
        ArrayNode tables = root.putArray("tables");
        for (WorkloadStats workload : stats.workloads()) {
            boolean isTable = db.tables().contains(workload.name());
            ObjectNode node = (isTable ? tables : keyspaces).addObject();
            addWorkload(workload, node);
            if (isTable) {
                Table table = db.table(workload.name());
                if (table.diskBudget() > 0) {
                    node.put("diskBudget", table.diskBudget()).put("diskBytes", table.diskBytes());
                }
                addColumns(db, table, node.putArray("columns"));
            }
        }
        return root.toPrettyString();
    }

    private static void addOperations(Colom db, Stats stats, ObjectNode root) {
        root.put("mergeBacklogBytes", stats.mergeBacklogBytes()).put("reclaimableBytes", stats.reclaimableBytes());
        root.put("valueFileBytes", stats.valueFileBytes());
        root.put("lastBackgroundError", stats.lastBackgroundError());
        root.put("position", Long.toString(db.position())).put("replica", stats.isReplica());
        Duration retention = stats.feedRetention();
        if (retention != null) {
            root.putObject("feed")
                    .put("retentionMillis", retention.toMillis())
                    .put("bytes", stats.feedBytes())
                    .put("oldestPosition", Long.toString(stats.oldestPosition().orElseThrow()));
        }
        if (!stats.writerMetrics().isEmpty()) {
            ObjectNode writer = root.putObject("writer");
            stats.writerMetrics().forEach((name, figure) -> writer.put(name, figure.longValue()));
        }
    }

    private static void addWorkload(WorkloadStats workload, ObjectNode node) {
        node.put("name", workload.name()).put("entries", workload.entries()).put("bytes", workload.bytes());
        node.put("files", workload.files())
                .put("mergeBacklogBytes", workload.mergeBacklogBytes())
                .put("reclaimableBytes", workload.reclaimableBytes());
        node.put("gets", workload.gets())
                .put("ranges", workload.ranges())
                .put("updates", workload.updates())
                .put("scans", workload.scans());
        addFormats(workload.formats(), node);
        node.put("reason", workload.reason());
    }

    private static void addFormats(List<Format> formats, ObjectNode node) {
        formats.stream().map(Format::name).forEach(node.putArray("formats")::add);
    }

    private static void addColumns(Colom db, Table table, ArrayNode columns) {
        List<ColumnStats> all = db.columnStats(table);
        for (int i = 0; i < all.size(); i++) {
            ObjectNode node = columns.addObject()
                    .put("name", all.get(i).name())
                    .put("type", table.schema().columns().get(i).type().toString())
                    .put("bytes", all.get(i).bytes());
            double maxError = table.schema().columns().get(i).maxError();
            if (maxError > 0) {
                node.put("maxError", maxError)
                        .put("errorBound", all.get(i).errorBound())
                        .put("target", table.lossTarget(all.get(i).name()).name());
            }
            all.get(i).rowsByEncoding().forEach(node.putObject("rowsByEncoding")::put);
        }
    }
}
