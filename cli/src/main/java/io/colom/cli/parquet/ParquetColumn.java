package io.colom.cli.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import io.colom.table.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.EnumLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.Float16LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntervalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.JsonLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.ListLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.MapLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type.Repetition;
import org.jspecify.annotations.Nullable;

/** A column of a Parquet file: the type of a table that holds all its values, if one does, and how to decode them. */
public final class ParquetColumn {
    private static final int MAX_DECIMAL_DIGITS = 18;
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;

    private final String name;
    private @Nullable Type type;
    private @Nullable Type narrowerType;
    private String description = "";
    private boolean isNested;
    private UnaryOperator<Object> decoder = UnaryOperator.identity();

    private ParquetColumn(String name) {
        this.name = name;
    }

    /** A column of the file itself. */
    static ParquetColumn of(org.apache.parquet.schema.Type field) {
        if (field.isPrimitive() && !field.isRepetition(Repetition.REPEATED)) {
            return ofLeaf(field.asPrimitiveType(), false);
        }
        ParquetColumn column = new ParquetColumn(field.getName());
        column.isNested = true;
        column.description = switch (field.getLogicalTypeAnnotation()) {
            case ListLogicalTypeAnnotation _ -> "a list";
            case MapLogicalTypeAnnotation _ -> "a map";
            case null, default -> field.isRepetition(Repetition.REPEATED) ? "a list" : "a struct";
        };
        return column;
    }

    /** A primitive field at any depth, of a file whose extreme times may stand for infinity. */
    static ParquetColumn ofLeaf(PrimitiveType field, boolean mayBeInfinite) {
        ParquetColumn column = new ParquetColumn(field.getName());
        column.readPhysicalType(field);
        LogicalTypeAnnotation logical = field.getLogicalTypeAnnotation();
        if (logical != null) {
            column.readLogicalType(logical);
        }
        if (mayBeInfinite
                && (logical instanceof DateLogicalTypeAnnotation
                        || logical instanceof TimestampLogicalTypeAnnotation)) {
            column.decoder = orInfinity(column.decoder);
        }
        return column;
    }

    public String name() {
        return name;
    }

    /** The type that holds every value that the column may have, or null if a table has none. */
    public @Nullable Type type() {
        return type;
    }

    /** If it is too wide for a table, the type that holds the most of its values. */
    public @Nullable Type narrowerType() {
        return narrowerType;
    }

    /** Whether it is a list, a map or a struct. Its values are then JSON text. */
    public boolean isNested() {
        return isNested;
    }

    /** What a column without a {@link #type} is, such as "a list". */
    public String description() {
        return description;
    }

    /** The meaning of a physical value, which is a boxed primitive or a {@code byte[]}. */
    Object decode(Object physical) {
        return decoder.apply(physical);
    }

    private void readPhysicalType(PrimitiveType field) {
        switch (field.getPrimitiveTypeName()) {
            case BOOLEAN -> type = Type.BOOLEAN;
            case INT32 -> type = Type.INT;
            case INT64 -> type = Type.LONG;
            case DOUBLE -> type = Type.DOUBLE;
            case BINARY, FIXED_LEN_BYTE_ARRAY -> type = Type.BYTES;
            case FLOAT -> is(Type.DOUBLE, value -> ((Float) value).doubleValue());
            // Spark and Impala write microseconds in this type. A finer value asks for a wider column when it is met.
            case INT96 -> is(Type.TIMESTAMP, ParquetColumn::julianTimestamp);
        }
    }

    private void readLogicalType(LogicalTypeAnnotation logical) {
        switch (logical) {
            case StringLogicalTypeAnnotation _, EnumLogicalTypeAnnotation _, JsonLogicalTypeAnnotation _ ->
                is(Type.STRING, this::text);
            case UUIDLogicalTypeAnnotation _ -> is(Type.STRING, ParquetColumn::uuid);
            case DateLogicalTypeAnnotation _ -> is(Type.DATE, value -> LocalDate.ofEpochDay((Integer) value));
            case TimestampLogicalTypeAnnotation time ->
                is(
                        time.getUnit() == TimeUnit.NANOS ? Type.TIMESTAMP_NANOS : Type.TIMESTAMP,
                        value -> Instant.EPOCH.plus(duration(value, time.getUnit())));
            case Float16LogicalTypeAnnotation _ ->
                is(Type.DOUBLE, value ->
                        (double) Float.float16ToFloat(littleEndian(value).getShort()));
            case DecimalLogicalTypeAnnotation decimal -> readDecimal(decimal.getPrecision(), decimal.getScale());
            case IntLogicalTypeAnnotation whole
            when !whole.isSigned() && whole.getBitWidth() == Integer.SIZE ->
                is(Type.LONG, value -> Integer.toUnsignedLong((Integer) value));
            case IntLogicalTypeAnnotation whole
            when !whole.isSigned() && whole.getBitWidth() == Long.SIZE ->
                isOther("an unsigned integer of 64 bits", Type.LONG, ParquetColumn::unsigned);
            case TimeLogicalTypeAnnotation time ->
                isOther("a time of day", null, value -> timeOfDay(duration(value, time.getUnit())));
            case IntervalLogicalTypeAnnotation _ -> isOther("an interval", null, ParquetColumn::interval);
            // The rest mean what their physical types do: small integers, BSON, geometries, and the type of null.
            default -> {}
        }
    }

    /**
     * DuckDB and PostgreSQL write infinity as the greatest number. No date or timestamp here is that, so it becomes a
     * word.
     */
    private static UnaryOperator<Object> orInfinity(UnaryOperator<Object> finite) {
        return value -> {
            long time = ((Number) value).longValue();
            long greatest = value instanceof Integer ? Integer.MAX_VALUE : Long.MAX_VALUE;
            return time == greatest ? "infinity" : time <= -greatest ? "-infinity" : finite.apply(value);
        };
    }

    private void readDecimal(int precision, int scale) {
        UnaryOperator<Object> scaling = value -> value instanceof byte[] bytes
                ? new BigDecimal(new BigInteger(bytes), scale)
                : BigDecimal.valueOf(((Number) value).longValue(), scale);
        if (precision <= MAX_DECIMAL_DIGITS) {
            is(Type.decimal(precision, scale), scaling);
        } else {
            Type narrower = Type.decimal(MAX_DECIMAL_DIGITS, Math.min(scale, MAX_DECIMAL_DIGITS));
            isOther("a DECIMAL(" + precision + "," + scale + ")", narrower, scaling);
        }
    }

    private void is(Type held, UnaryOperator<Object> decoding) {
        type = held;
        decoder = decoding;
    }

    private void isOther(String what, @Nullable Type narrower, UnaryOperator<Object> decoding) {
        type = null;
        description = what;
        narrowerType = narrower;
        decoder = decoding;
    }

    private Object text(Object value) {
        if (!Utf8.isWellFormed((byte[]) value)) {
            throw new IllegalArgumentException("a string of column '" + name + "' is not UTF-8");
        }
        return new String((byte[]) value, UTF_8);
    }

    private static Object uuid(Object value) {
        ByteBuffer halves = ByteBuffer.wrap((byte[]) value);
        return new UUID(halves.getLong(), halves.getLong()).toString();
    }

    private static Object unsigned(Object value) {
        return (Long) value >= 0 ? value : new BigDecimal(Long.toUnsignedString((Long) value));
    }

    private static Object julianTimestamp(Object value) {
        ByteBuffer parts = littleEndian(value);
        return Instant.EPOCH.plusNanos(parts.getLong()).plus(Duration.ofDays(parts.getInt() - JULIAN_DAY_OF_1970));
    }

    private static Object timeOfDay(Duration sinceMidnight) {
        return sinceMidnight.equals(Duration.ofDays(1))
                ? "24:00:00"
                : DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(sinceMidnight.toNanos()));
    }

    /** As in ISO 8601. */
    private static Object interval(Object value) {
        ByteBuffer parts = littleEndian(value);
        return "P" + Integer.toUnsignedString(parts.getInt()) + "M" + Integer.toUnsignedString(parts.getInt()) + "DT"
                + BigDecimal.valueOf(Integer.toUnsignedLong(parts.getInt()), 3) + "S";
    }

    private static Duration duration(Object count, TimeUnit unit) {
        return Duration.of(((Number) count).longValue(), ChronoUnit.valueOf(unit.name()));
    }

    private static ByteBuffer littleEndian(Object value) {
        return ByteBuffer.wrap((byte[]) value).order(LITTLE_ENDIAN);
    }
}
