package io.colom.tests.oracle;

import io.colom.Colom;
import io.colom.sql.Sql;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.store.StoreFixture;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries that chance would not write give DuckDB's answers too. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FixedQueriesTest {
    private static final Type MONEY = Type.decimal(15, 2);

    private final StoreFixture store = new StoreFixture();
    private final Colom db = store.open();
    private final Referee referee = new Referee();

    FixedQueriesTest() throws SQLException {
        db.table(
                "t",
                Schema.builder()
                        .key("a", Type.INT)
                        .column("b", Type.INT)
                        .column("l_quantity", MONEY)
                        .column("l_extendedprice", MONEY)
                        .column("l_discount", MONEY)
                        .column("l_tax", MONEY)
                        .column("l_returnflag", Type.STRING)
                        .column("l_linestatus", Type.STRING)
                        .column("l_shipdate", Type.DATE)
                        .build());
        Dice dice = new Dice(1);
        Mirror mirror = new Mirror(db, List.of());
        mirror.load(IntStream.range(0, 9000)
                .mapToObj(i -> List.<Object>of(
                        i,
                        dice.nextInt(5),
                        BigDecimal.valueOf(dice.nextInt(1, 51) * 100, 2),
                        BigDecimal.valueOf(dice.nextInt(90_000, 10_000_000), 2),
                        BigDecimal.valueOf(dice.nextInt(11), 2),
                        BigDecimal.valueOf(dice.nextInt(9), 2),
                        dice.word("A|N|R"),
                        dice.word("F|O"),
                        LocalDate.of(1992, 1, 2).plusDays(dice.nextInt(2526))))
                .toList());
        referee.duck().load(mirror.contents());
    }

    @AfterAll
    void close() throws SQLException {
        try (store) {
            referee.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
                select l_returnflag, l_linestatus, sum(l_quantity) as sum_qty, sum(l_extendedprice) as sum_base_price,
                    sum(l_extendedprice * (1 - l_discount)) as sum_disc_price,
                    sum(l_extendedprice * (1 - l_discount) * (1 + l_tax)) as sum_charge,
                    avg(l_quantity) as avg_qty, avg(l_extendedprice) as avg_price, avg(l_discount) as avg_disc,
                    count(*) as count_order
                from t
                where l_shipdate <= date '1998-12-01' - interval '90' day
                group by l_returnflag, l_linestatus
                order by l_returnflag, l_linestatus;
                """, """
                select sum(l_extendedprice * l_discount) as revenue
                from t
                where l_shipdate >= date '1994-01-01' and l_shipdate < date '1994-01-01' + interval '1' year
                    and l_discount between 0.06 - 0.01 and 0.06 + 0.01 and l_quantity < 24;
                """})
    void tpchQueriesRunAsUsuallyWritten(String sql) {
        check(sql);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT a AS b, b AS a FROM t ORDER BY a, b LIMIT 9",
                "SELECT a AS b, b AS a FROM t ORDER BY (a), b LIMIT 9",
                "SELECT -a AS a FROM t ORDER BY a + 0 LIMIT 9",
                "SELECT -a AS a FROM t ORDER BY t.a LIMIT 9",
                "SELECT a AS z, -a AS z FROM t ORDER BY z LIMIT 9",
                "SELECT a + 1 AS z, z * 2 FROM t WHERE z > 8990 ORDER BY -Z",
                "SELECT -a AS a, a + 1 FROM t WHERE a > 8990 ORDER BY 2",
                "SELECT b * 0 AS b, count(*) FROM t GROUP BY b ORDER BY 2",
                "SELECT b + 10 AS b FROM t GROUP BY b HAVING b < 3 ORDER BY 1",
                "SELECT b + 10 AS b FROM t GROUP BY 1 HAVING b < 13 ORDER BY 1",
                "SELECT b + 10 AS b FROM t GROUP BY b + 10 HAVING b + 10 < 13 ORDER BY 1",
                "SELECT b, -min(a) AS a FROM t GROUP BY b HAVING a < -1 AND min(a) > 1 ORDER BY 1",
                "SELECT *, a FROM t ORDER BY 2, 10 DESC LIMIT 9"
            })
    void aliasesMeanWhatTheyDoInDuckDb(String sql) {
        check(sql);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT avg(0.1), avg(4.65), avg(a * 1e0), max(5e-324::VARCHAR) FROM t WHERE a < 3",
                "SELECT count(*) FROM t WHERE l_shipdate IN ('1994-01-01 01:00:00', TIMESTAMP '1994-01-02 00:00:00')",
                "SELECT count(*) FROM t WHERE l_shipdate BETWEEN '1994-01-01 01:00:00' AND TIMESTAMP '1995-01-01'",
                "SELECT count(*) FROM t WHERE b BETWEEN '0.4' AND 2.5"
            })
    void numbersAndStringsAreRoundedNoMoreThanInDuckDb(String sql) {
        check(sql);
    }

    private void check(String sql) {
        referee.check(Question.plain(sql), (text, parameters) -> Sql.query(db, text, parameters));
    }
}
