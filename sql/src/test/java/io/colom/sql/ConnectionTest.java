package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.Options;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.store.Results;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Transactions, prepared lookups, and the ways to stop a statement. */
@HangGuard
class ConnectionTest extends StatementFixture {
    private static final String ENDLESS = "SELECT sum(a.range * b.range) FROM range(9000000) a, range(9000000) b";

    @BeforeEach
    void createTable() {
        run("""
                CREATE TABLE t (id INT PRIMARY KEY, city TEXT, n BIGINT, u INT UNIQUE);
                CREATE INDEX by_city ON t (city, n);
                INSERT INTO t SELECT range, 'c' || range % 100, -range, range FROM range(1000)""");
    }

    @Test
    void transactionSeesItsOwnWritesAndNobodyElseDoes() {
        run("BEGIN; DELETE FROM t WHERE id >= 10; UPDATE t SET city = 'c7' WHERE id = 1; INSERT"
                + " INTO t (id, city) VALUES (50, 'c7')");

        assertThat(text("SELECT id FROM t WHERE city = 'c7'")).isEqualTo("[1] [7] [50]");
        assertThat(text("SELECT count(*), max(id) FROM t")).isEqualTo("[11, 50]");
        assertThat(Results.of(Sql.query(db, "SELECT count(*) FROM t"))).containsExactly(Row.of(1000L));
        run("ROLLBACK");
        assertThat(text("SELECT count(*) FROM t")).isEqualTo("[1000]");
    }

    @Test
    void resultKeepsItsViewThroughLaterWritesAndTheCommit() {
        run("BEGIN; UPDATE t SET n = 1 WHERE id < 3");
        Result result = connection.prepare("SELECT n FROM t WHERE id < 4").query();
        run("UPDATE t SET n = 2; COMMIT");

        assertThat(Results.of(result)).hasToString("[[1], [1], [1], [-3]]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT * FROM t WHERE id = 5 | UPDATE t SET n = 0 WHERE id = 6 | DELETE FROM t WHERE id = 5
            SELECT sum(n) FROM t WHERE id > 900 | DELETE FROM t WHERE id <= 900 | INSERT INTO t (id) VALUES (5000)
            SELECT * FROM t WHERE city = 'c7' | UPDATE t SET n = 0 WHERE id = 8 | UPDATE t SET city = 'c7' WHERE id = 9
            SELECT sum(u) FROM t WHERE city > 'c98' | DELETE FROM t WHERE id = 8 | UPDATE t SET u = -7 WHERE id = 99
            SELECT * FROM t WHERE u = -5 | UPDATE t SET u = -6 WHERE id = 6 | UPDATE t SET u = -5 WHERE id = 5
            SELECT n FROM t ORDER BY id LIMIT 3 | DELETE FROM t WHERE id = 3 | DELETE FROM t WHERE id = 2
            SELECT n FROM t ORDER BY id DESC LIMIT 1 OFFSET 1 | DELETE FROM t WHERE u = 997 | DELETE FROM t WHERE u=998
            SELECT id FROM t WHERE n < -5 LIMIT 1 | DELETE FROM t WHERE id = 7 | UPDATE t SET n = -9 WHERE id = 1
            SELECT id FROM t WHERE n % 500 = 0 LIMIT 3 | DELETE FROM log | UPDATE t SET n = 0 WHERE id = 999
            SELECT (SELECT n FROM t ORDER BY id LIMIT 1) | DELETE FROM t WHERE id = 1 | INSERT INTO t (id) VALUES (-1)
            SELECT max(id) FROM t | DELETE FROM t WHERE id < 999 | INSERT INTO t (id) VALUES (5000)
            SELECT max(id) FROM t WHERE n > -9 | DELETE FROM t WHERE id = 7 | UPDATE t SET n = 0 WHERE id = 99
            SELECT min(id), max(id) FROM t | DELETE FROM t WHERE id = 500 | DELETE FROM t WHERE id = 0
            SELECT max(id), count(*) FROM t | DELETE FROM log | DELETE FROM t WHERE id = 500
            SELECT b.n FROM t a, t b WHERE b.id = a.u + 1 AND a.id = 3 | DELETE FROM t WHERE id = 9 | TRUNCATE t
            """)
    void transactionConflictsOnlyOnWhatItRead(String query, String elsewhere, String within) {
        run("CREATE TABLE log (n INT)");
        connection.setAutoCommit(false);
        rows(query);
        run("INSERT INTO log VALUES (1)");
        Sql.execute(db, elsewhere);
        connection.commit();

        rows(query);
        run("INSERT INTO log VALUES (2)");
        Sql.execute(db, within);
        assertFails("40001", "may be tried again", connection::commit);
        assertThat(text("SELECT * FROM log")).isEqualTo("[1]");
    }

    @Test
    void firstRowsAreAllThatIsReadAlsoBesideOwnWritesAndTies() {
        run("CREATE TABLE q (a INT, b INT, PRIMARY KEY (a, b)); INSERT INTO q VALUES (1, 1), (1, 2), (2, 1), (3, 1)");
        run("BEGIN; INSERT INTO q SELECT max(a) + 1, 1 FROM q; INSERT INTO q SELECT max(a) + 1, 1 FROM q");
        Sql.execute(db, "INSERT INTO q VALUES (2, 2)");
        run("COMMIT; BEGIN; INSERT INTO t (id) SELECT -sum(b) FROM (SELECT b FROM q ORDER BY a LIMIT 1)");
        Sql.execute(db, "DELETE FROM q WHERE a = 1 AND b = 2");

        assertFails("40001", "a range of table 'q'", connection::commit);
        assertThat(text("SELECT max(a) FROM q")).isEqualTo("[5]");
    }

    @Test
    void statementsThatCommitByThemselvesLoseNoUpdate() {
        Task.startEach(4, thread -> {
                    for (int i = 0; i < 100; i++) {
                        Sql.execute(db, "UPDATE t SET n = n + 1 WHERE id " + (thread == 0 ? "< 200" : "= 0"));
                    }
                })
                .forEach(Task::join);

        assertThat(text("SELECT n FROM t WHERE id < 2")).isEqualTo("[400] [99]");
    }

    @Test
    void definitionsCannotFollowWrites() {
        run("BEGIN; CREATE TABLE c AS SELECT 1 AS n; INSERT INTO c SELECT n + 1 FROM c");

        assertFails("DROP TABLE c", "25001", "commit first");
        assertFails("BEGIN", "25001", "open already");
        run("COMMIT");
        assertThat(text("SELECT * FROM c")).isEqualTo("[1] [2]");
        assertThatThrownBy(() -> Sql.execute(db, "BEGIN")).hasMessageContaining("Sql.connect");
    }

    @ParameterizedTest
    @ValueSource(strings = {"by_city", "t_u_key"})
    void droppingAnIndexThatATransactionReadIsAConflict(String index) {
        run("BEGIN; UPDATE t SET u = -id WHERE city = 'c7'");
        Sql.execute(db, "DROP INDEX " + index);

        assertFails("40001", "index that has been dropped", connection::commit);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id = 5000   | read the key id = 5000 of table 't', which
            id > 4000   | read a range of table 't', which
            city = 'x'  | read a range of the index 'by_city', which
            """)
    void conflictNamesWhatWasReadInTheTablesTerms(String condition, String words) {
        run("BEGIN");
        rows("SELECT * FROM t WHERE " + condition);
        run("INSERT INTO t (id) VALUES (-1)");
        Sql.execute(db, "INSERT INTO t (id, city) VALUES (5000, 'x')");

        assertFails("40001", words, connection::commit);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT * FROM t WHERE id = ?                             | 7
            SELECT x.n AS m, ID, x.* FROM T x WHERE ? = x.id         | 7
            SELECT n FROM t WHERE id = ? AND city = 'c8'             | 7
            SELECT n FROM t WHERE id = ?                             | -1
            SELECT n FROM t WHERE u = ?                              | 7
            SELECT id FROM t WHERE city = 'c7' AND n = ?             | -107
            SELECT id FROM t WHERE city = 'c7' AND u = ?             | 8
            SELECT id FROM t WHERE city = 'c7' AND id = ? LIMIT 0    | 7
            SELECT id FROM t WHERE city = ? LIMIT 3                  | c7
            """)
    void lookupGivesWhatThePlannedQueryDoesAndHoldsNothing(String sql, String parameter) {
        Object value = parameter.startsWith("c") ? parameter : Long.valueOf(parameter);
        try (Result found = connection.prepare(sql).query(value)) {
            assertThat(db.stats().openResults()).isZero();
            Result planned = Sql.query(db, sql, value);
            assertThat(found.columns()).isEqualTo(planned.columns());
            assertThat(Results.of(found)).isEqualTo(Results.of(planned));
        }
    }

    @Test
    void lookupLeavesOtherValuesAndManyRowsToAQuery() {
        for (Object value : List.of("7", 7.0, new BigDecimal("7.00"), (byte) 7)) {
            assertThat(text("SELECT n FROM t WHERE id = ?", value)).isEqualTo("[-7]");
        }
        for (Object value : Arrays.asList(null, 7.5, (1L << 32) + 7)) {
            assertThat(rows("SELECT n FROM t WHERE id = ?", value)).isEmpty();
        }
        run("UPDATE t SET city = 'all'");
        assertThat(rows("SELECT id FROM t WHERE city = 'all'")).hasSize(1000);
    }

    @Test
    void planNamesTheIndexThatPays() {
        assertThat(text("EXPLAIN SELECT sum(n) FROM t WHERE city = 'c7' AND u < 500"))
                .contains("t by index by_city");
        assertThat(text("EXPLAIN SELECT sum(n) FROM t WHERE city = 'c7' AND u < 5"))
                .contains("t by index t_u_key");
        assertThat(text("EXPLAIN SELECT sum(n) FROM t WHERE u < 500")).doesNotContain("index");
        assertThat(text("EXPLAIN ANALYZE SELECT sum(t.n) FROM range(3) r JOIN t ON t.city = 'c' || r.range"))
                .contains("by index by_city");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "EXPLAIN ANALYZE ", "INSERT INTO t (id) ", "CREATE TABLE c AS "})
    void statementStopsWhenItIsCancelledOrItsTimeIsUp(String prefix) {
        SqlStatement statement = connection.prepare(prefix + ENDLESS);
        Runnable runIt = statement.isQuery() ? () -> Results.of(statement.query()) : statement::execute;
        Task canceller = Task.start(() -> {
            Task.waitUntil(() -> db.stats().openResults() > 0);
            connection.cancel();
        });
        assertFails("57014", "cancelled", runIt);
        canceller.join();

        statement.setTimeout(Duration.ofMillis(20));
        assertFails("HYT00", "limit of 20 ms", runIt);
        assertThat(text("SHOW TABLES")).isEqualTo("[t]");
        assertThat(db.stats().openResults()).isZero();
    }

    @Test
    void closingEndsResultsAndTheTransaction() {
        run("BEGIN; DELETE FROM t");
        Result result = connection.prepare(ENDLESS).query();
        connection.close();

        assertThatThrownBy(result::iterator).isInstanceOf(IllegalStateException.class);
        assertFails("SELECT 1", "55000", "closed");
        assertThat(db.stats().openSnapshots() + db.stats().openResults()).isZero();
        assertThat(db.table("t").get(1)).isNotNull();
    }

    @Test
    void readOnlyConnectionSeesEachCommitAndWritesNothing(@TempDir Path folder) {
        try (Colom writer = Colom.open(folder);
                Colom reader =
                        Colom.open(folder, Options.builder().readOnly(true).build())) {
            connection = Sql.connect(reader);
            Sql.execute(writer, "CREATE TABLE r (a INT, b INT)");
            Sql.execute(writer, "INSERT INTO r VALUES (1, 2)");
            Sql.execute(writer, "CREATE INDEX by_b ON r (b)");
            Sql.execute(writer, "CREATE VIEW v AS SELECT a FROM r WHERE b = 2");
            assertThat(text("SELECT * FROM v")).isEqualTo("[1]");

            Sql.execute(writer, "INSERT INTO r VALUES (3, 2)");
            assertThat(text("SELECT a FROM r WHERE b = 2")).isEqualTo("[1] [3]");
            assertFails("DELETE FROM r", "25006", "read-only");
            reader.verify();
        }
    }
}
