package io.colom.jdbc;

import io.colom.table.Row;
import io.colom.table.Type;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows of metadata, in the columns that JDBC prescribes. */
final class Listing {
    private final ResultColumns columns;
    private final List<Row> rows = new ArrayList<>();

    /** Takes names with blanks between them. One that ends in # is of numbers, in ? of booleans, and else of text. */
    Listing(String heading) {
        List<ResultColumns.Field> fields = Stream.of(heading.split("\\s+"))
                .map(word -> new ResultColumns.Field(
                        word.replaceFirst("[#?]$", ""),
                        word.endsWith("#") ? Type.INT : word.endsWith("?") ? Type.BOOLEAN : Type.STRING,
                        true))
                .toList();
        columns = new ResultColumns(fields, List.of());
    }

    /** Adds a row. The columns that it does not reach are null. */
    void add(@Nullable Object... values) {
        rows.add(Row.of(Arrays.copyOf(values, columns.getColumnCount())));
    }

    ResultSet toResultSet() {
        return new ColomResultSet(columns, rows);
    }
}
