package io.colom.cli.transfer;

import io.colom.bench.Units;
import io.colom.cli.input.Progress;
import io.colom.table.Column;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes a table in key order, a row at a time, without its running number. */
public final class Exporter {
    private Exporter() {}

    public static void export(
            Table table, Function<List<String>, RowFormat> formatOfNames, Consumer<String> lines, Progress progress) {
        List<String> names = RowNumbers.otherColumns(table.schema()).stream()
                .map(Column::name)
                .toList();
        int[] positions = names.stream().mapToInt(table.schema()::indexOf).toArray();
        RowFormat format = formatOfNames.apply(names);
        String header = format.header();
        if (header != null) {
            lines.accept(header);
        }
        try (RowCursor cursor = table.cursor(RowRange.all())) {
            for (long count = 1; cursor.next(); count++) {
                Row row = cursor.row();
                List<@Nullable Object> values = new ArrayList<>(positions.length);
                for (int position : positions) {
                    values.add(row.get(position));
                }
                lines.accept(format.line(values));
                long written = count;
                progress.update(() -> "exporting: " + Units.whole((double) written) + " rows");
            }
        }
    }
}
