package io.colom.bench.tables;

import io.colom.bench.BenchmarkException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two queries of TPC-H that read lineitem alone, with its parameters for validation, and four of other kinds. */
enum TpchQuery {
    Q6(Set.of(), """
            SELECT sum(l_extendedprice * l_discount) AS revenue
            FROM lineitem
            WHERE l_shipdate >= DATE '1994-01-01' AND l_shipdate < DATE '1995-01-01'
              AND l_discount BETWEEN 0.05 AND 0.07 AND l_quantity < 24"""),
    Q1(Set.of(6, 7, 8), """
            SELECT l_returnflag, l_linestatus, sum(l_quantity) AS sum_qty, sum(l_extendedprice) AS sum_base_price,
              sum(l_extendedprice * (1 - l_discount)) AS sum_disc_price,
              sum(l_extendedprice * (1 - l_discount) * (1 + l_tax)) AS sum_charge,
              avg(l_quantity) AS avg_qty, avg(l_extendedprice) AS avg_price, avg(l_discount) AS avg_disc,
              count(*) AS count_order
            FROM lineitem
            WHERE l_shipdate <= DATE '1998-09-02'
            GROUP BY l_returnflag, l_linestatus
            ORDER BY l_returnflag, l_linestatus"""),
    SELECTIVE(Set.of(), """
            SELECT l_orderkey, l_linenumber, l_extendedprice
            FROM lineitem
            WHERE l_partkey = 77
            ORDER BY l_orderkey, l_linenumber"""),
    WINDOWS(Set.of(), """
            SELECT date_trunc('month', l_shipdate) AS shipped, count(*) AS items, sum(l_quantity) AS quantity
            FROM lineitem
            WHERE l_shipdate >= DATE '1995-01-01' AND l_shipdate < DATE '1996-01-01'
            GROUP BY shipped
            ORDER BY shipped"""),
    TOP_N(Set.of(), """
            SELECT l_orderkey, l_linenumber, l_extendedprice
            FROM lineitem
            ORDER BY l_extendedprice DESC, l_orderkey, l_linenumber
            LIMIT 10"""),
    STRINGS(Set.of(), """
            SELECT count(*) AS items
            FROM lineitem
            WHERE l_comment LIKE '%special%requests%'""");

    /** Engines differ in whether the start of a month is a date or a time. */
    private static final Pattern MIDNIGHT = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)([T ][0:.]+Z?)?");

    /** Averages are doubles, whose last digits depend on how they were divided. */
    private static final MathContext AVERAGE_DIGITS = new MathContext(10);

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    private final Set<Integer> averages;

    final String sql;

    TpchQuery(Set<Integer> averages, String sql) {
        this.averages = averages;
        this.sql = sql;
    }

    String measure() {
        return switch (this) {
                    case Q6, Q1 -> name();
                    case SELECTIVE -> "selective filter";
                    case WINDOWS -> "time windows";
                    case TOP_N -> "top 10";
                    case STRINGS -> "string filter";
                }
                + ", ms";
    }

    /** Spells an answer the same way whichever engine gave it. Sums and counts keep every digit. */
    List<String> spell(List<? extends List<?>> rows) {
        List<String> lines = new ArrayList<>();
        for (List<?> row : rows) {
            List<String> cells = new ArrayList<>();
            for (Object value : row) {
                cells.add(spell(String.valueOf(value), averages.contains(cells.size())));
            }
            lines.add(String.join(" ", cells));
        }
        return lines;
    }

    private static String spell(String cell, boolean average) {
        Matcher day = MIDNIGHT.matcher(cell);
        if (day.matches()) {
            return day.group(1);
        }
        if (cell.isEmpty() || !Character.isDigit(cell.charAt(0))) {
            return cell;
        }
        return new BigDecimal(cell, average ? AVERAGE_DIGITS : MathContext.UNLIMITED)
                .stripTrailingZeros()
                .toPlainString();
    }

    void check(List<? extends List<?>> rows, List<String> expected) {
        List<String> answer = spell(rows);
        if (!answer.equals(expected)) {
            throw new BenchmarkException(this + " gave " + answer + " instead of " + expected);
        }
    }
}
