package io.colom.sql;

import io.colom.query.value.DataType;
import io.colom.records.Field;
import io.colom.records.Traits;
import io.colom.table.Aim;
import io.colom.table.Encoding;
import io.colom.table.LossTarget;
import io.colom.table.internal.TableRows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Spells types, names and tables in SQL. */
final class SqlText {
    private SqlText() {}

    /** A type by the name that DuckDB gives it. */
    static String typeName(DataType type) {
        return switch (type.kind()) {
            case INT -> "INTEGER";
            case LONG -> type.isInterval() ? "INTERVAL" : "BIGINT";
            case STRING -> "VARCHAR";
            case BYTES -> "BLOB";
            case TIMESTAMP_NANOS -> "TIMESTAMP_NS";
            default -> type.toString();
        };
    }

    static String quoted(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** The statement that creates a table as it is now, without its indexes. */
    static String createTable(TableRows table) {
        List<String> elements = new ArrayList<>();
        for (Field column : table.columns) {
            Traits traits = column.traits();
            Encoding pin =
                    table.schema().columns().get(table.columns.indexOf(column)).pin();
            if (!traits.hidden()) {
                elements.add(quoted(column.name()) + " " + typeName(DataType.of(column))
                        + (traits.notNull() ? " NOT NULL" : "")
                        + (traits.defaultSql().isEmpty() ? "" : " DEFAULT " + traits.defaultSql())
                        + (pin == null ? "" : " USING COMPRESSION " + pin)
                        + (traits.isLossy() ? " " + lossy(table, column) : ""));
            }
        }
        if (!table.hasHiddenKey()) {
            elements.add(table.layout.key().stream()
                    .map(column -> quoted(column.name()))
                    .collect(Collectors.joining(", ", "PRIMARY KEY (", ")")));
        }
        List<String> options = new ArrayList<>();
        Duration retention = table.table.retention();
        String timeColumn = table.table.retentionColumn();
        if (retention != null && timeColumn != null) {
            options.add("retention = INTERVAL '" + retention.toMillis() + " milliseconds'");
            options.add("retention_column = " + quoted(timeColumn));
        }
        if (table.layout.diskBudget() > 0) {
            options.add("disk_budget = " + table.layout.diskBudget());
        }
        if (!table.schema().aim().equals(Aim.BALANCE)) {
            options.add("aim = '" + table.schema().aim() + "'");
        }
        return "CREATE TABLE " + quoted(table.table.name()) + " (" + String.join(", ", elements) + ")"
                + (options.isEmpty() ? "" : " WITH (" + String.join(", ", options) + ")");
    }

    /** The clause that makes a column as lossy as it is. */
    static String lossy(TableRows table, Field column) {
        double maxError = column.traits().maxError();
        LossTarget target = table.table.lossTarget(column.name());
        return "LOSSY (" + (Double.isInfinite(maxError) ? "INFINITY" : maxError)
                + (target.equals(LossTarget.VALUES) ? "" : ", " + target) + ")";
    }
}
