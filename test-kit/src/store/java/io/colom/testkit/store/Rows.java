package io.colom.testkit.store;

import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.TableView;
import java.util.ArrayList;
import java.util.List;

/** Reads tables whole. */
public final class Rows {
    private Rows() {}

    public static List<Row> of(TableView table) {
        return of(table, RowRange.all());
    }

    public static List<Row> of(TableView table, RowRange range) {
        List<Row> rows = new ArrayList<>();
        try (RowCursor cursor = table.cursor(range)) {
            while (cursor.next()) {
                rows.add(cursor.row());
            }
        }
        return rows;
    }
}
