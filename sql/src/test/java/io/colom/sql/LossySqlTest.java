package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.colom.Colom;
import io.colom.table.Row;
import io.colom.table.Table;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lossy columns, disk budgets and {@code error_bound} in SQL. */
class LossySqlTest {
    private static final String WRITTEN = "10 * sin(id / 7.0)";

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private Colom db;

    @BeforeEach
    void createTable() {
        db = store.openWithoutThreads(options -> options);
        Sql.execute(
                db,
                "CREATE TABLE t (id INT PRIMARY KEY, temp DOUBLE LOSSY (0.5, sums), tag INT)"
                        + " WITH (disk_budget = '1 MB')");
    }

    private List<Row> rows(String query) {
        return Results.of(Sql.query(db, query));
    }

    private void fillAndRecode() {
        Sql.execute(db, "INSERT INTO t SELECT id, " + WRITTEN + ", id % 3 FROM range(5000) AS r(id)");
        Sql.execute(db, "ALTER TABLE t SET (disk_budget = 100)");
        Sql.execute(db, "ALTER TABLE t RESET (disk_budget)");
    }

    @Test
    void definitionsAreStoredAndDescribed() {
        Table table = db.table("t");
        assertThat(table.diskBudget()).isEqualTo(1_000_000);

        Sql.execute(db, "ALTER TABLE t ADD COLUMN wind DOUBLE DEFAULT 1 LOSSY (INFINITY)");
        Sql.execute(db, "ALTER TABLE t ALTER temp SET LOSSY (1e-3)");
        Sql.execute(db, "ALTER TABLE t ALTER temp SET DEFAULT 2");
        Sql.execute(db, "ALTER TABLE t SET (disk_budget = ?)", "1.5 KiB");

        assertThat(rows("DESCRIBE t").stream().map(row -> row.get("extra")))
                .containsExactly(null, "LOSSY (0.001, SUMS)", null, "LOSSY (INFINITY)");
        String sql;
        try (SqlConnection connection = Sql.connect(db)) {
            sql = connection.tables().getFirst().sql();
        }
        Sql.execute(db, sql.replaceFirst("\"t\"", "copy"));
        assertThat(db.table("copy").schema()).isEqualTo(table.schema());
        assertThat(db.table("copy").diskBudget()).isEqualTo(1536);
        assertThat(rows("DESCRIBE copy")).isEqualTo(rows("DESCRIBE t"));
    }

    @Test
    void errorBoundHoldsForRowsGroupsAndJoins() {
        fillAndRecode();

        assertThat(rows("SELECT count(*), max(error_bound(temp)), error_bound(sum(temp)), error_bound(avg(temp)) FROM t"
                        + " WHERE abs(temp - " + WRITTEN + ") <= error_bound(temp)"))
                .containsExactly(Row.of(5000L, 0.5, 0.0, 0.0));
        assertThat(rows("SELECT error_bound(sum(r.temp)), error_bound(avg(temp)), error_bound(min(temp)) FROM t AS r"
                        + " WHERE id < 30 GROUP BY tag"
                        + " HAVING abs(sum(temp - " + WRITTEN
                        + ")) <= error_bound(sum(temp))"))
                .hasSize(3)
                .containsOnly(Row.of(5.0, 0.5, 0.5));
        Sql.execute(db, "INSERT INTO t VALUES (5000, 1.5, 0), (5001, NULL, 0)");
        assertThat(rows("SELECT round(error_bound(a.temp), 2), error_bound(b.temp) FROM t a"
                        + " LEFT JOIN t b ON b.id = a.id + 1 WHERE a.id >= 4999 ORDER BY a.id"))
                .containsExactly(Row.of(0.5, 0.0), Row.of(0.0, null), Row.of(null, null));
        assertThat(rows("SELECT error_bound(temp) FROM t WHERE id = 7")).containsExactly(Row.of(0.5));
        assertThat(rows("SELECT * FROM t WHERE error_bound(temp) = 0")).containsExactly(Row.of(5000, 1.5, 0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "UPDATE t SET tag = 7",
                "UPDATE t SET tag = 7 WHERE id = 3",
                "UPDATE t SET tag = 7 WHERE error_bound(temp) > 0",
                "UPDATE t SET id = id + 1",
                "INSERT INTO t VALUES (3, 0, 7) ON CONFLICT DO UPDATE SET tag = 7",
                "INSERT INTO t VALUES (3, 0, 7) ON CONFLICT DO UPDATE SET id = -1",
                "ALTER TABLE t ADD COLUMN more INT DEFAULT 1"
            })
    void statementThatLeavesAValueAloneKeepsItsBound(String statement) {
        fillAndRecode();
        List<Row> values = rows("SELECT temp FROM t ORDER BY temp");

        Sql.execute(db, statement);
        db.compact();

        assertThat(rows("SELECT temp FROM t WHERE error_bound(temp) > 0 ORDER BY temp"))
                .isEqualTo(values);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "CREATE TABLE u (a INT LOSSY (1)) | only a DOUBLE can be lossy",
                "CREATE TABLE u (a DOUBLE LOSSY (0)) | must be positive",
                "CREATE TABLE u (a DOUBLE LOSSY (1, best)) | there is no target 'best'",
                "CREATE TABLE u (a DOUBLE LOSSY (1) UNIQUE) | both lossy and in an index",
                "CREATE TABLE u (a DOUBLE) WITH (disk_budget = -5) | disk_budget takes a positive size",
                "ALTER TABLE t SET (disk_budget = '10 apples') | disk_budget takes a positive size",
                "ALTER TABLE t ADD COLUMN a INT LOSSY (1) | only a DOUBLE can be lossy",
                "CREATE INDEX i ON t (temp) | both lossy and in an index",
                "CREATE TABLE u AS SELECT error_bound(tag) FROM t | takes a lossy column",
                "CREATE TABLE u AS SELECT error_bound(temp + 1) FROM t | takes a lossy column",
                "CREATE TABLE u AS SELECT error_bound(temp) FROM (SELECT * FROM t) | takes a lossy column",
                "CREATE TABLE u AS SELECT error_bound() FROM t | takes a lossy column"
            })
    void mistakesAreNamedAndChangeNothing(String statement, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Sql.execute(db, statement))
                .withMessageContaining(message);
        assertThat(db.tables()).containsExactly("t");
        assertThat(db.table("t").schema().columns()).hasSize(3);
    }
}
