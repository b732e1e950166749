package io.colom.query.value;

import io.colom.records.Field;
import io.colom.records.Kind;
import io.colom.records.Layout;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** The type of an expression: that of a column, a decimal of more digits, or one that only queries have. Immutable. */
public record DataType(Field field) {
    public static final int MAX_DIGITS = 38;
    public static final DataType BOOLEAN = of(Kind.BOOLEAN, 0, 0);
    public static final DataType INT = of(Kind.INT, 0, 0);
    public static final DataType LONG = of(Kind.LONG, 0, 0);
    public static final DataType DOUBLE = of(Kind.DOUBLE, 0, 0);
    public static final DataType STRING = of(Kind.STRING, 0, 0);
    public static final DataType BYTES = of(Kind.BYTES, 0, 0);
    public static final DataType DATE = of(Kind.DATE, 0, 0);
    public static final DataType TIMESTAMP = of(Kind.TIMESTAMP, 0, 0);
    public static final DataType TIMESTAMP_NANOS = of(Kind.TIMESTAMP_NANOS, 0, 0);

    /** A span of time, as a word of microseconds. Its values are of the class {@link Interval}. */
    public static final DataType INTERVAL = named("INTERVAL", Kind.LONG);

    /** A timestamp that is known to be an instant. It differs from TIMESTAMP only in what AT TIME ZONE does. */
    public static final DataType TIMESTAMPTZ = named("TIMESTAMPTZ", Kind.TIMESTAMP);

    private static final int INT_DIGITS = 10;
    private static final int LONG_DIGITS = 19;

    public static DataType of(Kind kind, int precision, int scale) {
        return new DataType(new Field("", kind, precision, scale, 0, Layout.FIRST_VERSION, 0));
    }

    public static DataType of(Field column) {
        return of(column.kind(), column.precision(), column.scale());
    }

    private static DataType named(String name, Kind kind) {
        return new DataType(new Field(name, kind, 0, 0, 0, Layout.FIRST_VERSION, 0));
    }

    public static DataType decimal(int precision, int scale) {
        return of(Kind.DECIMAL, precision, scale);
    }

    /** Gives ten to a power of at most 18. */
    public static long tenTo(int power) {
        long product = 1;
        for (int i = 0; i < power; i++) {
            product *= 10;
        }
        return product;
    }

    public Kind kind() {
        return field.kind();
    }

    public int scale() {
        return field.scale();
    }

    /** Gives the most decimal digits that a value of this type has. The type must be an integer or a decimal. */
    public int digits() {
        return switch (kind()) {
            case INT -> INT_DIGITS;
            case LONG -> LONG_DIGITS;
            default -> field.precision();
        };
    }

    public boolean isString() {
        return kind().isString();
    }

    public boolean isDouble() {
        return kind() == Kind.DOUBLE;
    }

    public boolean isInteger() {
        return kind() == Kind.INT || (kind() == Kind.LONG && !isInterval());
    }

    /** The type of what calendar arithmetic makes of a time of this type. */
    public DataType asTimestamp() {
        return kind() == Kind.TIMESTAMP ? this : TIMESTAMP;
    }

    public boolean isInterval() {
        return kind() == Kind.LONG && !field.name().isEmpty();
    }

    /** Whether each value is its word, so that words compare as the values do. */
    public boolean isWord() {
        return !isString() && !isWide();
    }

    public boolean isNumber() {
        return isInteger() || kind() == Kind.DECIMAL || isDouble();
    }

    public boolean isTime() {
        return kind() == Kind.DATE || kind() == Kind.TIMESTAMP || kind() == Kind.TIMESTAMP_NANOS;
    }

    /** Whether this is a decimal type some of whose values need more than a 64-bit word. */
    public boolean isWide() {
        return field.precision() > Field.MAX_PRECISION;
    }

    public long minWord() {
        return switch (kind()) {
            case BOOLEAN -> 0;
            case INT, DATE -> Integer.MIN_VALUE;
            default -> kind() == Kind.DECIMAL && !isWide() ? -maxWord() : Long.MIN_VALUE;
        };
    }

    public long maxWord() {
        return switch (kind()) {
            case BOOLEAN -> 1;
            case INT, DATE -> Integer.MAX_VALUE;
            default -> kind() == Kind.DECIMAL && !isWide() ? tenTo(digits()) - 1 : Long.MAX_VALUE;
        };
    }

    /** Whether an unscaled value, which is a number's digits without the point, is within this type's range. */
    public boolean holds(BigInteger unscaled) {
        if (unscaled.bitLength() < Long.SIZE) {
            return unscaled.longValue() >= minWord() && unscaled.longValue() <= maxWord();
        }
        return isWide() && new BigDecimal(unscaled).precision() <= digits();
    }

    public IllegalArgumentException overflow(Object what) {
        return new IllegalArgumentException("overflow: " + what + " is out of the range of " + this);
    }

    @Override
    public String toString() {
        if (kind() == Kind.DECIMAL) {
            return "DECIMAL(" + digits() + "," + scale() + ")";
        }
        return field.name().isEmpty() ? kind().name() : field.name();
    }

    // A record's own equals and hashCode are linked at their first call, which takes long in a new JVM.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DataType type
                && kind() == type.kind()
                && field.precision() == type.field.precision()
                && scale() == type.scale()
                && field.name().equals(type.field.name());
    }

    @Override
    public int hashCode() {
        return (kind().name().hashCode() * 31 + field.precision()) * 31 + scale();
    }
}
