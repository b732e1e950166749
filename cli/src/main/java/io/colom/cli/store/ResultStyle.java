package io.colom.cli.store;

import io.colom.cli.command.CommandException;
import io.colom.cli.input.FileFormat;
import io.colom.cli.transfer.RowFormat;
import io.colom.table.Column;
import io.colom.table.Result;
import io.colom.table.Row;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The ways to print the rows of a query. */
public enum ResultStyle {
    TABLE,
    CSV,
    TSV,
    JSONL;

    public boolean isDelimited() {
        return this == CSV || this == TSV;
    }

    /** Prints all the rows, and returns their number. {@code spreadsheet} affects only the delimited styles. */
    public long print(Result result, boolean spreadsheet, Consumer<String> lines) {
        List<String> names = result.columns().stream().map(Column::name).toList();
        if (this == TABLE) {
            AlignedTable table = new AlignedTable(names, lines);
            long count = forEach(result, table::add);
            table.flush();
            return count;
        }
        RowFormat format = rowFormat(names, spreadsheet);
        String header = format.header();
        if (header != null) {
            lines.accept(header);
        }
        return forEach(result, values -> lines.accept(format.line(values)));
    }

    private RowFormat rowFormat(List<String> names, boolean spreadsheet) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (this == JSONL && !seen.add(name)) {
                throw new CommandException("two columns are named '" + name + "', and JSON keeps only one; use AS");
            }
        }
        FileFormat format = FileFormat.valueOf(name());
        return spreadsheet && isDelimited() ? RowFormat.forSpreadsheet(format, names) : RowFormat.exact(format, names);
    }

    private static long forEach(Result result, Consumer<List<@Nullable Object>> action) {
        long count = 0;
        for (Row row : result) {
            List<@Nullable Object> values = new ArrayList<>(row.size());
            for (int i = 0; i < row.size(); i++) {
                values.add(row.get(i));
            }
            action.accept(values);
            count++;
        }
        return count;
    }
}
