package io.colom.sql;

import io.colom.table.Expr;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One call of a function, with its arguments as {@link Expressions} gives them. */
final class Call {
    private static final Set<String> AGGREGATES = Set.of("COUNT", "SUM", "AVG", "MIN", "MAX", "ARG_MIN", "ARG_MAX");
    private static final Set<String> SCALARS =
            Set.of("ABS", "ROUND", "LOWER", "COALESCE", "NOW", "DATE_TRUNC", "TIME_BUCKET");

    private final Lexeme name;
    private final List<@Nullable Object> arguments;

    Call(Lexeme name, List<@Nullable Object> arguments) {
        this.name = name;
        this.arguments = arguments;
    }

    /** Refuses a function that does not exist. */
    static boolean isAggregate(Lexeme name) {
        if (!AGGREGATES.contains(name.upper()) && !SCALARS.contains(name.upper())) {
            throw name.unsupported("the function '" + name.shown() + "'");
        }
        return AGGREGATES.contains(name.upper());
    }

    Expr translate(Instant now) {
        return switch (name.upper()) {
            case "COUNT" -> only().count();
            case "SUM" -> only().sum();
            case "AVG" -> only().avg();
            case "MIN" -> only().min();
            case "MAX" -> only().max();
            case "ARG_MIN" -> taking(2).operand(0).argMin(operand(1));
            case "ARG_MAX" -> taking(2).operand(0).argMax(operand(1));
            case "ABS" -> only().abs();
            case "LOWER" -> only().lower();
            case "ROUND" -> arguments.size() < 2 ? only().round(0) : taking(2).round();
            case "COALESCE" ->
                Expr.coalesce(arguments.stream()
                        .map(argument -> Expressions.toExpr(argument, name))
                        .toArray());
            case "DATE_TRUNC" -> taking(2).dateTrunc();
            case "TIME_BUCKET" -> taking(2).timeBucket();
            case "NOW" -> {
                taking(0);
                yield Expr.literal(now);
            }
            default -> throw new AssertionError(name);
        };
    }

    Expr only() {
        return taking(1).operand(0);
    }

    private Call taking(int count) {
        if (arguments.size() != count) {
            throw name.unsupported(
                    name.shown() + " with " + arguments.size() + (arguments.size() == 1 ? " argument" : " arguments"));
        }
        return this;
    }

    private Expr operand(int position) {
        return Expressions.toExpr(arguments.get(position), name);
    }

    private Expr round() {
        return arguments.get(1) == null
                ? nullLike(operand(0).round(0))
                : operand(0).round(digits());
    }

    private Expr dateTrunc() {
        return arguments.getFirst() == null
                ? nullLike(operand(1).dateTrunc("day"))
                : operand(1).dateTrunc(unit());
    }

    private Expr timeBucket() {
        return arguments.getFirst() == null
                ? nullLike(operand(1).timeBucket(Duration.ofDays(1)))
                : operand(1).timeBucket(width().asWidth(name));
    }

    /** Null for every row, of the type of an expression whose names and types are still checked. */
    private static Expr nullLike(Expr expr) {
        return Expr.when(Expr.literal(false), expr, Expr.literal(null));
    }

    private int digits() {
        return (int) Literals.whole(arguments.get(1), Integer.MIN_VALUE, Integer.MAX_VALUE, "round's digits", name);
    }

    private String unit() {
        if (arguments.getFirst() instanceof String unit) {
            return Interval.unit(unit);
        }
        throw name.refusal("date_trunc takes a unit first, such as 'hour'");
    }

    private Interval width() {
        return switch (arguments.getFirst()) {
            case Interval width -> width;
            case String text -> Interval.parse(text, name);
            case null, default -> throw name.refusal("time_bucket takes a width first, such as INTERVAL 5 MINUTE");
        };
    }
}
