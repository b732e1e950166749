package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.colom.testkit.HangGuard;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A query within each limit on its size runs, and one beyond it is refused. */
@HangGuard
class QueryLimitsTest extends SqlFixture {
    private record Limit(int allowed, int refused, String message, IntFunction<String> query) {
        @Override
        public String toString() {
            return query.apply(2);
        }
    }

    /** Repeats a text, with its number for each #. */
    private static String times(int count, String text) {
        return IntStream.range(0, count)
                .mapToObj(i -> text.replace("#", "" + i))
                .collect(Collectors.joining());
    }

    static Stream<Limit> limits() {
        String joins = "at most 100 joins and set operations";
        String operators = "at most 150 tables, subqueries";
        return Stream.of(
                new Limit(100, 101, joins, n -> "SELECT t.b FROM t" + times(n, " JOIN t u# ON u#.a = t.a")),
                new Limit(100, 101, joins, n -> "SELECT a FROM t" + times(n, " FULL JOIN t u# USING (a)")),
                new Limit(100, 101, joins, n -> "SELECT t.b FROM t" + times(n, " ASOF JOIN t u# ON u#.a <= t.a")),
                new Limit(74, 101, joins, n -> "SELECT a FROM t" + times(n, " INTERSECT SELECT a FROM t")),
                new Limit(
                        49,
                        50,
                        operators,
                        n -> "SELECT a" + times(n, ", (SELECT # FROM t u WHERE u.a = t.a)") + " FROM t"),
                new Limit(74, 75, operators, n -> "SELECT a" + times(n, ", (SELECT t.a + #)") + " FROM t"),
                new Limit(
                        149, 150, operators, n -> "SELECT a" + times(n, ", rank() OVER (ORDER BY a + #)") + " FROM t"),
                new Limit(
                        1000, 4096, "at most 4,096", n -> "SELECT 1" + times(n, ", count(DISTINCT a + #)") + " FROM t"),
                new Limit(
                        49,
                        50,
                        operators,
                        n -> "SELECT 1" + times(n, ", median(a) OVER (ROWS # PRECEDING)") + " FROM t"),
                new Limit(
                        149,
                        150,
                        operators,
                        n -> IntStream.range(0, n)
                                .mapToObj(i ->
                                        "w" + (i + 1) + " AS (SELECT DISTINCT a FROM " + (i == 0 ? "t" : "w" + i) + ")")
                                .collect(Collectors.joining(", ", "WITH ", " SELECT a FROM w" + n))),
                new Limit(
                        99,
                        101,
                        "nested more than 100 deep",
                        n -> times(n, "SELECT 1 WHERE 1 IN (") + "SELECT 1" + times(n, ")")),
                new Limit(
                        30,
                        101,
                        "nested more than 100 deep",
                        n -> times(n, "SELECT a FROM t u# WHERE u0.a <= u#.a AND EXISTS (") + "SELECT 1"
                                + times(n, ")")),
                new Limit(
                        5,
                        50,
                        "nested",
                        n -> times(n, "SELECT a" + " + 1".repeat(190) + " AS a FROM (") + "SELECT a FROM t"
                                + times(n, ")")),
                new Limit(
                        8,
                        9,
                        "at most 256 grouping sets",
                        n -> "SELECT 1 FROM t GROUP BY CUBE ("
                                + times(n, ", a + #").substring(1) + ")"),
                new Limit(
                        1,
                        9,
                        "more than 10000 operators",
                        n -> "SELECT 1 FROM t u, (" + times(n, "SELECT a FROM (") + "SELECT u.a"
                                + times(n, ") GROUP BY CUBE (a, a + 1, a + 2, a + 3)") + ")"),
                new Limit(
                        99,
                        100,
                        "at most 100 values",
                        n -> "SELECT (a" + times(n, ", b") + ") < (b" + times(n, ", #") + ") FROM t"));
    }

    @ParameterizedTest
    @MethodSource("limits")
    void holds(Limit limit) {
        assertThat(rows(limit.query.apply(limit.allowed))).isNotEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rows(limit.query.apply(limit.refused)))
                .withMessageContaining(limit.message);
    }
}
