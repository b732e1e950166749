package io.colom.table;

import io.colom.query.value.DataType;
import io.colom.records.Field;
import io.colom.records.Kind;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The type of a column. Immutable; later releases may add more.
 *
 * <p>Each type gives its values back as one Java class. A numeric type takes any boxed or big number whose value it can
 * hold exactly. Whatever a type cannot hold exactly is refused, never rounded.
 */
public final class Type {
    /** A {@link Boolean}. */
    public static final Type BOOLEAN = new Type("BOOLEAN", 0, 0);

    /** An {@link Integer}. */
    public static final Type INT = new Type("INT", 0, 0);

    /** A {@link Long}. */
    public static final Type LONG = new Type("LONG", 0, 0);

    /** A {@link Double}, which comes back bit for bit. It cannot be part of a key. */
    public static final Type DOUBLE = new Type("DOUBLE", 0, 0);

    /** A {@link String} of valid Unicode. In a key, strings sort by code point. */
    public static final Type STRING = new Type("STRING", 0, 0);

    /** A {@code byte[]}. In a key, they sort as unsigned bytes. */
    public static final Type BYTES = new Type("BYTES", 0, 0);

    /** A {@link java.time.LocalDate} within five million years of 1970. */
    public static final Type DATE = new Type("DATE", 0, 0);

    /** An {@link java.time.Instant} in whole microseconds, within 292,000 years of 1970. */
    public static final Type TIMESTAMP = new Type("TIMESTAMP", 0, 0);

    /** An {@link java.time.Instant} from the year 1678 to 2261. */
    public static final Type TIMESTAMP_NANOS = new Type("TIMESTAMP_NANOS", 0, 0);

    /** A {@link java.time.Duration} in whole microseconds. A query's result can have it, but a table cannot. */
    public static final Type INTERVAL = new Type("INTERVAL", 0, 0);

    private static final List<Type> PLAIN =
            List.of(BOOLEAN, INT, LONG, DOUBLE, STRING, BYTES, DATE, TIMESTAMP, TIMESTAMP_NANOS);
    private static final Pattern DECIMAL =
            Pattern.compile("DECIMAL *\\( *([0-9]{1,9}) *, *([0-9]{1,9}) *\\)", Pattern.CASE_INSENSITIVE);

    private final String name;
    private final int precision;
    private final int scale;

    private Type(String name, int precision, int scale) {
        this.name = name;
        this.precision = precision;
        this.scale = scale;
    }

    /**
     * A {@link java.math.BigDecimal}, which comes back with exactly this scale.
     *
     * @param precision how many digits it has: 1 to 18
     * @param scale how many of those are after the point
     */
    public static Type decimal(int precision, int scale) {
        if (precision < 1 || precision > Field.MAX_PRECISION || scale < 0 || scale > precision) {
            throw new IllegalArgumentException(
                    "a decimal needs a precision of 1 to 18 and a scale of 0 up to that, not " + precision + " and "
                            + scale);
        }
        return new Type("DECIMAL", precision, scale);
    }

    /** The type whose {@link #toString} this is, in any case. */
    public static Type parse(String text) {
        String wanted = Objects.requireNonNull(text, "the text is null").strip();
        Matcher decimal = DECIMAL.matcher(wanted);
        if (decimal.matches()) {
            return decimal(Integer.parseInt(decimal.group(1)), Integer.parseInt(decimal.group(2)));
        }
        return PLAIN.stream()
                .filter(type -> type.name.equalsIgnoreCase(wanted))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "there is no type '" + text + "': expected DECIMAL(p,s) or one of " + PLAIN));
    }

    static Type of(DataType type) {
        return type.isInterval()
                ? INTERVAL
                : new Type(type.kind().name(), type.field().precision(), type.scale());
    }

    DataType toDataType() {
        return equals(INTERVAL) ? DataType.INTERVAL : DataType.of(Kind.valueOf(name), precision, scale);
    }

    /** The name of its constant, or "DECIMAL". */
    public String name() {
        return name;
    }

    /** Zero unless it is a decimal. */
    public int precision() {
        return precision;
    }

    /** Zero unless it is a decimal. */
    public int scale() {
        return scale;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Type type
                && name.equals(type.name)
                && precision == type.precision
                && scale == type.scale;
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, precision, scale);
    }

    /** Such as "LONG" or "DECIMAL(15,2)". */
    @Override
    public String toString() {
        return precision == 0 ? name : name + "(" + precision + "," + scale + ")";
    }
}
