package io.colom.sql;

import io.colom.query.bind.RowBinder;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Numbers;
import io.colom.records.Field;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns values into those that a column holds. */
final class Conversions {
    private static final int NANOS_PER_MICRO = 1000;
    private static final long MAX_NANO_SECONDS = Long.MAX_VALUE / 1_000_000_000;

    private Conversions() {}

    /** Casts a value, which may be null, to a column's type. */
    static @Nullable Object assign(@Nullable Object value, Field column, Run run) {
        Object same = exact(value, column);
        if (same != null || value == null) {
            return same;
        }
        try (RowBinder binder = run.newBinder(value)) {
            if (value instanceof BigDecimal number && DataType.of(column).isNumber()) {
                // A column takes a number of any length, whereas an expression has a limit.
                return toNumber(number, DataType.of(column));
            }
            Node cast = new Node(Op.CAST, List.of(new Node(Op.PARAMETER, List.of(), 0)), DataType.of(column));
            return binder.function(List.of(cast), "VALUES").apply(new Object[0])[0];
        } catch (IllegalArgumentException e) {
            Throwable cause = e.getCause() instanceof IllegalArgumentException inner ? inner : e;
            throw SqlState.BAD_VALUE.mark(new IllegalArgumentException(
                    "column '" + column.name() + "' of type " + SqlText.typeName(DataType.of(column))
                            + " cannot take its value: " + cause.getMessage(),
                    e));
        }
    }

    private static Object toNumber(BigDecimal number, DataType type) {
        if (!type.isDouble()) {
            return Numbers.fit(number, type);
        }
        double nearest = number.doubleValue();
        if (Double.isInfinite(nearest)) {
            throw type.overflow(number);
        }
        return nearest;
    }

    /** The column's value that equals this one, if that is plain to see; otherwise null. */
    static @Nullable Object exact(@Nullable Object value, Field column) {
        return switch (column.kind()) {
            case BOOLEAN -> value instanceof Boolean ? value : null;
            case INT ->
                value instanceof Integer
                        ? value
                        : isWhole(value) && value instanceof Number whole && whole.longValue() == whole.intValue()
                                ? Integer.valueOf(whole.intValue())
                                : null;
            case LONG ->
                value instanceof Long
                        ? value
                        : isWhole(value) && value instanceof Number whole ? Long.valueOf(whole.longValue()) : null;
            case DOUBLE ->
                value instanceof Double
                        ? value
                        : value instanceof Integer || value instanceof Float
                                ? Double.valueOf(((Number) value).doubleValue())
                                : null;
            case DECIMAL ->
                decimal(
                        isWhole(value) && value instanceof Number whole ? BigDecimal.valueOf(whole.longValue()) : value,
                        column);
            case STRING -> value instanceof String ? value : null;
            case BYTES -> value instanceof byte[] ? value : null;
            case DATE -> value instanceof LocalDate ? value : null;
            case TIMESTAMP ->
                value instanceof Instant time && time.get(ChronoField.NANO_OF_SECOND) % NANOS_PER_MICRO == 0
                        ? value
                        : null;
            case TIMESTAMP_NANOS ->
                value instanceof Instant time && Math.abs(time.getEpochSecond()) < MAX_NANO_SECONDS ? value : null;
        };
    }

    private static boolean isWhole(@Nullable Object value) {
        return value instanceof Long || value instanceof Integer || value instanceof Short || value instanceof Byte;
    }

    private static @Nullable BigDecimal decimal(@Nullable Object value, Field column) {
        return value instanceof BigDecimal number
                        && number.scale() <= column.scale()
                        && (long) number.precision() - number.scale() <= column.precision() - column.scale()
                ? number.setScale(column.scale(), RoundingMode.UNNECESSARY)
                : null;
    }
}
