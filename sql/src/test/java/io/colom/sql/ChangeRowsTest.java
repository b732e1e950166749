package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.ChangeFeed;
import io.colom.table.Row;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.Rows;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** INSERT, UPDATE and DELETE. */
class ChangeRowsTest extends StatementFixture {
    @BeforeEach
    void createTable() {
        run("CREATE TABLE t (id INT PRIMARY KEY, name TEXT NOT NULL DEFAULT 'x' || 'y', n BIGINT, mail TEXT UNIQUE)");
        run("INSERT INTO t VALUES (1, 'a', 10, 'm1'), (2, 'b', 20, 'm2'), (3, 'c', NULL, NULL)");
    }

    @Test
    void insertFillsWhatItLeavesOutWithDefaults() {
        assertThat(run("INSERT INTO t (n, id) VALUES (?, ?), (1 + 1, 5)", 7, 4L))
                .isEqualTo(2);
        run("INSERT INTO t VALUES (6, DEFAULT, DEFAULT, 'm6'); INSERT INTO t (id) SELECT max(id) + 1 FROM t");

        assertThat(text("SELECT * FROM t WHERE id > 3"))
                .isEqualTo("[4, xy, 7, null] [5, xy, 2, null] [6, xy, null, m6] [7, xy, null, null]");
    }

    @Test
    void valuesAreCastToTheirColumns() {
        run("CREATE TABLE v (k BIGINT PRIMARY KEY, d DECIMAL(5,2), f REAL, day DATE, at"
                + " TIMESTAMP, s VARCHAR(3), b BLOB)");
        run("INSERT INTO v VALUES ('1', 1.005, 2, '2024-02-29', DATE '2024-01-01', 12, ?)", (Object) new byte[] {7});
        run("INSERT INTO v SELECT 2.5, 3, 0.5, NULL, '2024-01-01 10:00:00', NULL, NULL");

        assertThat(text("SELECT * FROM v"))
                .isEqualTo("[1, 1.01, 2.0, 2024-02-29, 2024-01-01T00:00:00Z, 12, [7]]"
                        + " [3, 3.00, 0.5, null, 2024-01-01T10:00:00Z, null, null]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            INSERT INTO t (id) VALUES (9), (1)                | 23505 | has a row with the key id = 1 already
            INSERT INTO t (id) VALUES (9), (9)                | 23505 | id = 9
            INSERT INTO t (id, mail) VALUES (8, 'z'), (9, 'z') | 23505 | only one row with mail = 'z'
            INSERT INTO t (id, mail) VALUES (9, 'm1')         | 23505 | 't_mail_key'
            INSERT INTO t (id, name) VALUES (8, 'a'), (9, NULL) | 23502 | 'name' is NOT NULL
            INSERT INTO t (name) VALUES ('a')                 | 23502 | 'id' is NOT NULL
            INSERT INTO t (id) VALUES (9), ('x')              | 22000 | column 'id' of type INTEGER
            INSERT INTO t (id) VALUES (9), (3000000000)       | 22000 | column 'id'
            INSERT INTO t (id, id) VALUES (8, 9)              | 42000 | given twice
            INSERT INTO t VALUES (9)                          | 42000 | 4 columns
            INSERT INTO t SELECT 9                            | 42000 | 4 columns
            INSERT INTO t (id) VALUES (nope)                  | 42000 | no column 'nope'
            INSERT INTO u VALUES (1)                          | 42S02 | no table 'u'
            INSERT INTO t (id) VALUES (9) RETURNING id        | 0A000 | RETURNING
            INSERT INTO t (id) VALUES (9                      | 42601 | syntax error
            INSERT OR REPLACE INTO t (id) VALUES (1)          | 42000 | several unique keys
            INSERT INTO t (id) VALUES (1) ON CONFLICT (n) DO NOTHING | 42000 | no primary key or unique index
            UPDATE t SET id = 1                               | 23505 | id = 1
            UPDATE t SET id = 2 WHERE id = 1                  | 23505 | id = 2
            UPDATE t SET mail = 'm2' WHERE id = 1             | 23505 | mail = 'm2'
            UPDATE t SET name = mail                          | 23502 | 'name'
            UPDATE t SET n = n * 900000000000000000           | 22000 | overflow
            UPDATE t SET n = sum(n)                           | 42000 | aggregate
            UPDATE t SET nope = 1                             | 42000 | no column 'nope'
            DELETE FROM t WHERE nope = 1                      | 42000 | no column 'nope'
            DELETE FROM t WHERE CAST(name AS INT) = 1         | 22000 | 'a'
            """)
    void statementThatFailsChangesNothing(String sql, String state, String words) {
        List<Row> before = rows("SELECT * FROM t");
        assertFails(sql, state, words);
        assertThat(rows("SELECT * FROM t")).isEqualTo(before);

        run("BEGIN; INSERT INTO t (id) VALUES (0)");
        assertFails(sql, state, sql.equals("UPDATE t SET name = mail") ? "'name'" : words);
        run("DELETE FROM t WHERE id = 0; COMMIT");
        assertThat(rows("SELECT * FROM t")).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void keysAndUniqueValuesMayChangeHands(boolean autoCommit) {
        connection.setAutoCommit(autoCommit);

        assertThat(run("UPDATE t SET id = id + 1, mail = CASE mail WHEN 'm1' THEN 'm2' WHEN 'm2' THEN 'm1' END"))
                .isEqualTo(3);
        connection.commit();

        assertThat(text("SELECT id, name, mail FROM t")).isEqualTo("[2, a, m2] [3, b, m1] [4, c, null]");
        assertThat(text("SELECT id FROM t WHERE mail = ?", "m1")).isEqualTo("[3]");
    }

    @Test
    void conflictsAreSkippedOrUpdated() {
        assertThat(run("INSERT INTO t (id, mail) VALUES (1, 'q'), (7, 'm2'), (8, 'r'), (8,"
                        + " 's') ON CONFLICT DO NOTHING"))
                .isEqualTo(1);
        assertThat(run(
                        "INSERT INTO t AS old (id, n) VALUES (1, 5), (2, 0), (9, 1), (9, 2)"
                                + " ON CONFLICT (id) DO UPDATE SET n = old.n + excluded.n * ? WHERE excluded.n > 0",
                        2))
                .isEqualTo(3);
        run("INSERT INTO t (id, mail) VALUES (20, 'm2') ON CONFLICT (mail) DO UPDATE SET id = excluded.id");

        assertThat(text("SELECT id, n, mail FROM t"))
                .isEqualTo("[1, 20, m1] [3, null, null] [8, null, r] [9, 5, null] [20, 20, m2]");
    }

    @Test
    void replaceKeepsTheColumnsThatItIsNotGiven() {
        run("DROP INDEX t_mail_key; INSERT OR REPLACE INTO t (id, n) VALUES (1, 0); INSERT OR"
                + " IGNORE INTO t (id) VALUES (2)");

        assertThat(text("SELECT * FROM t WHERE id < 3")).isEqualTo("[1, a, 0, m1] [2, b, 20, m2]");
    }

    @Test
    void statementsReadOtherTables() {
        run("CREATE TABLE u AS SELECT * FROM (VALUES (1, 100), (1, 100), (3, 300)) v(id, n)");

        assertThat(run("UPDATE t SET n = u.n FROM u WHERE t.id = u.id")).isEqualTo(2);
        assertThat(run("WITH most AS (SELECT max(n) AS n FROM u) UPDATE t x SET n = x.n +"
                        + " (SELECT n FROM most) WHERE id = 2"))
                .isEqualTo(1);
        assertThat(text("SELECT n FROM t")).isEqualTo("[100] [320] [300]");
        assertThat(run("DELETE FROM t USING u WHERE t.id = u.id")).isEqualTo(2);
        assertThat(run("DELETE FROM u WHERE _row NOT IN (SELECT min(_row) FROM u GROUP BY id)"))
                .isEqualTo(1);
        assertThat(text("SELECT * FROM u")).isEqualTo("[1, 100] [3, 300]");
    }

    @Test
    void insertDoesNotSeeItsOwnRows() {
        run("CREATE TABLE h (n INT); INSERT INTO h VALUES (1); BEGIN");
        for (int i = 0; i < 13; i++) {
            assertThat(run("INSERT INTO h SELECT n FROM h")).isEqualTo(1L << i);
        }
    }

    @Test
    void hiddenKeyStepsOverThoseThatJavaHasTaken() {
        run("CREATE TABLE h (n INT); INSERT INTO h VALUES (1)");
        db.table("h").put(Row.of(2, 20));
        run("INSERT INTO h VALUES (3); INSERT INTO h DEFAULT VALUES");

        assertThat(text("SELECT _row, * FROM h")).isEqualTo("[1, 1] [2, 20] [3, 3] [4, null]");
        assertThat(Results.of(db.table("h").query())).isEqualTo(Rows.of(db.table("h")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            true                                         | 100 | DELETE_RANGE
            a = 3                                        | 10  | DELETE_RANGE
            a BETWEEN 2 AND 4                            | 30  | DELETE_RANGE
            a = 1 AND b < DATE '2024-01-01' + 4          | 4   | DELETE_RANGE
            a IN (1, 5)                                  | 20  | DELETE_RANGE
            a = 1 AND b = '2024-01-02'                   | 1   | DELETE
            a < 2 AND b < '2024-01-03'                   | 4   | DELETE
            b = '2024-01-03'                             | 10  | DELETE
            a = 1 AND c = 0                              | 5   | DELETE
            """)
    void deletionOfAKeyRangeIsARangeDeletion(String where, long rows, String kind) {
        run("CREATE TABLE r (a INT, b DATE, c INT, PRIMARY KEY (a, b)); CREATE INDEX by_c ON r (c)");
        run("INSERT INTO r SELECT range // 10, DATE '2024-01-01' + CAST(range % 10 AS INT), range % 2 FROM range(100)");
        db.retainChanges(Duration.ofDays(1));

        try (ChangeFeed feed = db.changes(db.position())) {
            assertThat(run("DELETE FROM r WHERE " + where)).isEqualTo(rows);
            assertThat(feed.poll(Duration.ZERO).changes())
                    .extracting(change -> change.kind().name())
                    .containsOnly(kind);
        }
        assertThat(rows("SELECT count(*), count(*) FILTER (" + where + ") FROM r"))
                .containsExactly(Row.of(100 - rows, 0L));
    }

    @Test
    void batchIsAtomic() {
        SqlStatement insert = connection.prepare("INSERT INTO t (id) VALUES (?)");

        assertFails("23505", "id = 1", () -> insert.executeBatch(List.of(new Object[] {7}, new Object[] {1})));
        assertThat(insert.executeBatch(List.of(new Object[] {7}, new Object[] {8})))
                .containsExactly(1, 1);
    }

    @Test
    void parametersAndNamesStayData() {
        String hostile = "x'); DROP TABLE t; --";
        run("CREATE TABLE \"a\"\";b\" (\"select\" TEXT DEFAULT 'it''s;' PRIMARY KEY)");
        run("INSERT INTO \"a\"\";b\" VALUES (?), (DEFAULT)", hostile);

        assertThat(rows("SELECT * FROM \"a\"\";b\"")).containsExactly(Row.of("it's;"), Row.of(hostile));
    }

    @Test
    void longListOfRowsIsTaken() {
        String values =
                IntStream.range(10, 20_000).mapToObj(id -> "(" + id + ", 'v')").collect(Collectors.joining(", "));

        assertThat(Sql.execute(db, "INSERT INTO t (id, name) VALUES " + values)).isEqualTo(19_990);
    }

    @Test
    void longDecimalIsRoundedOnceForAColumnAndRefusedInAnExpression() {
        BigDecimal exact = new BigDecimal("1234567890123456.785" + "0".repeat(30) + "1");
        run("CREATE TABLE d (price DECIMAL(18,2), real DOUBLE, whole BIGINT)");
        run("INSERT INTO d VALUES (?, ?, ?)", exact, exact, exact);

        assertThat(rows("SELECT * FROM d"))
                .containsExactly(Row.of(new BigDecimal("1234567890123456.79"), exact.doubleValue(), 1234567890123457L));
        assertFails("SELECT * FROM d WHERE price > ?", "42000", "at most 38 digits", exact);
        assertFails("INSERT INTO d (real) VALUES (?)", "22000", "overflow", new BigDecimal("1e999999999"));
        assertThat(text("SELECT ? + 1", new BigDecimal("1.5").setScale(60))).isEqualTo("[2.5]");
    }

    @Test
    void greatestKeyIsFoundAsADuplicateWhereverItLies() {
        run("CREATE TABLE k (id BIGINT PRIMARY KEY); CREATE TABLE s (id TEXT PRIMARY KEY)");
        int next = 0;
        for (Runnable move : List.<Runnable>of(() -> {}, db::flush, db::compact)) {
            for (String insert : List.of("INSERT INTO k VALUES (?)", "INSERT INTO s VALUES ('long prefix ' || ?)")) {
                String own = String.valueOf(++next);
                run("BEGIN");
                run(insert, own);
                assertFails(insert, "23505", "already", own);
                run("COMMIT");
                move.run();
                assertFails(insert, "23505", "already", own);
            }
        }
        run("BEGIN; INSERT INTO k VALUES (100)");
        Sql.execute(db, "INSERT INTO k VALUES (100)");
        assertFails("40001", "the key id = 100", connection::commit);
    }

    @Test
    void realIsADoubleAndNothingIsInAnEmptyList() {
        assertThat(text("SELECT CAST(1 AS REAL), '2.5'::FLOAT, TRY_CAST('x' AS FLOAT4)"))
                .isEqualTo("[1.0, 2.5, null]");
        assertThat(text("SELECT 1 IN (), NULL IN (), NULL NOT IN (), (1, 2) IN ()"))
                .isEqualTo("[false, false, true, false]");
        assertFails("SELECT nothing IN ()", "42000", "nothing");
    }
}
