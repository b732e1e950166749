package io.colom.tests.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.FormatPolicy;
import io.colom.sql.Sql;
import io.colom.sql.SqlConnection;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Journal;
import io.colom.testkit.Seeds;
import io.colom.testkit.store.Feeds;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random statements, alone and in transactions, change and refuse what DuckDB does, whether or not they spill; and a
 * replica keeps up. DuckDB has no transactions here, since a failed statement would end them, nor the plain indexes.
 */
@HangGuard
class RandomStatementsTest {
    private static final int STEPS = 250;

    private final Journal journal = new Journal();
    private long changed;
    private int refused;

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void outcomesAreDuckDbs(long seed) throws SQLException {
        for (long memtableBytes : List.of(StoreFixture.TINY_MEMTABLE_BYTES, 1L << 20)) {
            try (StoreFixture store = new StoreFixture();
                    StoreFixture replica = new StoreFixture();
                    Duck duck = new Duck()) {
                Colom db = store.open(options ->
                        options.memtableBytes(memtableBytes).formats(FormatPolicy.columnarFrom((int) (seed % 3))));
                db.retainChanges(Duration.ofDays(1));
                play(db, duck, new Dice(seed + memtableBytes));
                Feeds.catchUp(replica.open(), db);
                assertThat(Feeds.describe(replica.db())).isEqualTo(Feeds.describe(db));
                try (SqlConnection copy = Sql.connect(replica.db())) {
                    compare("SELECT * FROM sevens", copy, duck);
                }
            } catch (AssertionError | RuntimeException | SQLException e) {
                throw Seeds.failure(seed, journal.toString(), e);
            }
        }
        assertThat(changed).as("rows changed").isGreaterThan(STEPS);
        assertThat(refused).as("statements refused").isBetween(5, STEPS);
    }

    private void play(Colom db, Duck duck, Dice dice) throws SQLException {
        RandomStatement random = new RandomStatement(dice);
        try (SqlConnection connection = Sql.connect(db)) {
            for (String sql : List.of(
                    RandomStatement.KEYED,
                    RandomStatement.HEAP,
                    "CREATE VIEW sevens AS SELECT a, b FROM t WHERE n = 7")) {
                duck.execute(sql);
                execute(sql, connection);
            }
            for (int step = 0; step < STEPS; step++) {
                if (dice.chance(12)) {
                    beginOrEnd(connection, duck, dice);
                } else if (!connection.inTransaction() && dice.chance(10)) {
                    execute(random.indexChange(), connection);
                }
                write(random.write(), connection, duck);
                compare(
                        dice.chance(80) ? random.query() : dice.word("SELECT * FROM t|SELECT * FROM h"),
                        connection,
                        duck);
            }
            connection.commit();
            compare("SELECT * FROM t", connection, duck);
            compare("SELECT * FROM h", connection, duck);
        }
    }

    private void beginOrEnd(SqlConnection connection, Duck duck, Dice dice) throws SQLException {
        String sql = connection.inTransaction() ? dice.word("COMMIT|COMMIT|ROLLBACK") : "BEGIN";
        execute(sql, connection);
        for (String table : List.of("t", "h")) {
            if (sql.equals("BEGIN")) {
                duck.execute("CREATE OR REPLACE TABLE old_" + table + " AS FROM " + table);
            } else if (sql.equals("ROLLBACK")) {
                duck.execute("DELETE FROM " + table);
                duck.execute("INSERT INTO " + table + " FROM old_" + table);
            }
        }
    }

    private long execute(String sql, SqlConnection connection) {
        journal.add(() -> sql);
        return connection.prepare(sql).execute();
    }

    private void write(String sql, SqlConnection connection, Duck duck) throws SQLException {
        long expected;
        try {
            expected = duck.update(sql);
        } catch (SQLException e) {
            assertThat(e.getMessage()).matches("(?s).*(Constraint|Conversion) Error.*");
            assertThatThrownBy(() -> execute(sql, connection), "DuckDB says %s", e)
                    .isInstanceOfSatisfying(
                            IllegalArgumentException.class,
                            own -> assertThat(Sql.stateOf(own))
                                    .startsWith(e.getMessage().contains("Constraint") ? "23" : "22"));
            refused++;
            return;
        }
        assertThat(execute(sql, connection)).isEqualTo(expected);
        changed += expected;
    }

    private void compare(String sql, SqlConnection connection, Duck duck) throws SQLException {
        journal.add(() -> sql);
        assertThat(sorted(Results.of(connection.prepare(sql).query()).stream().map(Results::values)))
                .isEqualTo(sorted(duck.query(sql).stream()));
    }

    /** DuckDB's storage does not keep the sign of a zero. */
    private static List<String> sorted(Stream<List<Object>> rows) {
        return rows.map(row -> row.toString().replace("-0.0]", "0.0]")).sorted().toList();
    }
}
