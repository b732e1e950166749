package io.colom.sql;

import io.colom.sql.Lexeme.Kind;
import io.colom.table.Expr;
import io.colom.table.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the literals, parameters and type names of one query. */
final class Literals {
    /** No exact number is this long, and the time to parse one grows with the square of its length. */
    private static final int MAX_EXACT_CHARACTERS = 100;

    private final Reading in;

    /** By the place of their question marks. */
    private final Map<Integer, @Nullable Object> parameters = new HashMap<>();

    private final Instant now = Instant.now().truncatedTo(ChronoUnit.MICROS);

    Literals(Reading in, List<Lexeme> lexemes, @Nullable Object[] values) {
        this.in = in;
        List<Lexeme> marks = lexemes.stream().filter(lexeme -> lexeme.is("?")).toList();
        if (marks.size() != values.length) {
            throw new IllegalArgumentException(
                    "the query has " + marks.size() + " ? for parameters, but " + values.length + " were given");
        }
        for (int i = 0; i < values.length; i++) {
            Lexeme mark = marks.get(i);
            parameters.put(
                    mark.start(),
                    switch (values[i]) {
                        case Period period -> Interval.of(period);
                        case Duration duration -> Interval.of(duration);
                        case Expr _ -> throw mark.refusal("a parameter must be a value, not an Expr");
                        case null, default -> values[i];
                    });
        }
    }

    Instant now() {
        return now;
    }

    /**
     * The next literal or parameter: a plain value, an {@link Interval}, or the cast that a typed literal stands for.
     */
    @Nullable
    Object next() {
        Lexeme first = in.peek();
        if (first.is("?")) {
            return parameters.get(in.expect("?").start());
        }
        if (in.accept("NULL")) {
            return null;
        }
        if (in.accept("TRUE") || in.accept("FALSE")) {
            return first.is("TRUE");
        }
        if (in.accept("INTERVAL")) {
            Object amount = next();
            String unit = Interval.isUnit(in.peek()) ? " " + in.name().text() : "";
            return amount == null ? null : Interval.parse(amount + unit, first);
        }
        if (first.kind() == Kind.WORD) {
            Type type = type();
            return Expr.literal(in.expect(Kind.STRING).text()).cast(type);
        }
        return first.kind() == Kind.NUMBER ? number("") : in.expect(Kind.STRING).text();
    }

    /** A whole number has the narrowest type that holds it, a fraction is a decimal, and an exponent makes a double. */
    Number number(String sign) {
        String text = sign + in.expect(Kind.NUMBER).text();
        if (text.contains("e") || text.contains("E") || text.length() > MAX_EXACT_CHARACTERS) {
            return Double.valueOf(text);
        }
        if (text.contains(".")) {
            return new BigDecimal(text);
        }
        BigInteger whole = new BigInteger(text);
        if (whole.bitLength() < Integer.SIZE) {
            return whole.intValue();
        }
        if (whole.bitLength() < Long.SIZE) {
            return whole.longValue();
        }
        return whole;
    }

    Type type() {
        Lexeme name = in.name();
        if (name.isWord("DOUBLE") && in.peek().isWord("PRECISION")) {
            in.name();
        }
        return switch (name.upper()) {
            case "BOOLEAN", "BOOL" -> Type.BOOLEAN;
            case "INT", "INTEGER", "INT4" -> Type.INT;
            case "LONG", "BIGINT", "INT8" -> Type.LONG;
            case "DOUBLE", "FLOAT8" -> Type.DOUBLE;
            case "DECIMAL", "NUMERIC" -> decimal(name);
            case "STRING", "VARCHAR", "TEXT" -> Type.STRING;
            case "BYTES", "BLOB", "BYTEA" -> Type.BYTES;
            case "DATE" -> Type.DATE;
            case "TIMESTAMP", "DATETIME" -> Type.TIMESTAMP;
            case "TIMESTAMP_NANOS", "TIMESTAMP_NS" -> Type.TIMESTAMP_NANOS;
            default -> throw name.unsupported("the type '" + name.shown() + "'");
        };
    }

    private Type decimal(Lexeme name) {
        if (!in.accept("(")) {
            return Type.decimal(18, 3);
        }
        Number precision = number("");
        Number scale = in.accept(",") ? number("") : Integer.valueOf(0);
        in.expect(")");
        if (precision instanceof Integer digits && scale instanceof Integer fractionDigits) {
            return Type.decimal(digits, fractionDigits);
        }
        throw name.refusal("the precision and scale of a decimal are small whole numbers");
    }

    /** The value as a whole number from {@code least} to {@code greatest}, or the refusal of {@code what}. */
    static long whole(@Nullable Object value, long least, long greatest, String what, Lexeme origin) {
        if (value instanceof Integer || value instanceof Long || value instanceof Short || value instanceof Byte) {
            long number = ((Number) value).longValue();
            if (number >= least && number <= greatest) {
                return number;
            }
        }
        throw origin.refusal(
                what + " must be a literal or a parameter, and a whole number from " + least + " to " + greatest);
    }
}
