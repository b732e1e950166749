package io.colom.query.syntax;

/**
 * What a {@link Node} does, and how that is written. In the pattern, {@code $} is an operand and {@code #} its detail.
 */
public enum Op {
    /** The detail is a {@link ColumnName}. */
    COLUMN("#"),
    LITERAL("#"),
    /** The detail is the parameter's index, from zero. */
    PARAMETER("?"),
    /** An item of the select list, in GROUP BY or ORDER BY. The detail is a {@link Name} that holds its number. */
    POSITION("#"),
    /** The detail is a {@link Star}. */
    STAR("*"),
    ADD("($ + $)"),
    SUBTRACT("($ - $)"),
    MULTIPLY("($ * $)"),
    DIVIDE("($ / $)"),
    NEGATE("-($)"),
    EQUAL("($ = $)"),
    NOT_EQUAL("($ <> $)"),
    LESS("($ < $)"),
    AT_MOST("($ <= $)"),
    GREATER("($ > $)"),
    AT_LEAST("($ >= $)"),
    NOT_DISTINCT("($ IS NOT DISTINCT FROM $)"),
    BETWEEN("($ BETWEEN $ AND $)"),
    IN(""),
    LIKE("($ LIKE $)"),
    LIKE_ESCAPED("($ LIKE $ ESCAPE $)"),
    IS_NULL("($ IS NULL)"),
    IS_NOT_NULL("($ IS NOT NULL)"),
    AND(""),
    OR(""),
    NOT("(NOT $)"),
    CASE(""),
    CAST("CAST($ AS #)"),
    TRY_CAST("TRY_CAST($ AS #)"),
    EXTRACT("extract(# FROM $)"),
    /** A list in brackets. */
    ROW(""),
    /** The detail is a {@link FunctionName}. A call of {@code count} without operands is {@code count(*)}. */
    CALL(""),
    /** A call of an aggregate, and a {@link #ROW} of the {@link #SORT_KEY}s that order its input. */
    ORDERED("$ ORDER BY $"),
    FILTER("$ FILTER (WHERE $)"),
    /** A call, and its {@link #WINDOW}. */
    OVER("$ OVER $"),
    /**
     * The {@link #ROW} to partition by, that of the {@link #SORT_KEY}s, and the offsets of the frame's start and end.
     * The detail is a {@link WindowShape}.
     */
    WINDOW("(PARTITION BY $ ORDER BY $)"),
    /** The detail is a {@link Direction}. */
    SORT_KEY("$ #"),
    /** The detail of this and the next two is a {@link Subquery}. */
    SUBQUERY("(SELECT ...)"),
    EXISTS("EXISTS (SELECT ...)"),
    /** Whether a comparison holds with any row of a subquery. */
    ANY("($ # (SELECT ...))");

    /** How the operator is printed. Empty for operators that take any number of operands. */
    final String pattern;

    Op(String pattern) {
        this.pattern = pattern;
    }

    /** The sign of a comparison or of arithmetic. */
    public String sign() {
        return pattern.substring("($ ".length(), pattern.length() - " $)".length());
    }

    /** The comparison that holds with its operands swapped. */
    public Op mirror() {
        return switch (this) {
            case LESS -> GREATER;
            case AT_MOST -> AT_LEAST;
            case GREATER -> LESS;
            case AT_LEAST -> AT_MOST;
            default -> this;
        };
    }

    /** The comparison that is true where this one is false. */
    public Op negation() {
        return switch (this) {
            case EQUAL -> NOT_EQUAL;
            case NOT_EQUAL -> EQUAL;
            case LESS -> AT_LEAST;
            case AT_MOST -> GREATER;
            case GREATER -> AT_MOST;
            case AT_LEAST -> LESS;
            default -> throw new IllegalStateException(this + " has no negation");
        };
    }
}
