package io.colom.query.syntax;

/**
 * What a {@link Node} does, and how that is written. In the pattern, {@code $} is an operand and {@code #} its detail.
 */
public enum Op {
    COLUMN("#"),
    LITERAL("#"),
    APPROX("approx($, #)"),
    ADD("($ + $)"),
    SUBTRACT("($ - $)"),
    MULTIPLY("($ * $)"),
    DIVIDE("($ / $)"),
    NEGATE("-($)"),
    ADD_INTERVAL("($ + INTERVAL '#')"),
    SUBTRACT_INTERVAL("($ - INTERVAL '#')"),
    EQUAL("($ = $)"),
    NOT_EQUAL("($ <> $)"),
    LESS("($ < $)"),
    AT_MOST("($ <= $)"),
    GREATER("($ > $)"),
    AT_LEAST("($ >= $)"),
    BETWEEN("($ BETWEEN $ AND $)"),
    IN(""),
    LIKE("($ LIKE $)"),
    LIKE_ESCAPED("($ LIKE $ ESCAPE '#')"),
    IS_NULL("($ IS NULL)"),
    IS_NOT_NULL("($ IS NOT NULL)"),
    AND(""),
    OR(""),
    NOT("(NOT $)"),
    CASE(""),
    COALESCE(""),
    CAST("CAST($ AS #)"),
    ROUND("round($, #)"),
    ABS("abs($)"),
    LOWER("lower($)"),
    EXTRACT("extract(# FROM $)"),
    DATE_TRUNC("date_trunc('#', $)"),
    TIME_BUCKET("time_bucket(INTERVAL '#', $)"),
    COUNT_ALL("count(*)"),
    COUNT("count($)"),
    COUNT_DISTINCT("count(DISTINCT $)"),
    SUM("sum($)"),
    AVG("avg($)"),
    MIN("min($)"),
    MAX("max($)"),
    ARG_MIN("arg_min($, $)"),
    ARG_MAX("arg_max($, $)");

    /** How the operator is printed. Empty for operators that take any number of operands. */
    final String pattern;

    Op(String pattern) {
        this.pattern = pattern;
    }

    public boolean isAggregate() {
        return compareTo(COUNT_ALL) >= 0;
    }
}
