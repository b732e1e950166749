package io.colom.bench.tables;

import io.colom.bench.BenchmarkException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The two queries of TPC-H that read lineitem alone, with the parameters that it gives for validation. */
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
            ORDER BY l_returnflag, l_linestatus""");

    /** Averages are doubles, whose last digits depend on how they were divided. */
    private static final MathContext AVERAGE_DIGITS = new MathContext(10);

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    private final Set<Integer> averages;

    final String sql;

    TpchQuery(Set<Integer> averages, String sql) {
        this.averages = averages;
        this.sql = sql;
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
