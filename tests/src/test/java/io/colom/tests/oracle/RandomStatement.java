package io.colom.tests.oracle;

import java.util.List;

/** Random statements and queries of two tables, whose outcome does not depend on the order of their rows. */
final class RandomStatement {
    static final String KEYED =
            "CREATE TABLE t (a INT, b TEXT, u INT UNIQUE, n BIGINT NOT NULL DEFAULT 7, d DOUBLE, PRIMARY KEY (a, b))";
    static final String HEAP = "CREATE TABLE h (a INT, n BIGINT, p DECIMAL(9,2))";

    private final Dice dice;

    RandomStatement(Dice dice) {
        this.dice = dice;
    }

    String write() {
        return switch (dice.nextInt(16)) {
            case 0, 1 -> "INSERT INTO t VALUES " + row() + (dice.chance(50) ? ", " + row() : "");
            case 2 ->
                "INSERT INTO t (a, b, d) SELECT range, " + b() + ", range / 4 FROM range(" + a()
                        + ", 120) ON CONFLICT (a, b) DO NOTHING";
            case 3 ->
                "INSERT INTO t (b, a, u) SELECT " + b() + ", range, range + " + u() + " FROM range(" + a() + ", 90)";
            case 4 ->
                "INSERT INTO t (a, b, n) SELECT a, " + b()
                        + ", coalesce(max(n), 0) % 50 FROM h WHERE a IS NOT NULL GROUP BY a"
                        + " ON CONFLICT (a, b) DO UPDATE SET n = (t.n + excluded.n) % 50"
                        + dice.word("| WHERE excluded.n > t.n");
            case 5 -> "INSERT INTO h SELECT a, n, a / 4 FROM t WHERE " + condition();
            case 6 ->
                "INSERT INTO h VALUES (" + orNull(a()) + ", " + orNull(n()) + ", "
                        + dice.word("1.005|'2.5'|7|NULL|12345678.9") + ")";
            case 7, 8 ->
                "UPDATE t SET " + dice.word("n = (n + a) % 50|n = 3, d = n|d = -d|d = NULL|n = u % 50|u = NULL")
                        + " WHERE " + condition();
            case 9 -> "UPDATE t SET u = " + dice.word(u() + "|u + 1|a + " + u()) + " WHERE " + condition();
            case 10 -> "UPDATE t SET " + dice.word("a = (a + 1) % 120|b = " + b()) + " WHERE " + condition();
            case 11 -> "UPDATE h SET n = t.n FROM t WHERE h.a = t.a AND t.b = " + b();
            case 12 -> "UPDATE h SET n = (SELECT count(*) FROM t WHERE t.a = h.a) WHERE a < " + a();
            case 13 -> "DELETE FROM h" + dice.word("| WHERE a > " + a() + "| USING t WHERE h.a = t.a AND t.n = " + n());
            default -> "DELETE FROM t WHERE " + condition() + dice.word("| AND " + condition());
        };
    }

    String query() {
        return switch (dice.nextInt(6)) {
            case 0 -> "SELECT b, count(*), min(a), max(u) FROM t GROUP BY b";
            case 1 -> "SELECT t.b, h.p FROM h JOIN t ON t.n = h.n WHERE h.a = " + a();
            case 2 -> "SELECT a, b FROM t WHERE " + condition() + " ORDER BY a DESC, b DESC LIMIT 9";
            case 3 -> "SELECT * FROM sevens WHERE a < " + a();
            default -> "SELECT * FROM t WHERE " + condition();
        };
    }

    /** Creates or drops an index. */
    String indexChange() {
        int number = dice.nextInt(5);
        return dice.chance(30)
                ? "DROP INDEX IF EXISTS i" + number
                : "CREATE INDEX IF NOT EXISTS i" + number + " ON "
                        + List.of("t (n)", "t (d)", "t (b, n)", "t (n, u)", "h (a)")
                                .get(number);
    }

    private String condition() {
        int a = dice.nextInt(120);
        return dice.pick(List.of(
                "a = " + a + " AND b = " + b(),
                "a = " + a,
                "a BETWEEN " + a + " AND " + (a + dice.nextInt(60)),
                "a = " + a + " AND b > " + b(),
                "a IN (" + a() + ", " + a() + ")",
                "n = " + n(),
                "n = 7 AND u IS NULL AND a < " + a,
                "b = " + b() + " AND n >= " + n(),
                "u = " + u(),
                "u > " + u(),
                "d BETWEEN -1 AND " + n(),
                "d = 0",
                "a IN (SELECT a FROM h WHERE n = " + n() + ")"));
    }

    private String row() {
        return "(" + a() + ", " + b() + ", " + orNull(u()) + ", " + dice.word(n() + "|DEFAULT|" + orNull(n())) + ", "
                + orNull(n()) + ")";
    }

    private String a() {
        return Integer.toString(dice.nextInt(120));
    }

    private String b() {
        return dice.word("''|'a'|'ab'|'b'|'é'");
    }

    private String u() {
        return Integer.toString(dice.nextInt(900));
    }

    private String n() {
        return Integer.toString(dice.chance(30) ? 7 : dice.nextInt(12));
    }

    private String orNull(String value) {
        return dice.chance(20) ? "NULL" : value;
    }
}
