package io.colom.tests.oracle;

import java.util.ArrayList;
import java.util.List;

/**
 * Writes random queries of {@link LiveTables}, by nesting joins, subqueries, set operations, groups and windows. Each
 * has the columns {@code k}, {@code i}, {@code j} and {@code s}, so that any can be the input of any other, and has
 * only one right answer.
 */
final class RandomRelation {
    /** A relation's text, and whether it may have thousands of rows. Two such are joined only where that is cheap. */
    private record Rows(String sql, boolean isLarge) {}

    private final Dice dice;

    /** The aliases of the queries around, whose columns can be used. */
    private final List<String> outer = new ArrayList<>();

    private int aliases;

    private RandomRelation(Dice dice) {
        this.dice = dice;
    }

    static String query(Dice dice) {
        String sql = new RandomRelation(dice).relation(dice.nextInt(1, 5), true).sql;
        return dice.chance(15) ? "SELECT * FROM (" + sql + ") ORDER BY s DESC, j NULLS FIRST, i, k" : sql;
    }

    private String alias() {
        return "r" + aliases++;
    }

    /** Gives something for FROM, which is a table if the depth is used up. */
    private Rows input(int depth, boolean mayBeLarge) {
        if (depth <= 0 && (outer.isEmpty() || dice.chance(50))) {
            String table = mayBeLarge && dice.chance(65) ? dice.word("a|b") : dice.chance(93) ? "c" : "e";
            return new Rows(table, table.equals("a") || table.equals("b"));
        }
        Rows rows = depth <= 0 ? filtered("c", false) : relation(depth, mayBeLarge);
        return new Rows("(" + rows.sql + ")", rows.isLarge);
    }

    private Rows relation(int depth, boolean mayBeLarge) {
        Rows in = input(depth - dice.nextInt(1, 3), mayBeLarge);
        return switch (dice.nextInt(14)) {
            case 0 -> filtered(in.sql, in.isLarge);
            case 1, 2, 3 -> join(in, input(depth - dice.nextInt(1, 3), mayBeLarge));
            case 4, 5, 6 -> withSubquery(in, depth);
            case 7 -> lateral(in, depth);
            case 8 -> setOperation(in, input(depth - 1, mayBeLarge));
            case 9, 10 -> group(in);
            case 11 -> window(in);
            case 12 -> dice.chance(60) ? limit(in) : asOf(in, input(depth - 1, mayBeLarge));
            default -> shared(in);
        };
    }

    private String column(String table) {
        return table + "." + dice.word("k|i|j");
    }

    private String number(String table) {
        return switch (dice.nextInt(12)) {
            case 0 -> "coalesce(" + column(table) + ", 1)";
            case 1 -> column(table) + " % 5";
            case 2 -> outer.isEmpty() ? "3" : column(table) + " + " + column(dice.pick(outer));
            default -> column(table);
        };
    }

    private String comparison() {
        return dice.word(" = | = | = | < | >= | <> | IS NOT DISTINCT FROM ");
    }

    private String condition(String table) {
        if (!outer.isEmpty() && dice.chance(60)) {
            return "(" + number(table) + comparison() + column(dice.pick(outer)) + ")";
        }
        return switch (dice.nextInt(8)) {
            case 0 -> column(table) + dice.word(" IS NULL| IS NOT NULL");
            case 1 -> "(" + condition(table) + " OR " + condition(table) + ")";
            case 2 -> table + ".s" + dice.word(" LIKE '%a%'| < 'b'| <> ''");
            case 3 -> column(table) + " IN (1, 2, 7, 20)";
            default -> number(table) + dice.word(" > | <> | <= ") + dice.word("0|2|7|25");
        };
    }

    private String where(String... tables) {
        return dice.chance(outer.isEmpty() ? 35 : 70) ? " WHERE " + condition(dice.pick(List.of(tables))) : "";
    }

    private static String select(String k, String i, String j, String s) {
        return "SELECT (" + k + ")::BIGINT AS k, (" + i + ")::BIGINT AS i, (" + j + ")::BIGINT AS j, " + s + " AS s";
    }

    private String selectFrom(String x, String y) {
        List<String> both = List.of(x, y);
        return "SELECT " + x + ".k AS k, " + dice.pick(both) + ".i AS i, " + number(y) + " AS j, " + dice.pick(both)
                + ".s AS s";
    }

    private Rows filtered(String from, boolean isLarge) {
        String x = alias();
        return new Rows(selectFrom(x, x) + " FROM " + from + " " + x + " WHERE " + condition(x), isLarge);
    }

    private Rows join(Rows left, Rows right) {
        String x = alias();
        String y = alias();
        String kind = dice.word("INNER|INNER|LEFT|LEFT|RIGHT|FULL|SEMI|ANTI");
        String rightRows = right.sql;
        String on = number(x) + comparison() + number(y);
        if (left.isLarge || right.isLarge) {
            // Each left row has at most one match.
            rightRows = "(SELECT k, max(i) AS i, min(j) AS j, min(s) AS s FROM " + right.sql + " GROUP BY k)";
            rightRows = right.sql.length() == 1 ? right.sql : rightRows;
            on = number(x) + " = " + y + ".k";
        }
        on = "(" + on + ")" + (dice.chance(40) ? " AND " + condition(dice.pick(List.of(x, y))) : "");
        on += dice.chance(20) ? " AND (" + x + ".s" + comparison() + y + ".s)" : "";
        String shown = kind.equals("SEMI") || kind.equals("ANTI") ? x : y;
        return new Rows(
                selectFrom(x, shown) + " FROM " + left.sql + " " + x + " " + kind + " JOIN " + rightRows + " " + y
                        + " ON " + on + where(x, shown),
                true);
    }

    /** Gives the FROM and WHERE of a subquery that reads {@code y}, and most often uses {@code x}. */
    private String dependent(String x, boolean isLarge, String y, int depth) {
        boolean isCorrelated = dice.chance(75);
        if (isCorrelated) {
            outer.add(x);
        }
        String from = dice.chance(40) && outer.size() < 2
                ? dice.word("a|b") + " " + y + " WHERE " + y + dice.word(".k = |.g = ")
                        + (isCorrelated ? column(x) : y + ".i")
                : input(isLarge && isCorrelated ? 0 : depth - 1, outer.isEmpty()).sql + " " + y + where(y);
        outer.remove(x);
        return " FROM " + from;
    }

    private Rows withSubquery(Rows in, int depth) {
        String x = alias();
        String y = alias();
        String from = dependent(x, in.isLarge, y, depth);
        String value = switch (dice.nextInt(6)) {
            case 0 -> "(SELECT " + aggregate(y) + from + ")";
            case 1 -> "(SELECT " + number(y) + from + " ORDER BY 1 DESC LIMIT 1" + dice.word("| OFFSET 1") + ")";
            default -> null;
        };
        String test = value != null
                ? "(" + number(x) + comparison() + value + ")"
                : dice.chance(40)
                        ? dice.word("|NOT ") + "EXISTS (SELECT 1" + from + ")"
                        : number(x) + dice.word(" IN | NOT IN | > ALL | <= ANY | <> ANY | = ALL ") + "(SELECT "
                                + column(y) + from + ")";
        String rows = " FROM " + in.sql + " " + x;
        return new Rows(
                dice.chance(50)
                        ? select(x + ".k", x + ".i", value == null ? test : value, x + ".s") + rows + where(x)
                        : selectFrom(x, x) + rows + " WHERE " + test + (dice.chance(20) ? " OR " + condition(x) : ""),
                in.isLarge);
    }

    private Rows lateral(Rows in, int depth) {
        String x = alias();
        String y = alias();
        String z = alias();
        String from = dependent(x, in.isLarge, y, depth);
        String rows = dice.chance(50)
                ? selectFrom(y, y) + from + " ORDER BY 1, 2, 3, 4 LIMIT 2"
                : select("count(*)", aggregate(y), aggregate(y), "max(" + y + ".s)") + from;
        return new Rows(
                selectFrom(x, z) + " FROM " + in.sql + " " + x + dice.word(" | LEFT ") + "JOIN LATERAL (" + rows + ") "
                        + z + " ON true" + where(x, z),
                in.isLarge);
    }

    private Rows setOperation(Rows left, Rows right) {
        String columns = dice.word("k, i, j, s|j AS k, 1 AS i, j, s|i % 9 AS k, j AS i, 0 AS j, 'x' AS s");
        return new Rows(
                "SELECT " + columns + " FROM " + left.sql + dice.word(" UNION| UNION| INTERSECT| EXCEPT")
                        + dice.word(" | ALL ") + "SELECT " + columns + " FROM " + right.sql,
                left.isLarge || right.isLarge);
    }

    private String aggregate(String x) {
        String call = dice.chance(15)
                ? "count(*)"
                : dice.word("count(|sum(|min(|max(|count(DISTINCT |sum(DISTINCT ") + column(x) + ")";
        call = dice.chance(8) ? "quantile_disc(" + column(x) + ", 0.5)" : call;
        return call + (dice.chance(15) ? " FILTER (WHERE " + column(x) + " > 1)" : "");
    }

    private Rows group(Rows in) {
        String x = alias();
        String key = column(x);
        String keys = key + ", " + x + ".s";
        String from = " FROM " + in.sql + " " + x + where(x);
        String having = dice.chance(20) ? " HAVING " + aggregate(x) + " > 1" : "";
        return switch (dice.nextInt(5)) {
            case 0 ->
                new Rows(select("count(*)", aggregate(x), aggregate(x), "min(" + x + ".s)") + from + having, false);
            case 1 -> // In a correlated subquery of no rows, DuckDB wrongly gives null for GROUPING.
                new Rows(
                        select(key, aggregate(x), outer.isEmpty() ? "grouping(" + keys + ")" : "0", x + ".s") + from
                                + " GROUP BY " + dice.word("ROLLUP|CUBE") + " (" + keys + ")" + having,
                        in.isLarge);
            case 2 ->
                new Rows(
                        "SELECT DISTINCT" + dice.word("| ON (j)| ON (i, s)") + " k, i, j, s" + from
                                + " ORDER BY s, k DESC, i, j",
                        in.isLarge);
            default ->
                new Rows(
                        select(
                                        key,
                                        aggregate(x),
                                        aggregate(x),
                                        "first(" + x + ".s ORDER BY " + column(x) + ", " + x + ".s)")
                                + from + " GROUP BY " + key + having,
                        in.isLarge);
        };
    }

    private Rows window(Rows in) {
        String x = alias();
        String over = " OVER (" + (dice.chance(65) ? "PARTITION BY " + dice.word(column(x) + "|" + x + ".s") : "")
                + " ORDER BY " + column(x) + dice.word("| DESC") + dice.word("| NULLS FIRST");
        String total = over + ", %1$s.k, %1$s.i, %1$s.j, %1$s.s".formatted(x);
        String frame = " BETWEEN " + dice.word("UNBOUNDED PRECEDING|2 PRECEDING|CURRENT ROW") + " AND "
                + dice.word("CURRENT ROW|1 FOLLOWING|1500 FOLLOWING|UNBOUNDED FOLLOWING") + ")";
        String sliding = dice.word("count(|sum(|min(|max(") + column(x) + ")";
        String call = switch (dice.nextInt(6)) {
            case 0 -> dice.word("rank()|dense_rank()") + over + ")";
            case 1 -> dice.word("row_number()|ntile(4)|lag(%s)|lead(%s, 2, 0)").formatted(column(x)) + total + ")";
            case 2 ->
                dice.word(sliding + "|first_value(%s)|last_value(%s)").replace("%s", column(x)) + total + " ROWS"
                        + frame;
            case 3 -> aggregate(x) + total + " ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING)";
            default -> sliding + over + dice.word(" RANGE| GROUPS") + frame;
        };
        String from = " FROM " + in.sql + " " + x + where(x);
        return new Rows(
                dice.chance(75)
                        ? select(x + ".k", x + ".i", call, x + ".s") + from
                        : selectFrom(x, x) + from + " QUALIFY " + call + " <= 2",
                in.isLarge);
    }

    private Rows limit(Rows in) {
        int limit = dice.pick(List.of(1, 10, 30, 3000));
        return new Rows(
                "SELECT k, i, j, s FROM " + in.sql + " ORDER BY "
                        + dice.word("k, i, j, s|s DESC, j, i, k|i DESC, k, j, s") + " LIMIT " + limit
                        + dice.word("| OFFSET 3"),
                in.isLarge && limit > LiveTables.SMALL_ROWS);
    }

    private Rows asOf(Rows left, Rows right) {
        if (!outer.isEmpty()) {
            return limit(left); // DuckDB has no ASOF join within a correlated subquery.
        }
        String x = alias();
        String y = alias();
        return new Rows(
                selectFrom(x, y) + " FROM " + left.sql + " " + x + dice.word(" ASOF| ASOF LEFT")
                        + " JOIN (SELECT i, max(k) AS k, min(j) AS j, min(s) AS s FROM " + right.sql + " GROUP BY i) "
                        + y
                        + " ON " + column(x) + dice.word(" >= | > | <= | < ") + y + ".i"
                        + (dice.chance(50) ? " AND " + x + ".j = " + y + ".j" : "") + where(x, y),
                left.isLarge);
    }

    private Rows shared(Rows in) {
        String name = alias();
        Rows use = new Rows(name, in.isLarge);
        Rows body =
                dice.chance(50) ? join(use, use) : setOperation(use, new Rows("(" + group(use).sql + ")", in.isLarge));
        return new Rows("WITH " + name + " AS (SELECT k, i, j, s FROM " + in.sql + ") " + body.sql, body.isLarge);
    }
}
