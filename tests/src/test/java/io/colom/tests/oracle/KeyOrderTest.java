package io.colom.tests.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import java.sql.SQLException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Joins and groups that follow the order of large tables' keys give DuckDB's answers. */
@HangGuard
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class KeyOrderTest {
    @AutoClose
    private final LiveTables tables = new LiveTables(Seeds.all().findFirst().orElseThrow(), 320_000);

    KeyOrderTest() throws SQLException {}

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            merge join       | a JOIN b y ON a.k = y.g
            merge join       | b a JOIN b y ON a.g = y.g AND a.k = y.k AND a.j = y.j
            merge join       | b a JOIN b y ON a.g = y.g AND a.k < y.k
            merge .*outer    | a LEFT JOIN b y ON a.k = y.g AND a.j < y.j
            merge .*outer    | a RIGHT JOIN b y ON a.k = y.g AND a.p = y.p
            merge full       | a FULL JOIN b y ON a.k = y.g AND a.s < y.s
            full join        | a FULL JOIN b y ON a.i = y.k
            """)
    void joins(String method, String from) throws SQLException {
        check(method, "SELECT a.j, y.p, count(*), sum(a.k), sum(y.d), max(y.s) FROM " + from + " GROUP BY ALL");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            merge .*semi | EXISTS (SELECT 1 FROM b WHERE b.g = a.k AND b.j > a.j)
            merge .*anti | NOT EXISTS (SELECT 1 FROM b WHERE b.g = a.k AND b.j > a.j)
            merge mark   | p OR EXISTS (SELECT 1 FROM b WHERE b.g = a.k)
            mark join    | k NOT IN (SELECT g FROM b)
            """)
    void subqueries(String method, String condition) throws SQLException {
        check(method, "SELECT j, count(*), sum(k) FROM a WHERE " + condition + " GROUP BY j");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT g, count(*) AS n, min(s) AS s FROM b GROUP BY g
            SELECT g, sum(d) AS n, s FROM b WHERE j <> 1 GROUP BY s, g
            SELECT g, count(DISTINCT j) AS n, max(s) AS s FROM b WHERE g > 999 GROUP BY g
            SELECT k AS g, max(i) AS n, s FROM a GROUP BY k, s HAVING max(j) > 0
            """)
    void groups(String groups) throws SQLException {
        check("streaming group", "SELECT g % 7, count(*), sum(g % 1000 * n), max(s) FROM (" + groups + ") GROUP BY 1");
    }

    private void check(String method, String sql) throws SQLException {
        assertThat(tables.check(sql)).isPositive();
        assertThat((String) tables.analyze(sql, false, "plan")).containsPattern(method);
    }
}
