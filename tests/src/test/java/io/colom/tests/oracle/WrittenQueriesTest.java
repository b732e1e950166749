package io.colom.tests.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The queries in the files of {@code resources/oracle} give DuckDB's answers, whether or not they spill. */
@HangGuard
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class WrittenQueriesTest {
    private static final Pattern HOP =
            Pattern.compile("hop\\((\\w+|\\(.*?\\)), (\\w+), (INTERVAL \\d+ \\w+), (INTERVAL \\d+ \\w+)\\)");

    @AutoClose
    private final LiveTables tables = new LiveTables(Seeds.all().findFirst().orElseThrow(), 10_000);

    WrittenQueriesTest() throws SQLException {}

    /** Reads a file's queries. Each starts a line, and its further lines are indented. */
    static Stream<String> read(String name) {
        try (InputStream file = WrittenQueriesTest.class.getResourceAsStream("/oracle/" + name + ".sql")) {
            return Stream.of(new String(file.readAllBytes(), StandardCharsets.UTF_8).split("\n(?! )"))
                    .filter(query -> !query.isBlank() && !query.startsWith("--"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Stream<String> answered() {
        return Stream.of("joins", "subqueries", "sets", "groups", "windows", "functions")
                .flatMap(WrittenQueriesTest::read);
    }

    static Stream<String> hopping() {
        return read("hops");
    }

    static Stream<String> refused() {
        return read("refused");
    }

    @ParameterizedTest
    @MethodSource("answered")
    void answersAreDuckDbs(String sql) throws SQLException {
        tables.check(sql);
        assertThat(tables.explain(sql)).isNotEmpty();
    }

    /** DuckDB has no {@code hop}. It is asked for the steps that lie within a window's width before each time. */
    @ParameterizedTest
    @MethodSource("hopping")
    void hoppingWindowsAreThoseOfDuckDbsSeries(String sql) throws SQLException {
        String theirs = HOP.matcher(sql).replaceAll("""
                (SELECT *, window_start + $4 AS window_end FROM (SELECT *, unnest(generate_series(
                time_bucket($3, $2::TIMESTAMP - $4), $2::TIMESTAMP, $3)) AS window_start FROM $1)
                WHERE window_start + $4 > $2)""");
        assertThat(tables.check(sql, theirs)).isPositive();
    }

    @Test
    void hoppingWindowsAggregateEachPaneOnceAndSkipSections() {
        String sql = "SELECT window_start, avg(f) FROM hop(a, t, INTERVAL 1 DAY, INTERVAL 30 DAY) %s GROUP BY ALL";
        assertThat((String) tables.analyze(sql.formatted(""), false, "plan"))
                .containsPattern("(?s)group.*series.*group.*scan");
        for (String where : List.of("WHERE window_start > '2030-01-01'", "WHERE window_end <= '2020-01-01'")) {
            assertThat((Long) tables.analyze(sql.formatted(where), true, "sections_skipped"))
                    .isPositive();
            assertThat(tables.analyze(sql.formatted(where), true, "sections_decoded"))
                    .isEqualTo(0L);
        }
    }

    @ParameterizedTest
    @MethodSource("refused")
    void whatDuckDbRefusesIsRefused(String sql) {
        tables.checkRefused(sql);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            group  | SELECT k, s, count(*), max(s), sum(d) FROM a GROUP BY s, k
            join   | SELECT * FROM a FULL JOIN b ON a.i = b.k
            sort   | SELECT * FROM a ORDER BY s, k
            window | SELECT *, max(s) OVER (PARTITION BY j ORDER BY k ROWS 3000 PRECEDING) FROM a
            """)
    void operatorsSpillOnlyWhenShortOfMemory(String operator, String sql) throws SQLException {
        assertThat(tables.check(sql)).isGreaterThan(9000);
        assertThat((String) tables.analyze(sql, true, "plan")).containsPattern(operator + ".* spilled");
        assertThat((String) tables.analyze(sql, false, "plan")).doesNotContain("spilled");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (g, k) > (2240, 8961)                       | 2
            (g, k) <= (3, 13)                           | 2
            (g, k) >= (9, 37) AND g < 12               | 2
            (g, k) = (1000, 4001) OR (g, k) = (7, 28)   | 2
            (g, k) IN ((1, 4), (500, 2001), (9, 37))    | 3
            """)
    void rowComparisonsSeek(String condition, long mostRanges) throws SQLException {
        String sql = "SELECT * FROM b WHERE " + condition;
        assertThat(tables.check(sql)).isPositive();
        assertThat((Long) tables.analyze(sql, false, "key_ranges")).isBetween(1L, mostRanges);
    }
}
