package io.colom.cli.transfer;

import io.colom.bench.Units;
import io.colom.cli.input.Progress;
import io.colom.cli.parquet.ParquetOutput;
import io.colom.table.Column;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Table;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes a table in key order, a row at a time, without its running number. */
public final class Exporter {
    private Exporter() {}

    public static void export(
            Table table,
            RowRange range,
            Function<List<String>, RowFormat> formatOfNames,
            Consumer<String> lines,
            Progress progress) {
        RowFormat format = formatOfNames.apply(RowNumbers.otherColumns(table.schema()).stream()
                .map(Column::name)
                .toList());
        String header = format.header();
        if (header != null) {
            lines.accept(header);
        }
        forEach(table, range, values -> lines.accept(format.line(values)), progress);
    }

    static void exportParquet(Table table, RowRange range, OutputStream file, Progress progress) throws IOException {
        ParquetOutput output = new ParquetOutput(file, RowNumbers.otherColumns(table.schema()));
        forEach(table, range, output::write, progress);
        output.finish();
    }

    private static void forEach(
            Table table, RowRange range, Consumer<List<@Nullable Object>> action, Progress progress) {
        int[] positions = RowNumbers.otherColumns(table.schema()).stream()
                .mapToInt(column -> table.schema().indexOf(column.name()))
                .toArray();
        try (RowCursor cursor = table.cursor(range)) {
            for (long count = 1; cursor.next(); count++) {
                Row row = cursor.row();
                List<@Nullable Object> values = new ArrayList<>(positions.length);
                for (int position : positions) {
                    values.add(row.get(position));
                }
                action.accept(values);
                long written = count;
                progress.update(() -> "exporting: " + Units.whole((double) written) + " rows");
            }
        }
    }
}
