package io.colom.cli.store;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.colom.Change;
import io.colom.Commit;
import io.colom.cli.command.Notation;
import io.colom.cli.input.FileFormat;
import io.colom.cli.transfer.RowFormat;
import io.colom.table.Column;
import io.colom.table.Row;
import io.colom.table.RowRange;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code changes} prints for a commit. Scripts depend on its names. */
final class CommitJson {
    private final Notation notation;

    CommitJson(Notation notation) {
        this.notation = notation;
    }

    String line(Commit commit) {
        // A position is a string, since many readers of JSON would round a number of 19 digits.
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("position", Long.toString(commit.position()));
        if (commit.isLoad()) {
            root.put("load", true).put("continues", commit.continues());
        }
        ArrayNode changes = root.putArray("changes");
        for (Change change : commit.changes()) {
            Change.Kind kind = change.kind();
            ObjectNode node = changes.addObject()
                    .put("kind", kind.name().toLowerCase(Locale.ROOT))
                    .put(change.isTable() ? "table" : "keyspace", change.name());
            if (kind.equals(Change.Kind.CREATE) || kind.equals(Change.Kind.ALTER)) {
                addDefinition(change, node);
            } else if (kind.equals(Change.Kind.DELETE_RANGE)) {
                addRange(change, node);
            } else if (!kind.equals(Change.Kind.DROP)) {
                addWrite(change, node);
            }
        }
        return root.toString();
    }

    private void addWrite(Change change, ObjectNode node) {
        if (change.isTable()) {
            addRow(node, "key", change.schema().keyColumns(), change.rowKey());
            if (change.kind().equals(Change.Kind.PUT)) {
                addRow(node, "row", change.schema().columns(), change.row());
            } else if (change.kind().equals(Change.Kind.MERGE)) {
                addValues(node, "updates", change.updates());
            }
            return;
        }
        node.put("key", notation.format(change.key()));
        if (!change.kind().equals(Change.Kind.DELETE)) {
            node.put("value", notation.format(change.value()));
            if (!change.expiry().equals(Instant.MAX)) {
                node.put("expiry", change.expiry().toString());
            }
        }
    }

    private void addRange(Change change, ObjectNode node) {
        if (change.isTable()) {
            RowRange rows = change.rows();
            List<Column> key = change.schema().keyColumns();
            if (rows.start().size() > 0) {
                addRow(node, rows.includesStart() ? "from" : "after", key, rows.start());
            }
            if (rows.end().size() > 0) {
                addRow(node, rows.includesEnd() ? "through" : "before", key, rows.end());
            }
            return;
        }
        node.put("from", notation.format(change.rangeStart()));
        byte[] end = change.rangeEnd();
        if (end != null) {
            node.put("before", notation.format(end));
        }
    }

    private static void addDefinition(Change change, ObjectNode node) {
        if (change.isTable()) {
            ObjectNode schema = node.putObject("schema");
            ArrayNode columns = schema.putArray("columns");
            for (Column column : change.schema().columns()) {
                columns.addObject()
                        .put("name", column.name())
                        .put("type", column.type().toString());
            }
            change.schema().keyColumns().stream().map(Column::name).forEach(schema.putArray("key")::add);
        }
        Duration life = change.timeToLive();
        if (life != null) {
            node.put(change.isTable() ? "retentionMillis" : "timeToLiveMillis", life.toMillis());
        }
        if (change.retentionColumn() != null) {
            node.put("retentionColumn", change.retentionColumn());
        }
        if (change.mergeOperator() != null) {
            node.put("mergeOperator", change.mergeOperator());
        }
    }

    /** Adds the values of a row, or of its first columns. */
    private static void addRow(ObjectNode node, String field, List<Column> columns, Row row) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        for (int i = 0; i < row.size(); i++) {
            values.put(columns.get(i).name(), row.get(i));
        }
        addValues(node, field, values);
    }

    private static void addValues(ObjectNode node, String field, Map<String, @Nullable Object> values) {
        RowFormat format = RowFormat.exact(FileFormat.JSONL, List.copyOf(values.keySet()));
        node.putRawValue(field, new RawValue(format.line(new ArrayList<>(values.values()))));
    }
}
