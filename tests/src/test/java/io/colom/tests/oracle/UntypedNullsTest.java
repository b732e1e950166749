package io.colom.tests.oracle;

import io.colom.Colom;
import io.colom.sql.Sql;
import io.colom.table.Result;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.store.StoreFixture;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A null that has no type gives DuckDB's answer wherever it stands. In the forms here, each {@code ?} is tried as a
 * parameter and as the word NULL, and {@code $} stands for a column of each type in turn.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class UntypedNullsTest {
    private static final List<String> COLUMNS =
            List.of("id", "flag", "n", "x", "price", "s", "raw", "dt", "ts", "nanos");

    private final StoreFixture store = new StoreFixture();
    private final Colom db = store.open();
    private final Referee referee = new Referee();

    UntypedNullsTest() throws SQLException {
        db.table(
                "t",
                Schema.builder()
                        .key("id", Type.INT)
                        .column("flag", Type.BOOLEAN)
                        .column("n", Type.LONG)
                        .column("x", Type.DOUBLE)
                        .column("price", Type.decimal(15, 2))
                        .column("s", Type.STRING)
                        .column("raw", Type.BYTES)
                        .column("dt", Type.DATE)
                        .column("ts", Type.TIMESTAMP)
                        .column("nanos", Type.TIMESTAMP_NANOS)
                        .build());
        Mirror mirror = new Mirror(db, List.of());
        Instant time = Instant.parse("2026-01-31T12:00:00Z");
        BigDecimal price = new BigDecimal("1.50");
        mirror.put(List.of(1, true, 2L, 0.5, price, "a", new byte[1], LocalDate.EPOCH, time, time));
        mirror.put(Arrays.asList(2, null, null, null, null, null, null, null, null, null));
        referee.duck().load(mirror.contents());
    }

    @AfterAll
    void close() throws SQLException {
        try (store) {
            referee.close();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "? IS NULL OR $ BETWEEN ? AND ?",
                "$ NOT BETWEEN ? AND ?",
                "$ BETWEEN ? AND $",
                "$ NOT BETWEEN $ AND ?",
                "? BETWEEN $ AND $",
                "? BETWEEN ? AND ?",
                "$ IN (?)",
                "$ IN (?, ?)",
                "$ NOT IN (?, ?)",
                "$ IN (?, $)",
                "? IN ($, ?)",
                "? NOT IN (?, ?)",
                "coalesce($, $) IN (?, ?)",
                "$ = ? OR ? < $ OR ? <> ?",
                "$ = coalesce(?, $)",
                "$ = coalesce(?, ?)",
                "$ BETWEEN coalesce(?, ?) AND coalesce(?, $)",
                "$ IN (CASE WHEN id = 1 THEN ? END, $)",
                "CASE $ WHEN ? THEN TRUE ELSE FALSE END",
                "CASE ? WHEN $ THEN TRUE WHEN ? THEN TRUE END",
                "?",
                "NOT ?",
                "? AND flag",
                "? OR flag",
                "coalesce(?, ?)",
                "CASE WHEN flag THEN ? ELSE ? END",
                "? IS NOT NULL",
                "s LIKE ?",
                "? NOT LIKE 'a%'",
                "? LIKE ?",
                "s LIKE coalesce(?, ?)",
                "'a' = ?",
                "'a' IN (?, 'a')",
                "? IN ('a', 'b')",
                "'b' BETWEEN ? AND 'a'",
                "? BETWEEN 'a' AND 'b'",
                "s = lower(?)",
                "ts > ts - ?",
                "ts < ? + nanos",
                "dt > dt + ?",
                "n > n * ?"
            })
    void inConditions(String condition) {
        check(
                "SELECT id FROM t WHERE " + condition + " ORDER BY id",
                "SELECT id FROM t WHERE NOT (" + condition + ") ORDER BY id",
                "SELECT (" + condition + ") FROM t ORDER BY id");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "coalesce(?, ?, $)",
                "coalesce(coalesce(?, ?), $)",
                "CASE WHEN ? THEN ? WHEN id = 2 THEN ? ELSE $ END",
                "CASE WHEN id = 1 THEN $ WHEN id = 2 THEN ? END",
                "CASE WHEN id = 1 THEN $ ELSE CASE WHEN id = 2 THEN ? END END",
                "CASE WHEN id = 1 THEN 'a' WHEN id = 2 THEN ? END",
                "coalesce(?, 'a')",
                "? + ?",
                "-?",
                "n + ?",
                "? - x",
                "price * ?",
                "? / n",
                "coalesce(n + ?, 1)",
                "dt + ?",
                "dt - ?",
                "? - dt",
                "ts + ?",
                "ts - ?",
                "? + ts",
                "abs(?)",
                "round(?)",
                "round(?, 1)",
                "round(x, ?)",
                "round(price, ?)",
                "lower(?)",
                "lower(coalesce(?, ?))",
                "?::DATE",
                "?::BLOB",
                "CAST(coalesce(?, ?) AS TIMESTAMP)",
                "date_trunc(?, ts)",
                "time_bucket(?, ts)"
            })
    void inValues(String value) {
        check("SELECT " + value + " FROM t ORDER BY id");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT count(?), count(DISTINCT ?), sum(?), avg(?), min(?), max(?) FROM t",
                "SELECT arg_min($, ?), arg_max(?, $) FROM t",
                "SELECT count(*) FROM t GROUP BY $ HAVING $ BETWEEN ? AND ? OR min($) IN (?, ?)",
                "SELECT count(*) FROM t HAVING ?",
                "SELECT min($) = max(?) FROM t",
                "SELECT ? AS nothing, count(*) FROM t GROUP BY nothing",
                "SELECT ? AS nothing, min($) FROM t GROUP BY nothing HAVING min($) = nothing",
                "SELECT count(*) FROM t GROUP BY $ IN (?, ?)",
                "SELECT DISTINCT ? FROM t",
                "SELECT DISTINCT max(?) FROM t GROUP BY $ ORDER BY 1",
                "SELECT max(?) FROM t WHERE id > 5",
                "SELECT round(sum(x), ?) FROM t",
                "SELECT id FROM t ORDER BY $ BETWEEN ? AND ?, id",
                "SELECT id FROM t ORDER BY id LIMIT ? OFFSET ?"
            })
    void inClauses(String query) {
        check(query);
    }

    /** DuckDB cannot choose a type for these nulls, or has another spelling, so it is asked for the plain answer. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "? - INTERVAL 1 DAY",
                "ts + INTERVAL ? DAY",
                "extract(year FROM ?)",
                "date_trunc('day', ?)",
                "time_bucket(INTERVAL 1 DAY, ?)"
            })
    void inTimes(String value) {
        checkWithNullParameters("SELECT " + value + " FROM t", "SELECT NULL FROM t");
    }

    private void check(String... forms) {
        Stream.of(forms)
                .flatMap(form -> COLUMNS.stream().map(column -> form.replace("$", column)))
                .distinct()
                .forEach(sql -> {
                    String literal = sql.replace("?", "NULL");
                    referee.check(Question.plain(literal), this::query);
                    checkWithNullParameters(sql, literal);
                });
    }

    private void checkWithNullParameters(String ours, String theirs) {
        List<Object> nulls =
                Collections.nCopies(ours.length() - ours.replace("?", "").length(), null);
        referee.check(new Question(new Question.Text(ours, nulls, theirs), true, true, 0, List.of()), this::query);
    }

    private Result query(String sql, Object[] parameters) {
        return Sql.query(db, sql, parameters);
    }
}
