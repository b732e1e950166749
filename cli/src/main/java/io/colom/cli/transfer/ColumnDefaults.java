package io.colom.cli.transfer;

import io.colom.Colom;
import io.colom.sql.Sql;
import io.colom.sql.SqlConnection;
import io.colom.sql.TableInfo;
import io.colom.table.Column;
import io.colom.table.Result;
import java.util.HashMap;
import java.util.Map;

/** The defaults that SQL has given the columns of a table. */
final class ColumnDefaults {
    private ColumnDefaults() {}

    /** The value of each default that is not null, as of now, by its column's name. */
    static Map<String, Object> of(Colom db, String name) {
        Map<String, Object> values = new HashMap<>();
        try (SqlConnection connection = Sql.connect(db)) {
            TableInfo table = connection.tables().stream()
                    .filter(each -> each.name().equals(name))
                    .findFirst()
                    .orElseThrow();
            for (Column column : table.columns()) {
                String expression = table.defaultOf(column.name());
                if (expression != null) {
                    try (Result result =
                            Sql.query(db, "SELECT CAST((" + expression + "\n) AS " + column.type() + ")")) {
                        values.compute(
                                column.name(),
                                (_, _) -> result.iterator().next().get(0));
                    }
                }
            }
        }
        return values;
    }
}
