package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A query with words dropped, added or swapped either runs or is refused in one line. */
@HangGuard
class MangledQueryTest extends SqlFixture {
    /** Between them, these use every part of the grammar. None of their parts can make a query that never ends. */
    private static final List<String> QUERIES = List.of("""
            SELECT DISTINCT t . a AS x , count ( * ) , CAST ( - b AS DECIMAL ( 9 , 2 ) ) ,
            CASE WHEN s NOT LIKE 'a' ESCAPE '!' THEN 1 ELSE extract ( year FROM time ) END FROM t
            WHERE NOT a IN ( 1 , 2 ) OR b :: INT BETWEEN 1 AND 20 AND time - INTERVAL 1 DAY IS NOT NULL
            GROUP BY 1 , b , s , time HAVING max ( DATE '2020-01-01' ) < time
            ORDER BY x DESC NULLS FIRST LIMIT 2 OFFSET 0 ;""", """
            SELECT u . * EXCLUDE ( b ) REPLACE ( 1 AS s ) , n FROM t LEFT JOIN t u USING ( a ) FULL OUTER JOIN
            ( VALUES ( 1 , NULL ) , ( 2 , 'b' ) ) v ( n , m ) ON n = t . a ASOF JOIN t w ON w . b <= t . b
            ANTI JOIN range ( 2 , 3 ) r ( z ) ON z = n , LATERAL ( SELECT u . a AS y ) l CROSS JOIN
            ( t p NATURAL JOIN t q ) WHERE ( n , y ) >= ( 1 , 1 ) FETCH FIRST 2 ROWS ONLY""", """
            WITH w ( n , m ) AS ( SELECT a , s FROM t WHERE b > 1 ) SELECT ( SELECT max ( n ) FROM w WHERE n < a ) , s
            FROM t WHERE EXISTS ( SELECT 1 FROM w WHERE m = s LIMIT 1 ) OR a NOT IN ( SELECT n FROM w ) AND b > ALL
            ( SELECT count ( * ) FROM w GROUP BY m HAVING min ( n ) = a ) UNION ALL
            ( SELECT * FROM w ORDER BY 1 LIMIT 2 ) EXCEPT SELECT 1 , NULL
            INTERSECT ALL VALUES ( 2 , 'b' ) ORDER BY ALL""", """
            SELECT DISTINCT ON ( a ) a , grouping ( s ) , rank ( ) OVER w , lag ( s , 1 IGNORE NULLS ) OVER
            ( w ROWS BETWEEN 1 PRECEDING AND CURRENT ROW ) , median ( sum ( price ) ) FILTER ( WHERE a > 1 ) OVER
            ( PARTITION BY s ORDER BY time RANGE INTERVAL 1 DAY PRECEDING ) ,
            string_agg ( DISTINCT s , '' ORDER BY s ) ,
            percentile_cont ( 0.5 ) WITHIN GROUP ( ORDER BY b ) FROM t GROUP BY ROLLUP ( a , s ) , GROUPING SETS
            ( ( ) , ( time , b ) ) WINDOW w AS ( ORDER BY a DESC ) QUALIFY count ( * ) OVER ( ) > 0""", """
            EXPLAIN SELECT a % 2 // 1 & 3 << 1 , a ^ 2 ,
            s || 'x' ILIKE 'a' ESCAPE '!' , '{}' ->> 'a' , s ~ 'a' IS NOT TRUE ,
            trim ( BOTH 'a' FROM s ) , substring ( s FROM 1 FOR 2 ) , position ( 'a' IN s ) , TRY_CAST ( s AS DATE ) ,
            time AT TIME ZONE 'UTC' , a IS DISTINCT FROM b , s SIMILAR TO 'a' FROM t GROUP BY ALL""", """
            WITH RECURSIVE r ( n ) AS ( SELECT TRUE UNION SELECT NOT n FROM r JOIN t ON a IN ( SELECT 1 ) )
            SELECT * FROM r""");

    private static final List<String> VALUES = List.of("""
            NULL, a, b, s, price, time, "pm2.5", TRUE, 0, -1, 2, 0.5, -9223372036854775808, 9223372036854775807, 1e300,
            'nan'::DOUBLE, 99999999999999999999999.5, '', 'day', '%Y', '%', 'UTC', 'a'::BLOB, time::DATE,
            time::TIMESTAMP_NS, time - time, now(), DATE '9999-12-31' + 2000000000, INTERVAL 1 MONTH, INTERVAL 2 HOUR,
            NULL::DATE""".split(",\\s"));

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void mangledWords(long seed) {
        Random random = new Random(seed);
        for (String query : QUERIES) {
            assertThat(rows(query)).isNotEmpty();
            List<String> words = List.of(query.split("\\s+"));
            for (int i = 0; i < 1000; i++) {
                List<String> mangled = new ArrayList<>(words);
                for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                    int at = random.nextInt(mangled.size());
                    mangled.subList(at, Math.min(mangled.size(), at + random.nextInt(3)))
                            .clear();
                    int from = random.nextInt(words.size() - 2);
                    mangled.addAll(at, words.subList(from, from + random.nextInt(3)));
                }
                check(seed, String.join(" ", mangled));
            }
        }
    }

    /** Most mangled queries end in the parser. These keep their grammar, and so try the binder and the operators. */
    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void swappedValues(long seed) {
        Random random = new Random(seed);
        for (String query : QUERIES.subList(0, QUERIES.size() - 1)) {
            for (int i = 0; i < 200; i++) {
                check(
                        seed,
                        Pattern.compile("(?<!range \\( 2 , |range \\( |\\. )\\b([abnmsz12]|time|price)\\b(?!')")
                                .matcher(query.replace("EXPLAIN", ""))
                                .replaceAll(value -> random.nextInt(12) == 0 ? pick(VALUES, random) : value.group()));
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void functionsOfAnyValues(long seed) throws IOException {
        Random random = new Random(seed);
        String manual = Files.readString(Path.of("../docs/queries.md"));
        List<String> functions = Pattern.compile("`(\\w+)[`(]")
                .matcher(manual.substring(manual.indexOf("## Functions"), manual.indexOf("## Results")))
                .results()
                .map(match -> match.group(1))
                .distinct()
                .toList();
        assertThat(functions).hasSizeGreaterThan(150);
        for (String function : functions) {
            for (int i = 0; i < 40; i++) {
                String arguments = Stream.generate(() -> pick(VALUES, random))
                        .limit(List.of(0, 1, 1, 1, 2, 2, 2, 3, 3, 4).get(random.nextInt(10)))
                        .collect(Collectors.joining(", "));
                String over = pick(List.of("", "", " OVER (ORDER BY a)"), random);
                check(seed, "SELECT " + function + "(" + arguments + ")" + over + " FROM t");
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void operatorsOfAnyValues(long seed) {
        Random random = new Random(seed);
        List<String> forms = List.of(
                "SELECT (%s) + (%s), 1 FROM t",
                "SELECT (%s) - (%s) FROM t GROUP BY ALL",
                "SELECT (%s) * (%s) FROM t ORDER BY 1",
                "SELECT (%s) / (%s) FROM t",
                "SELECT %s FROM t UNION SELECT %s FROM t",
                "SELECT %s <= ANY (SELECT %s FROM t) FROM t",
                "SELECT %s IN (SELECT %s FROM t) FROM t",
                "SELECT (SELECT %s FROM t LIMIT 1) = (%s) FROM t",
                "SELECT (%s, 1) < (%s, a) FROM t",
                "SELECT * FROM (SELECT %s AS x FROM t) FULL JOIN (SELECT %s AS x FROM t) USING (x)",
                "SELECT * FROM (SELECT %s AS x FROM t) ASOF JOIN (SELECT %s AS x FROM t) USING (x)",
                "SELECT count(*) OVER (ORDER BY %s RANGE (%s) PRECEDING) FROM t",
                "SELECT max(%s) OVER (ORDER BY a ROWS BETWEEN CURRENT ROW AND (%s) FOLLOWING) FROM t",
                "SELECT x FROM t, range(%s, %s, INTERVAL 1000 YEAR) r(x) LIMIT 1");
        for (int i = 0; i < 3000; i++) {
            check(seed, pick(forms, random).formatted(pick(VALUES, random), pick(VALUES, random)));
        }
    }

    private static String pick(List<String> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void check(long seed, String sql) {
        Throwable failure = catchThrowable(() -> rows(sql));
        if (failure != null
                && (failure.getClass() != IllegalArgumentException.class
                        || failure.getMessage().contains("\n"))) {
            throw Seeds.failure(seed, sql, failure);
        }
    }
}
