package io.colom.cli.store;

import static java.util.stream.Collectors.joining;

import io.colom.Colom;
import io.colom.ColumnStats;
import io.colom.bench.TextTable;
import io.colom.bench.Units;
import io.colom.table.Column;
import io.colom.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The part of {@code stats} that shows how a table's columns are stored. */
final class ColumnReport {
    private ColumnReport() {}

    static List<String> lines(Colom db, Table table) {
        String title = "columns of " + AlignedTable.escape(table.name());
        TextTable text = new TextTable(3, List.of(title, "type", "encodings", "bytes", "bits a row"));
        List<ColumnStats> columns = db.columnStats(table);
        for (int i = 0; i < columns.size(); i++) {
            ColumnStats column = columns.get(i);
            long rows = column.rowsByEncoding().values().stream()
                    .mapToLong(Long::longValue)
                    .sum();
            if (rows == 0) {
                return List.of(title + ": no rows are in VEST");
            }
            String encodings = column.rowsByEncoding().entrySet().stream()
                    .map(used -> used.getKey()
                            + (used.getValue() == rows ? "" : " " + Units.whole(100.0 * used.getValue() / rows) + "%"))
                    .collect(joining(", "));
            text.add(List.of(
                    AlignedTable.escape(column.name()),
                    table.schema().columns().get(i).type().toString(),
                    encodings,
                    Long.toString(column.bytes()),
                    Units.tenths((double) Byte.SIZE * column.bytes() / rows)));
        }
        List<String> lines = new ArrayList<>(text.lines());
        for (int i = 0; i < columns.size(); i++) {
            Column column = table.schema().columns().get(i);
            if (column.maxError() > 0) {
                lines.add("lossy: " + AlignedTable.escape(column.name()) + " is off by at most "
                        + columns.get(i).errorBound() + " of the " + column.maxError() + " allowed, with the target "
                        + table.lossTarget(column.name()).name().toLowerCase(Locale.ROOT));
            }
        }
        return lines;
    }
}
