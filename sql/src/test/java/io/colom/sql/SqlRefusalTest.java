package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.colom.table.Expr;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What is not supported is refused by name, and what is malformed by place. */
@HangGuard
class SqlRefusalTest extends SqlFixture {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            SELECT a FROM t JOIN t u ON true                 => JOIN is not supported (line 1, column 17)
            SELECT a FROM t LEFT OUTER JOIN t u USING (a)    => JOIN is not
            SELECT a FROM t, t u                             => a join is not
            SELECT a FROM (SELECT a FROM t)                  => a subquery is not
            SELECT a FROM t WHERE a IN (SELECT 1)            => a subquery is not
            SELECT a FROM t WHERE EXISTS (SELECT 1)          => EXISTS is not
            SELECT a FROM t WHERE a = ANY (1)                => ANY is not
            WITH u AS (SELECT 1) SELECT * FROM u             => 'WITH' is not
            DELETE FROM t                                    => 'DELETE' is not
            EXPLAIN SELECT a FROM t                          => EXPLAIN without ANALYZE is not
            EXPLAIN ANALYZE DROP TABLE t                     => 'DROP' is not
            SELECT a FROM t UNION SELECT a FROM t            => UNION is not
            SELECT sum(a) OVER () FROM t                     => OVER is not
            SELECT sum(a) FILTER (WHERE a > 1) FROM t        => FILTER is not
            SELECT DISTINCT ON (a) a FROM t                  => DISTINCT ON is not
            SELECT TOP 5 a FROM t                            => TOP is not
            SELECT a FROM t QUALIFY a > 1                    => QUALIFY is not
            SELECT a FROM t TABLESAMPLE (10)                 => TABLESAMPLE is not
            SELECT a FROM t USING SAMPLE 10                  => USING is not
            SELECT /*+ FULL(t) */ a FROM t                   => a hint is not
            SELECT a INTO u FROM t                           => INTO is not
            SELECT a FROM t FOR UPDATE                       => FOR is not
            SELECT a FROM t FETCH FIRST 1 ROWS ONLY          => FETCH is not
            SELECT * EXCLUDE (a) FROM t                      => EXCLUDE is not
            SELECT * REPLACE (1 AS a) FROM t                 => REPLACE
            SELECT a FROM t; SELECT b FROM t                 => a second statement is not
            SELECT 1                                         => a SELECT without FROM is not
            SELECT a FROM main.t                             => a table name with a dot
            SELECT * FROM range(3)                           => a function in FROM is not
            SELECT * FROM 'file.csv'                         => 'file.csv'
            SELECT a FROM t u(a)                             => '(' is not supported here
            SELECT max(a ORDER BY b) FROM t                  => ORDER BY is not supported here
            SELECT max(a LIMIT 1) FROM t                     => 'LIMIT' is not supported here
            SELECT max(a IGNORE NULLS) FROM t                => IGNORE
            SELECT sum(DISTINCT a) FROM t                    => 'DISTINCT' is not supported here
            SELECT sum(*) FROM t                             => '*' is not supported here
            SELECT count(DISTINCT a, b) FROM t               => count with 2 arguments is not
            SELECT max(a, 2) FROM t                          => max with 2 arguments is not
            SELECT now(3) FROM t                             => now with 1 argument is not
            SELECT time_bucket('1 day', time, time) FROM t   => time_bucket with 3 arguments is not
            SELECT median(a) FROM t                          => the function 'median' is not
            SELECT s.lower() FROM t                          => '.' is not supported here
            SELECT a FROM t GROUP BY ALL                     => ALL is not
            SELECT a FROM t GROUP BY ROLLUP (a)              => ROLLUP is not
            SELECT a FROM t GROUP BY a WITH ROLLUP           => WITH is not
            SELECT a FROM t GROUP BY GROUPING SETS ((a))     => GROUPING is not
            SELECT a FROM t GROUP BY a DESC                  => DESC
            SELECT a FROM t GROUP BY ()                      => a list in brackets
            SELECT a FROM t WHERE (a, b) = (1, 2)            => a list in brackets
            SELECT a FROM t WHERE a IN ()                    => IN takes one or more
            SELECT a FROM t ORDER BY s COLLATE nocase        => COLLATE is not
            SELECT a FROM t LIMIT 1, 2                       => ',' is not supported here
            SELECT a FROM t LIMIT 10 PERCENT                 => 'PERCENT'
            SELECT a FROM t LIMIT -1                         => LIMIT must be
            SELECT a FROM t LIMIT 1.5                        => LIMIT must be
            SELECT a FROM t LIMIT 1 LIMIT 2                  => 'LIMIT'
            SELECT a FROM t OFFSET a                         => OFFSET must be
            SELECT a FROM t ORDER BY 2                       => a position from 1 to 1
            SELECT a FROM t ORDER BY 'a'                     => a position from 1 to 1
            SELECT a FROM t GROUP BY 0                       => a position from 1 to 1
            SELECT a // 2 FROM t                             => the sign '//' is not
            SELECT a % 2 FROM t                              => the sign '%' is not
            SELECT s || s FROM t                             => the sign '||' is not
            SELECT s[1] FROM t                               => the sign '[' is not
            SELECT `a` FROM t                                => the sign '`' is not
            SELECT a FROM t WHERE a = $1                     => the sign '$' is not
            SELECT a ISNULL FROM t                           => ISNULL is not
            SELECT a FROM t WHERE s ILIKE 'a'                => ILIKE is not
            SELECT a FROM t WHERE a IS DISTINCT FROM b       => DISTINCT FROM is not
            SELECT a FROM t WHERE (a > 1) IS TRUE            => 'TRUE' is not supported here
            SELECT a BETWEEN SYMMETRIC 2 AND 1 FROM t        => SYMMETRIC
            SELECT a BETWEEN 1 AND 2 = true FROM t           => needs brackets
            SELECT time AT TIME ZONE 'UTC' FROM t            => AT is not
            SELECT TRY_CAST(s AS INT) FROM t                 => TRY_CAST is not
            SELECT CAST(a AS FLOAT) FROM t                   => the type 'FLOAT' is not
            SELECT CAST(s AS VARCHAR(2)) FROM t              => '(' is not supported here
            SELECT a::DECIMAL(19, 2) FROM t                  => a precision of 1 to 18
            SELECT x'00' FROM t                              => the type 'x' is not
            SELECT INTERVAL 1 DAY FROM t                     => an interval can only be
            SELECT time + INTERVAL '1.5 days' FROM t         => whole numbers with units
            SELECT time + INTERVAL '1 day ago' FROM t        => whole numbers with units
            SELECT time + INTERVAL '1' FROM t                => whole numbers with units
            SELECT time + INTERVAL 9999999999 DAY FROM t     => the interval is too long
            SELECT round(price, a) FROM t                    => round's digits must be
            SELECT approx(price + 1, 1) FROM t               => approx takes a column
            SELECT a FROM t WHERE a = ?                      => has 1 ? for parameters, but 0 were given
            SELECT a FROM nowhere                            => there is no table 'nowhere'; the store has t
            SELECT nothing FROM t                            => there is no column 'nothing' in 't' (line 1, column 8)
            SELECT t.a FROM t u                              => the query's table is 'u', not 't'
            SELECT a FROM t WHERE s = "it"                   => a string takes 'single' quotes
            ~ -- only a comment~                             => the query is empty
            """)
    void unsupported(String sql, String message) {
        assertThatIllegalArgumentException().isThrownBy(() -> rows(sql)).withMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            SELECT FROM t                          =>  8 => unexpected 'FROM'
            SELECT a, FROM t                       => 11 => unexpected 'FROM'
            SELECT a b c FROM t                    => 12 => unexpected 'c' after 'b'
            SELECT a FORM t                        => 15 => unexpected 't' after 'FORM'
            SELECT a FROM t WHERE                  => 22 => unexpected end of the query
            SELECT a FROM t WHERE a >              => 26 => unexpected end of the query
            SELECT a FROM t WHERE (a > 1           => 29 => unexpected end of the query
            SELECT a FROM t WHERE a > 1)           => 28 => unexpected ')'
            SELECT a FROM t WHERE a > > 1          => 27 => unexpected '>'
            SELECT a FROM t WHERE a 1              => 25 => unexpected '1' after 'a'
            SELECT a FROM t WHERE a BETWEEN 1 OR 2 => 35 => unexpected 'OR' after '1'
            SELECT CASE WHEN a > 1 THEN 2 FROM t   => 31 => unexpected 'FROM' after '2'
            SELECT a FROM t ORDER BY a WHERE a > 1 => 28 => unexpected 'WHERE' after 'a'
            SELECT 'a FROM t                       =>  8 => the quote is not closed
            SELECT a FROM t /* b                   => 17 => the comment is not closed
            SELECT 0x1F FROM t                     =>  8 => '0x1F' is neither a number nor a name
            """)
    void malformed(String sql, int column, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rows(sql))
                .withMessage("syntax error at line 1, column " + column + ": " + message);
    }

    @Test
    void linesAndCharactersAreCounted() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rows("SELECT a\r\n\r\n\r\nFROM t -- \u00e9\nWHERE s = '\ud83d\ude00' AND AND"))
                .withMessage("syntax error at line 5, column 19: unexpected 'AND'");
    }

    @Test
    void parametersMustBeValues() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rows("SELECT a FROM t", 1))
                .withMessageContaining("has 0 ? for parameters, but 1 were given");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rows("SELECT ? FROM t", Expr.column("a")))
                .withMessageContaining("not an Expr");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rows("SELECT a FROM t WHERE a IN (?)", List.of(1, 2)))
                .withMessageContaining("cannot use a java.util.");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rows("SELECT a FROM t ORDER BY ?", 1))
                .withMessageContaining("a constant in ORDER BY");
    }

    @Test
    void aNameThatTwoTablesShareIsNotGuessed() {
        Schema schema = Schema.builder().key("k", Type.INT).build();
        db.table("Twin", schema);
        db.table("TWIN", schema);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> rows("SELECT k FROM twin"))
                .withMessageContainingAll("could be any", "Twin", "TWIN");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (                 | )           |     101 | nested more than 100 deep
            abs(              | )           |   10000 | nested more than 100 deep
            'CASE WHEN a THEN '| ' END'      |    5000 | nested more than 100 deep
            'NOT '            | ''          |   40000 | nested
            1 +               | ''          |   20000 | nested more than 200 deep
            ''                | ::INT       |   20000 | nested more than 200 deep
            '1, '             | ''          |    5000 | at most 4,096
            '1, '             | ''          |   30000 | more than 50000 words and signs
            ' '               | ''          | 1000000 | longer than 1000000 characters
            """)
    void hugeQueriesAreRefused(String before, String after, int times, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rows("SELECT " + before.repeat(times) + " a" + after.repeat(times) + " FROM t"))
                .withMessageContaining(message);
    }

    @Test
    void aliasesCannotDoubleAQueryWithoutEnd() {
        StringBuilder sql = new StringBuilder("SELECT a AS x0");
        for (int i = 0; i < 60; i++) {
            sql.append(", x" + i + " + x" + i + " AS x" + (i + 1));
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rows(sql + " FROM t"))
                .withMessageContaining("parts");
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void aMangledQueryRunsOrIsRefusedInOneLine(long seed) {
        List<String> words = List.of(("SELECT DISTINCT t . a AS x , count ( * ) , CAST ( - b AS DECIMAL ( 9 , 2 ) ) ,"
                        + " CASE WHEN s NOT LIKE 'a' ESCAPE '!' THEN 1 ELSE extract ( year FROM time ) END FROM t"
                        + " WHERE NOT a IN ( 1 , 2 ) OR b :: INT BETWEEN 1 AND 2 AND time - INTERVAL 1 DAY IS NOT NULL"
                        + " GROUP BY 1 , b , s , time HAVING max ( DATE '2020-01-01' ) > time"
                        + " ORDER BY x DESC NULLS FIRST LIMIT 1 OFFSET 2 ;")
                .split(" "));
        assertThat(rows(String.join(" ", words))).isEmpty();
        Random random = new Random(seed);
        for (int i = 0; i < 1000; i++) {
            List<String> mangled = new ArrayList<>(words);
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                int at = random.nextInt(mangled.size());
                mangled.subList(at, Math.min(mangled.size(), at + random.nextInt(3)))
                        .clear();
                int from = random.nextInt(words.size() - 2);
                mangled.addAll(at, words.subList(from, from + random.nextInt(3)));
            }
            String sql = String.join(" ", mangled);
            Throwable failure = catchThrowable(() -> rows(sql));
            if (failure != null
                    && (failure.getClass() != IllegalArgumentException.class
                            || failure.getMessage().contains("\n"))) {
                throw Seeds.failure(seed, sql, failure);
            }
        }
    }
}
