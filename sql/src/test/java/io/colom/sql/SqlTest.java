package io.colom.sql;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.colom.Snapshot;
import io.colom.table.Encoding;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.store.Results;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How SQL may be written. What it computes is compared with DuckDB elsewhere. */
class SqlTest extends SqlFixture {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            select A, "pm2.5", T.TIME from T where S = 'it''s';;     => [[1, 1.5, 2020-01-31T10:07:00Z]]
            SELECT u.*, u.a x FROM "t" u WHERE a = 3                 => [[3, 10, null, null, null, null, 3]]
            SELECT /* a /* b */ c */ a FROM t LIMIT 1; -- done       => [[1]]
            SELECT '--', '/*', '?', 'a\\' FROM t LIMIT 1              => [[--, /*, ?, a\\]]
            SELECT a FROM t OFFSET 1 LIMIT 1                         => [[2]]
            SELECT a FROM t WHERE s LIKE '%!%' ESCAPE '!'            => [[2]]
            SELECT count(DISTINCT(b)), max((a)) FROM t               => [[3, 3]]
            SELECT a FROM t GROUP BY (a) ORDER BY (1) DESC LIMIT 1   => [[3]]
            SELECT CAST(a > 1 AS INT), a::double precision FROM t    => [[0, 1.0], [1, 2.0], [1, 3.0]]
            SELECT max(time) + INTERVAL '1 year 1d -2h' FROM t       => [[2021-03-01T21:59:59Z]]
            SELECT min(time_bucket('5 min', time)) FROM t            => [[2020-01-31T10:05:00Z]]
            SELECT min(date_trunc('Hours', time)) FROM t             => [[2020-01-31T10:00:00Z]]
            SELECT min(extract('year' FROM time)) FROM t             => [[2020]]
            SELECT approx(t."pm2.5", 0) FROM t                       => [[1.5], [2.5], [null]]
            """)
    void spellings(String sql, String answer) {
        assertThat(rows(sql)).hasToString(answer);
    }

    @Test
    void blankLinesAndOtherSpacesEndNothing() {
        assertThat(rows("\ufeffSELECT b\n/\na\ngo\n\n\n\nFROM\u00a0t\r\n\r\n\r\n\tWHERE a = 2"))
                .containsExactly(Row.of(10.0));
    }

    @Test
    void literalsHaveDuckDbsTypes() {
        assertThat(rows("SELECT 2147483647, 2147483648, -2147483648, 9223372036854775808, 0.060, .5, 1e3, -0e0 FROM t"))
                .contains(Row.of(
                        Integer.MAX_VALUE,
                        1L << 31,
                        Integer.MIN_VALUE,
                        new BigDecimal("9223372036854775808"),
                        new BigDecimal("0.060"),
                        new BigDecimal("0.5"),
                        1000.0,
                        -0.0));
    }

    @Test
    void aColumnOfTheResultIsNamedByItsAliasItsColumnOrItsText() {
        assertThat(names("SELECT A, t.time, (b), a AS \"x \"\"y\"\"\", a z, Abs( a/* c */+1) FROM t"))
                .containsExactly("a", "Time", "b", "x \"y\"", "z", "Abs( a +1)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "date time timestamp value year No day interval key index count first last nulls cast extract escape",
                "Is end desc asc limit offset group order by top left on join table user current_date level",
                "filter over window values at go \u6e29\u5ea6 \u00c9t\u00e9 _row int double precision explain approx"
            })
    void keywordsAreNames(String words) {
        for (String word : words.split(" ")) {
            db.table(word, Schema.builder().key(word, Type.INT).build()).put(Row.of(7));
            String sql = "SELECT #, #.# + 1 AS #, max(#), CASE WHEN # = 7 THEN # END FROM # WHERE # IN (#) AND 1 < #"
                    + " GROUP BY # HAVING # > 1 ORDER BY # DESC, # LIMIT 1";
            assertThat(rows(sql.replace("#", word))).as(word).containsExactly(Row.of(7, 8, 7, 7));
        }
    }

    @Test
    void parametersAreValuesWhereverTheyStand() {
        assertThat(rows("SELECT a FROM t WHERE s = ?", "x' OR 'a' = 'a")).isEmpty();
        assertThat(rows("SELECT coalesce(?, a) FROM t LIMIT ? OFFSET ?", null, 1, 2L))
                .containsExactly(Row.of(3));
        assertThat(rows(
                        "SELECT time + ?, time_bucket(?, time), date_trunc(?, time) - INTERVAL ? DAY, round(price, ?)"
                                + " FROM t WHERE a = ?",
                        Period.ofMonths(1),
                        Duration.ofHours(4),
                        "month",
                        2,
                        1,
                        1))
                .hasToString("[[2020-02-29T10:07:00Z, 2020-01-31T08:00:00Z, 2019-12-30T00:00:00Z, 1.3]]");
    }

    @Test
    void nowIsOneMoment() {
        Instant before = Instant.now().truncatedTo(ChronoUnit.MICROS);
        List<Row> rows = rows("SELECT DISTINCT now(), now() - INTERVAL 1 HOUR FROM t WHERE time < now()");

        Instant now = (Instant) rows.getFirst().get(0);
        assertThat(now).isBetween(before, Instant.now());
        assertThat(rows).containsExactly(Row.of(now, now.minusSeconds(3600)));
    }

    @Test
    void longListsAndChainsWork() {
        String marks = String.join(", ", Collections.nCopies(20_000, "?"));
        Object[] values = IntStream.range(3, 20_003).boxed().toArray();
        assertThat(rows("SELECT a FROM t WHERE a IN (" + marks + ")", values)).containsExactly(Row.of(3));

        String chain = IntStream.range(3, 5000).mapToObj(i -> "a = " + i).collect(joining(" OR "));
        assertThat(rows("SELECT a FROM t WHERE " + chain)).containsExactly(Row.of(3));
        assertThat(rows("SELECT " + "abs(".repeat(100) + "a" + ")".repeat(100) + " FROM t LIMIT 1"))
                .containsExactly(Row.of(1));
    }

    @Test
    void aSnapshotKeepsItsRowsAndItsSchema() {
        Snapshot snapshot = db.snapshot();
        table.delete(1);
        table.renameColumn("b", "c");

        assertThat(Results.of(Sql.query(db, snapshot, "SELECT b FROM t WHERE a < ?", 2)))
                .containsExactly(Row.of(30L));
        assertThat(rows("SELECT c FROM t WHERE a < 3")).containsExactly(Row.of(20L));
        snapshot.close();
        assertThatIllegalStateException().isThrownBy(() -> Sql.query(db, snapshot, "SELECT a FROM t"));
    }

    @Test
    void aSnapshotReadsTheTablesOfThePresentAndItsResultsOutliveIt() {
        Snapshot snapshot = db.snapshot();
        db.table("later", table.schema()).put(table.get(1));
        assertThat(Results.of(Sql.query(db, snapshot, "SELECT a FROM later"))).isEmpty();

        Result begun = Sql.query(db, snapshot, "SELECT max(a) FROM t");
        db.dropTable("t");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Sql.query(db, snapshot, "SELECT a FROM t"))
                .withMessageContaining("no table 't'");
        snapshot.close();
        assertThat(Results.of(begun)).containsExactly(Row.of(3));
    }

    @Test
    void explainAnalyzeCountsSections() {
        try (RowLoad load = db.load(
                "big", Schema.builder().key("k", Type.INT).column("v", Type.INT).build())) {
            IntStream.range(0, 50_000).forEach(i -> load.put(Row.of(i, i / 7)));
            load.commit();
        }
        List<Row> rows = rows("explain analyze SELECT k FROM big WHERE v = ?", 4000);

        assertThat(rows).hasSize(1);
        assertThat(rows.getFirst().get("rows")).isEqualTo(7L);
        assertThat((Long) rows.getFirst().get("sections_skipped")).isGreaterThan(1);
        assertThat(rows.getFirst().get("sections_decoded")).isEqualTo(1L);
        assertThat((String) rows.getFirst().get("plan")).isNotBlank();
    }

    @Test
    void groupsOfDecimalDoublesAreSummedAsIntegers() {
        Schema schema = Schema.builder()
                .key("k", Type.INT)
                .column("x", Type.DOUBLE)
                .pin("x", Encoding.BUFF)
                .build();
        long[] tenths = new long[9];
        try (RowLoad load = db.load("u", schema)) {
            for (int k = 0; k < 4000; k++) {
                load.put(Row.of(k, (k * 7 % 900 - 300) / 10.0));
                tenths[k % 9] += k % 5 > 0 ? k * 7 % 900 - 300 : 0;
            }
            load.commit();
        }
        db.compact();

        // Adding the doubles themselves would be off in the last digits.
        assertThat(rows("SELECT sum(x) FROM u WHERE k % 5 > 0 GROUP BY k % 9 ORDER BY k % 9"))
                .isEqualTo(Arrays.stream(tenths)
                        .mapToObj(sum -> Row.of(sum / 10.0))
                        .toList());
    }
}
