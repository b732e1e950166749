package io.colom.cli.transfer;

import io.colom.table.Column;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.util.List;
import java.util.Objects;

/** The running number that is the key of a table imported without one. */
final class RowNumbers {
    static final String NAME = "_row";

    private RowNumbers() {}

    /** The position of the number among the columns, or -1 if the table has a key of its own. */
    static int position(Schema schema) {
        List<Column> key = schema.keyColumns();
        boolean numbered = key.size() == 1
                && key.getFirst().name().equals(NAME)
                && key.getFirst().type().equals(Type.LONG)
                && schema.columns().size() > 1;
        return numbered ? schema.indexOf(NAME) : -1;
    }

    /** The columns that a file holds: all but the running number. */
    static List<Column> otherColumns(Schema schema) {
        boolean numbered = position(schema) >= 0;
        return schema.columns().stream()
                .filter(column -> !(numbered && column.isKey()))
                .toList();
    }

    /** The greatest number in a numbered table, or 0 if it is empty. */
    static long last(Table table) {
        try (RowCursor cursor = table.cursor(RowRange.all())) {
            return cursor.last() ? (Long) Objects.requireNonNull(cursor.row().get(NAME)) : 0;
        }
    }
}
