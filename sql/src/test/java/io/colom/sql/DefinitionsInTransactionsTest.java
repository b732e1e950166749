package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Change;
import io.colom.ChangeFeed;
import io.colom.Commit;
import io.colom.Transaction;
import io.colom.table.Row;
import io.colom.table.internal.Queries;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Transactions beside CREATE, ALTER and DROP, be those their own or another connection's. */
@HangGuard
class DefinitionsInTransactionsTest extends StatementFixture {
    @BeforeEach
    void createTable() {
        run("""
                CREATE TABLE t (id INT PRIMARY KEY, city TEXT, n BIGINT, u INT UNIQUE);
                CREATE INDEX by_city ON t (city, n);
                INSERT INTO t SELECT range, 'c' || range % 100, -range, range FROM range(1000)""");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"CREATE TABLE other (id INT)", "ALTER TABLE t ADD filled INT DEFAULT 4", "DROP INDEX by_city"})
    void readsBeforeADefinitionStillConflict(String definition) {
        run("BEGIN");
        assertThat(text("SELECT n FROM t WHERE id = 1")).isEqualTo("[-1]");
        Sql.execute(db, "UPDATE t SET n = 7 WHERE id = 1");
        run(definition + "; UPDATE t SET n = 0 WHERE id = 2");
        assertFails("40001", "the key id = 1", connection::commit);

        run("BEGIN");
        assertThat(text("SELECT n FROM t WHERE id = 1")).isEqualTo("[7]");
        run("ALTER TABLE t ADD later INT DEFAULT 5; UPDATE t SET n = 0 WHERE id = 2");
        Sql.execute(db, "UPDATE t SET n = 8 WHERE id = 1");
        assertFails("40001", "the key id = 1", connection::commit);
    }

    @Test
    void ownDefinitionsAreNoConflict() {
        run("CREATE TABLE old AS SELECT 1 AS n; BEGIN");
        assertThat(text("SELECT count(*) FROM t, old WHERE city = 'c7'")).isEqualTo("[10]");
        run("DROP TABLE old; DROP INDEX by_city; ALTER TABLE t ADD filled INT DEFAULT 4");
        run("UPDATE t SET filled = 5 WHERE id = 1; COMMIT");

        assertThat(text("SELECT filled FROM t WHERE id < 2")).isEqualTo("[4] [5]");
    }

    @Test
    void rowsOfATransactionCannotMissTheDefaultOfANewColumn() {
        run("BEGIN; INSERT INTO t (id) VALUES (-1)");
        Sql.execute(db, "ALTER TABLE t ADD plain INT");
        connection.commit();
        run("BEGIN; INSERT INTO t (id) VALUES (-2)");
        Sql.execute(db, "ALTER TABLE t ADD filled INT DEFAULT 4");

        assertFails("40001", "gained the column 'filled'", connection::commit);
        run("INSERT INTO t (id) VALUES (-2)");
        assertThat(text("SELECT id, filled FROM t WHERE id < 0")).isEqualTo("[-2, 4] [-1, 4]");
    }

    @Test
    void indexThatIsCreatedDuringATransactionGetsItsRows() {
        run("BEGIN; INSERT INTO t (id, n) VALUES (-1, -1)");
        Sql.execute(db, "CREATE UNIQUE INDEX by_n ON t (n)");

        assertFails("23505", "by_n", connection::commit);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ADD filled INT DEFAULT 4", "ADD plain INT", "RENAME u TO v"})
    void writeBesideAnOwnAlterationIsNeverLost(String alteration) {
        run("BEGIN");
        long read = (Long) rows("SELECT n FROM t WHERE id = 1").getFirst().get(0);
        // Holding the change back makes the other write come after the statement has begun.
        Task[] altering = new Task[1];
        Queries.databaseOf(db).exclusively(() -> {
            AtomicReference<Thread> thread = new AtomicReference<>();
            altering[0] = Task.start(() -> {
                thread.set(Thread.currentThread());
                run("ALTER TABLE t " + alteration);
            });
            Task.waitUntil(() -> thread.get() != null && thread.get().getState() == Thread.State.WAITING);
            Sql.execute(db, "UPDATE t SET n = n + 10 WHERE id = 1");
        });
        altering[0].join();
        run("UPDATE t SET n = ? WHERE id = 2", read);

        assertFails("40001", "the key id = 1", connection::commit);
    }

    @Test
    void rangeOfAnIndexStillCountsOnceTheTransactionHasDroppedThat() {
        run("BEGIN");
        assertThat(rows("SELECT id FROM t WHERE city = 'new'")).isEmpty();
        run("DROP INDEX by_city; INSERT INTO t (id, city) VALUES (-1, 'new')");
        Sql.execute(db, "INSERT INTO t (id, city) VALUES (-2, 'new')");

        assertFails("40001", "a range of table 't'", connection::commit);
    }

    @ParameterizedTest
    @ValueSource(strings = {"DROP INDEX by_city", "DROP TABLE t"})
    void anothersDropStillCountsAfterAnOwnDefinition(String drop) {
        run("BEGIN");
        assertThat(rows("SELECT id FROM t WHERE city = 'new'")).isEmpty();
        Sql.execute(db, drop);
        run("CREATE TABLE log (n INT); INSERT INTO log VALUES (1)");

        assertFails("40001", "has been dropped", connection::commit);
    }

    @ParameterizedTest
    @ValueSource(strings = {"INSERT INTO t (id) VALUES (-1)", "TRUNCATE t", "INSERT INTO log SELECT count(*) FROM t"})
    void droppingATableThatATransactionUsedIsAConflict(String statement) {
        run("CREATE TABLE log (n INT); BEGIN; " + statement);
        Sql.execute(db, "DROP TABLE t");

        assertFails("40001", "has been dropped", connection::commit);
        assertThat(rows("SELECT * FROM log")).isEmpty();
    }

    @Test
    void olderTransactionDoesNotSeeAColumnWhoseValuesItLacks() {
        run("BEGIN");
        assertThat(text("SELECT * FROM t WHERE id = 1")).isEqualTo("[1, c1, -1, 1]");
        try (Transaction java = db.begin()) {
            Sql.execute(db, "ALTER TABLE t ADD filled INT DEFAULT 4");
            Sql.execute(db, "ALTER TABLE t ALTER filled DROP DEFAULT");
            assertThat(java.of(db.table("t")).get(1)).isEqualTo(Row.of(1, "c1", -1L, 1));
        }

        for (String condition : List.of("id = 1", "u = 1", "n = -1")) {
            assertThat(text("SELECT * FROM t WHERE " + condition)).isEqualTo("[1, c1, -1, 1]");
            assertFails("SELECT filled FROM t WHERE " + condition, "42000", "filled");
        }
        assertFails("UPDATE t SET n = filled WHERE id = 1", "40001", "gained the column 'filled'");
        run("COMMIT");
        assertThat(text("SELECT filled FROM t WHERE id = 1")).isEqualTo("[4]");
    }

    @Test
    void changeFeedShowsTheValuesOfAFilledColumn() {
        db.retainChanges(Duration.ofDays(1));
        Map<Object, Row> copy = new HashMap<>();
        try (ChangeFeed feed = db.changes(db.position())) {
            run("ALTER TABLE t ADD filled INT DEFAULT 4");
            for (Commit commit; (commit = feed.poll(Duration.ZERO)) != null; ) {
                commit.changes().stream()
                        .filter(change -> change.kind().equals(Change.Kind.PUT))
                        .forEach(change -> copy.put(change.rowKey(), change.row()));
            }
        }
        assertThat(new HashSet<>(copy.values()))
                .isEqualTo(new HashSet<>(rows("SELECT * FROM t")))
                .hasSize(1000);
    }
}
