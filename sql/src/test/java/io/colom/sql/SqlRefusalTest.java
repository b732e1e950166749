package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.colom.table.Expr;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is not supported is refused by name, and what is malformed by place. */
@HangGuard
class SqlRefusalTest extends SqlFixture {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            SELECT a FROM t, t u                             => could be that of 't' or of 'u' (line 1, column 8)
            SELECT nothing(a) FROM t                         => the function 'nothing' is not
            SELECT * FROM nothing(3)                         => the function 'nothing' in FROM is not
            SELECT * FROM hop(t, time, '1 day')              => hop takes a table, a time, a step and a width
            SELECT * FROM hop(t, a, '1 day', '2 days')       => not INT
            SELECT * FROM hop(t, time, '0 days', '2 days')   => must be positive
            SELECT * FROM hop(t, time, '1 day', '1 month')   => both in months or both in shorter units
            SELECT * FROM hop(t, time, '1 ms', '1 day')      => at most 100000 times its step
            SELECT * FROM hop(t, time, NULL, '1 day')        => the step cannot be null
            SELECT * FROM hop(t, time, '1 day', time - time) => the width must be a literal or a parameter
            SELECT 1 FROM hop(hop(t, time, '1h', '2h'), time, '1h', '2h') => hop adds the column 'window_start'
            SELECT rank() FROM t                             => 'rank' without OVER is not
            SELECT sum(a) OVER (ROWS a PRECEDING) FROM t     => the offset of a frame must be a constant
            SELECT sum(a) OVER (ROWS 1 PRECEDING EXCLUDE TIES) => EXCLUDE is not
            SELECT lag(a, 2 IGNORE NULLS) OVER () FROM t     => only with an offset of 1
            SELECT max(DISTINCT (a, b)) FROM t               => a single value is needed
            SELECT (SELECT max(t.a)) FROM t                  => which must then have GROUP BY
            SELECT a FROM t LIMIT (SELECT 1)                 => LIMIT must be a constant
            SELECT 1 FROM t ASOF JOIN t u ON t.a = u.a       => needs exactly one condition
            SELECT 1 FROM t ASOF FULL JOIN t u USING (a)     => neither inner nor left
            SELECT 1 FROM t FULL JOIN t u ON (SELECT t.a = 1) => cannot use its left side
            SELECT INTERVAL 1 MONTH                          => an interval of months has no fixed length
            SELECT time + INTERVAL (a) MONTH FROM t          => an interval of months has no fixed length
            SELECT repeat(s, 9999) FROM t                    => at most 10,000 characters
            SELECT regexp_matches(s, s) FROM t               => must be a literal or a parameter
            SELECT s ~ '((a{99}){99}){99}' FROM t            => the regular expression is too large
            SELECT '[1]' ->> -1                              => cannot be negative
            SELECT '[1]' ->> '$[*]'                          => a path has only names and indexes
            SELECT a % 0 FROM t                              => division by zero
            SELECT a FROM t WHERE a = ANY (1)                => unexpected '1'
            DELETE FROM t                                    => is no query, and gives no rows
            EXPLAIN ANALYZE DROP TABLE t                     => 'DROP' is not
            SELECT TOP 5 a FROM t                            => TOP is not
            SELECT a FROM t QUALIFY a > 1                    => QUALIFY needs a window function
            SELECT a FROM t TABLESAMPLE (10)                 => TABLESAMPLE is not
            SELECT a FROM t USING SAMPLE 10                  => unexpected 'USING'
            SELECT /*+ FULL(t) */ a FROM t                   => a hint is not
            SELECT a INTO u FROM t                           => INTO is not
            SELECT a FROM t FOR UPDATE                       => FOR is not
            SELECT a FROM t; SELECT b FROM t                 => a second statement is not
            SELECT a FROM main.t                             => a table name with a dot
            SELECT * FROM 'file.csv'                         => 'file.csv'
            SELECT max(a LIMIT 1) FROM t                     => unexpected 'LIMIT'
            SELECT max(a IGNORE NULLS) FROM t                => IGNORE
            SELECT sum(*) FROM t                             => unexpected '*'
            SELECT count(DISTINCT a, b) FROM t               => count with 2 arguments is not
            SELECT max(a, 2) FROM t                          => max with 2 arguments is not
            SELECT now(3) FROM t                             => now with 1 argument is not
            SELECT time_bucket('1 day', time, time) FROM t   => time_bucket with 3 arguments is not
            SELECT s.lower() FROM t                          => unexpected '(' after 'lower'
            SELECT a FROM t GROUP BY a WITH ROLLUP           => WITH is not
            SELECT a FROM t GROUP BY a DESC                  => DESC
            SELECT a FROM t WHERE a IN 1                     => IN takes values
            SELECT a FROM t ORDER BY s COLLATE nocase        => COLLATE is not
            SELECT a FROM t LIMIT 1, 2                       => unexpected ','
            SELECT a FROM t LIMIT 10 PERCENT                 => PERCENT is not
            SELECT a FROM t LIMIT -1                         => LIMIT must be
            SELECT a FROM t LIMIT 1.5                        => LIMIT must be
            SELECT a FROM t LIMIT 1 LIMIT 2                  => 'LIMIT'
            SELECT a FROM t OFFSET a                         => OFFSET must be
            SELECT a FROM t ORDER BY 2                       => a position from 1 to 1
            SELECT a FROM t ORDER BY 'a'                     => a position from 1 to 1
            SELECT a FROM t GROUP BY 0                       => a position from 1 to 1
            SELECT s[1] FROM t                               => the sign '[' is not
            SELECT `a` FROM t                                => the sign '`' is not
            SELECT a FROM t WHERE a = $1                     => the sign '$' is not
            SELECT a BETWEEN SYMMETRIC 2 AND 1 FROM t        => SYMMETRIC
            SELECT CAST(a AS UUID) FROM t                    => the type 'UUID' is not
            SELECT a::DECIMAL(39, 2) FROM t                  => a precision of 1 to 38
            SELECT x'00' FROM t                              => the type 'x' is not
            SELECT time + INTERVAL '1 day ago' FROM t        => cannot convert
            SELECT time + INTERVAL '1' FROM t                => cannot convert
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
}
