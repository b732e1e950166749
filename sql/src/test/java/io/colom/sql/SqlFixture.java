package io.colom.sql;

import io.colom.Colom;
import io.colom.table.Column;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;

/** A store with one small table, "t". */
abstract class SqlFixture {
    @AutoClose
    private final StoreFixture store = new StoreFixture();

    final Colom db = store.open();
    final Table table = db.table(
            "t",
            Schema.builder()
                    .key("a", Type.INT)
                    .column("b", Type.LONG)
                    .column("s", Type.STRING)
                    .column("pm2.5", Type.DOUBLE)
                    .column("price", Type.decimal(15, 2))
                    .column("Time", Type.TIMESTAMP)
                    .build());

    SqlFixture() {
        table.put(Row.of(1, 30, "it's", 1.5, new BigDecimal("1.25"), Instant.parse("2020-01-31T10:07:00Z")));
        table.put(Row.of(2, 20, "50%", 2.5, new BigDecimal("2.50"), Instant.parse("2020-02-29T23:59:59Z")));
        table.put(Row.of(3, 10, null, null, null, null));
    }

    List<Row> rows(String sql, Object... parameters) {
        return Results.of(Sql.query(db, sql, parameters));
    }

    List<String> names(String sql) {
        try (Result result = Sql.query(db, sql)) {
            return result.columns().stream().map(Column::name).toList();
        }
    }
}
