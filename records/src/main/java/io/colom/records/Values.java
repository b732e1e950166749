package io.colom.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.colom.codecs.bytes.Doubles;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns Java values into words and byte strings, and back. A value that a field cannot hold exactly is refused with an
 * {@link IllegalArgumentException} that names the column; any boxed or big number will do if its value fits.
 */
public final class Values {
    private static final long MICROS_PER_SECOND = 1_000_000;
    private static final long NANOS_PER_SECOND = 1_000_000_000;
    private static final int LONG_DIGITS = 19;
    private static final int SHOWN_CHARACTERS = 40;

    private Values() {}

    public static long toWord(Field field, Object value) {
        try {
            return switch (field.kind()) {
                case BOOLEAN -> as(Boolean.class, field, value) ? 1 : 0;
                case INT -> Math.toIntExact(whole(field, value));
                case LONG -> whole(field, value);
                case DOUBLE -> Doubles.toWord(exactDouble(field, value));
                case DECIMAL -> unscaled(exact(field, value), field.precision(), field.scale());
                case DATE -> Math.toIntExact(as(LocalDate.class, field, value).toEpochDay());
                case TIMESTAMP -> ticks(as(Instant.class, field, value), MICROS_PER_SECOND);
                case TIMESTAMP_NANOS -> ticks(as(Instant.class, field, value), NANOS_PER_SECOND);
                case STRING, BYTES -> throw new AssertionError(field);
            };
        } catch (ArithmeticException | NumberFormatException e) {
            throw refusal(field, "cannot hold " + shorten(value.toString()) + " exactly");
        }
    }

    public static Object fromWord(Field field, long word) {
        return switch (field.kind()) {
            case BOOLEAN -> Boolean.valueOf(word != 0);
            case INT -> Integer.valueOf((int) word);
            case LONG -> Long.valueOf(word);
            case DOUBLE -> Double.valueOf(Doubles.fromWord(word));
            case DECIMAL -> BigDecimal.valueOf(word, field.scale());
            case DATE -> LocalDate.ofEpochDay(Math.clamp(word, Integer.MIN_VALUE, Integer.MAX_VALUE));
            case TIMESTAMP -> instant(word, MICROS_PER_SECOND);
            case TIMESTAMP_NANOS -> instant(word, NANOS_PER_SECOND);
            case STRING, BYTES -> throw new AssertionError(field);
        };
    }

    /** The result may be the caller's own array. */
    public static byte[] toBytes(Field field, Object value) {
        if (field.kind() == Kind.BYTES) {
            return as(byte[].class, field, value);
        }
        String text = as(String.class, field, value);
        for (int at = 0; at < text.length(); at++) {
            if (Character.isSurrogate(text.charAt(at)) && Character.isBmpCodePoint(text.codePointAt(at++))) {
                throw refusal(field, "cannot hold text with a lone surrogate, which is not valid Unicode");
            }
        }
        return text.getBytes(UTF_8);
    }

    public static Object fromBytes(Field field, byte[] bytes) {
        return field.kind() == Kind.BYTES ? bytes : new String(bytes, UTF_8);
    }

    static IllegalArgumentException refusal(Field field, String why) {
        return new IllegalArgumentException("column '" + field.name() + "' of type " + field.typeName() + " " + why);
    }

    private static <T> T as(Class<T> type, Field field, Object value) {
        if (!type.isInstance(value)) {
            throw wrongClass(field, value);
        }
        return type.cast(value);
    }

    private static IllegalArgumentException wrongClass(Field field, Object value) {
        return refusal(field, "cannot hold a " + value.getClass().getTypeName());
    }

    private static long whole(Field field, Object value) {
        return value instanceof Long || value instanceof Integer
                ? ((Number) value).longValue()
                : unscaled(exact(field, value), LONG_DIGITS, 0);
    }

    private static double exactDouble(Field field, Object value) {
        if (value instanceof Double || value instanceof Float) {
            return ((Number) value).doubleValue();
        }
        BigDecimal number = exact(field, value);
        double nearest = number.doubleValue();
        if (new BigDecimal(nearest).compareTo(number) != 0) {
            throw new ArithmeticException();
        }
        return nearest;
    }

    private static BigDecimal exact(Field field, Object value) {
        return switch (value) {
            case BigDecimal number -> number;
            case BigInteger number -> new BigDecimal(number);
            case Long _, Integer _, Short _, Byte _ -> BigDecimal.valueOf(((Number) value).longValue());
            case Double _, Float _ -> new BigDecimal(((Number) value).doubleValue());
            default -> throw wrongClass(field, value);
        };
    }

    private static long unscaled(BigDecimal number, int precision, int scale) {
        if (number.signum() == 0) {
            return 0;
        }
        // Digits are counted first, because scaling 1e999999999 would take minutes.
        long wholeDigits = (long) number.precision() - number.scale();
        if (wholeDigits > precision - scale || wholeDigits <= -scale) {
            throw new ArithmeticException();
        }
        return number.scaleByPowerOfTen(scale).longValueExact();
    }

    private static long ticks(Instant instant, long perSecond) {
        long nanosPerTick = NANOS_PER_SECOND / perSecond;
        if (instant.getNano() % nanosPerTick != 0) {
            throw new ArithmeticException();
        }
        // Before 1970, count back from the next second, or the earliest moments would overflow on the way.
        long borrow = instant.getEpochSecond() < 0 ? 1 : 0;
        long whole = Math.multiplyExact(instant.getEpochSecond() + borrow, perSecond);
        return Math.addExact(whole, instant.getNano() / nanosPerTick - borrow * perSecond);
    }

    private static Instant instant(long ticks, long perSecond) {
        return Instant.ofEpochSecond(ticks / perSecond, ticks % perSecond * (NANOS_PER_SECOND / perSecond));
    }

    /** Spells some columns of a row, which has a value for each of the layout's columns, for a message. */
    public static String describe(Layout layout, int[] ids, @Nullable Object[] row) {
        List<Field> live = layout.live();
        return Arrays.stream(ids)
                .mapToObj(layout::field)
                .map(field -> field.name() + " = " + show(row[live.indexOf(field)]))
                .collect(Collectors.joining(", "));
    }

    /** Spells a row's key for a message. */
    public static String describeKey(Layout layout, byte[] key) {
        List<Field> fields = layout.key();
        Object[] values = new KeyCodec(fields).decode(key);
        return IntStream.range(0, values.length)
                .mapToObj(rank -> fields.get(rank).name() + " = " + show(values[rank]))
                .collect(Collectors.joining(", "));
    }

    private static String show(@Nullable Object value) {
        return switch (value) {
            case String text -> "'" + shorten(text) + "'";
            case byte[] bytes -> Keys.show(bytes);
            case null, default -> String.valueOf(value);
        };
    }

    private static String shorten(String text) {
        return text.length() <= SHOWN_CHARACTERS ? text : text.substring(0, SHOWN_CHARACTERS) + "...";
    }
}
