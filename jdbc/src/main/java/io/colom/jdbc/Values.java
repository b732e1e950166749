package io.colom.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Date;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Calendar;
import java.util.HexFormat;
import java.util.Locale;
import java.util.UUID;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;
import org.jspecify.annotations.Nullable;

/**
 * Converts a value of a row to the class that a getter asks for. A fraction is cut off for a whole number, as is JDBC's
 * custom, but a number that is out of range is refused.
 */
final class Values {
    private static final int MAX_LONG_DIGITS = 19;
    private static final int MAX_QUOTED_CHARACTERS = 40;

    /** As SQL casts a timestamp to text. */
    private static final DateTimeFormatter WRITTEN = new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .appendLiteral(' ')
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .toFormatter(Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private Values() {}

    /** The class that JDBC prescribes for the value's type. */
    static Object toStandard(Object value) {
        return switch (value) {
            case LocalDate day -> Date.valueOf(day);
            case Instant time -> Timestamp.from(time);
            default -> value;
        };
    }

    static Object to(Object value, Class<?> type) throws SQLException {
        if (type == Object.class) {
            return toStandard(value);
        }
        if (type.isInstance(value)) {
            return value;
        }
        return switch (type.getName()) {
            case "java.lang.String" -> toText(value);
            case "java.lang.Boolean", "boolean" -> toBoolean(value);
            case "java.lang.Byte", "byte" -> (byte) toWhole(value, Byte.MAX_VALUE, "byte");
            case "java.lang.Short", "short" -> (short) toWhole(value, Short.MAX_VALUE, "short");
            case "java.lang.Integer", "int" -> (int) toWhole(value, Integer.MAX_VALUE, "int");
            case "java.lang.Long", "long" -> toWhole(value, Long.MAX_VALUE, "long");
            case "java.lang.Float", "float" -> toFloat(value);
            case "java.lang.Double", "double" -> toDouble(value);
            case "java.math.BigDecimal" -> toDecimal(value);
            case "java.math.BigInteger" -> toBigInteger(value);
            case "[B" -> toBytes(value);
            case "java.util.UUID" -> toUuid(value);
            case "java.sql.Blob" -> new SerialBlob(toBytes(value));
            case "java.sql.Clob" -> new SerialClob(toText(value).toCharArray());
            default -> toTime(value, type);
        };
    }

    private static Object toTime(Object value, Class<?> type) throws SQLException {
        ZoneId local = ZoneId.systemDefault();
        return switch (type.getName()) {
            case "java.time.LocalDate" -> toDay(value, ZoneOffset.UTC);
            case "java.time.Instant" -> toInstant(value, ZoneOffset.UTC);
            case "java.time.LocalDateTime" -> LocalDateTime.ofInstant(toInstant(value, ZoneOffset.UTC), ZoneOffset.UTC);
            case "java.time.OffsetDateTime" -> toInstant(value, ZoneOffset.UTC).atOffset(ZoneOffset.UTC);
            case "java.time.ZonedDateTime" -> toInstant(value, ZoneOffset.UTC).atZone(ZoneOffset.UTC);
            case "java.sql.Date" -> Date.valueOf(toDay(value, local));
            case "java.sql.Timestamp", "java.util.Date" -> Timestamp.from(toInstant(value, local));
            default -> throw cannotConvert(value, type.getTypeName());
        };
    }

    static String toText(Object value) {
        return switch (value) {
            case String text -> text;
            case BigDecimal exact -> exact.toPlainString();
            case Instant time -> WRITTEN.format(time);
            case byte[] bytes -> HexFormat.of().formatHex(bytes);
            default -> value.toString();
        };
    }

    static boolean toBoolean(Object value) throws SQLException {
        return switch (value) {
            case Boolean truth -> truth;
            case Number number -> number.doubleValue() != 0;
            case String text when text.equalsIgnoreCase("true") || text.equals("1") -> true;
            case String text when text.equalsIgnoreCase("false") || text.equals("0") -> false;
            default -> throw cannotConvert(value, "boolean");
        };
    }

    /** A number from {@code -max - 1} to {@code max}. */
    static long toWhole(Object value, long max, String type) throws SQLException {
        long whole;
        if (value instanceof Long || value instanceof Integer) {
            whole = ((Number) value).longValue();
        } else {
            BigDecimal exact =
                    value instanceof Double real && Double.isFinite(real) ? new BigDecimal(real) : toDecimal(value);
            // The text 1e999999999 would take minutes to become a whole number, and so would 1e-999999999.
            long digits = exact.signum() == 0 ? 0 : (long) exact.precision() - exact.scale();
            BigInteger cut = digits <= 0 || digits > MAX_LONG_DIGITS ? BigInteger.ZERO : exact.toBigInteger();
            if (digits > MAX_LONG_DIGITS || cut.bitLength() >= Long.SIZE) {
                throw outOfRange(value, type);
            }
            whole = cut.longValue();
        }
        if (whole > max || whole < -max - 1) {
            throw outOfRange(value, type);
        }
        return whole;
    }

    private static BigInteger toBigInteger(Object value) throws SQLException {
        return value instanceof String
                ? BigInteger.valueOf(toWhole(value, Long.MAX_VALUE, "long"))
                : toDecimal(value).toBigInteger();
    }

    static double toDouble(Object value) throws SQLException {
        return value instanceof Number number
                ? number.doubleValue()
                : toDecimal(value).doubleValue();
    }

    static float toFloat(Object value) throws SQLException {
        double real = toDouble(value);
        if (Double.isFinite(real) && Float.isInfinite((float) real)) {
            throw outOfRange(value, "float");
        }
        return (float) real;
    }

    static BigDecimal toDecimal(Object value) throws SQLException {
        try {
            return switch (value) {
                case BigDecimal exact -> exact;
                case Boolean truth -> truth ? BigDecimal.ONE : BigDecimal.ZERO;
                case Number _, String _ -> new BigDecimal(value.toString().strip());
                default -> throw cannotConvert(value, "number");
            };
        } catch (NumberFormatException _) {
            throw cannotConvert(value, "finite number");
        }
    }

    static byte[] toBytes(Object value) throws SQLException {
        return switch (value) {
            case byte[] bytes -> bytes;
            case String text -> text.getBytes(UTF_8);
            default -> throw cannotConvert(value, "byte[]");
        };
    }

    private static UUID toUuid(Object value) throws SQLException {
        try {
            return UUID.fromString(toText(value));
        } catch (IllegalArgumentException _) {
            throw cannotConvert(value, "UUID");
        }
    }

    /** The zone says on which day an instant falls. */
    static LocalDate toDay(Object value, ZoneId zone) throws SQLException {
        return switch (value instanceof String text ? parseTime(text) : value) {
            case LocalDate day -> day;
            case Instant time -> LocalDate.ofInstant(time, zone);
            default -> throw cannotConvert(value, "date");
        };
    }

    /** The zone says when a day starts. */
    static Instant toInstant(Object value, ZoneId zone) throws SQLException {
        return switch (value instanceof String text ? parseTime(text) : value) {
            case LocalDate day -> day.atStartOfDay(zone).toInstant();
            case Instant time -> time;
            default -> throw cannotConvert(value, "timestamp");
        };
    }

    /** A date or an instant, or the text itself if it is neither. A time without a zone is in UTC, as in SQL. */
    private static Object parseTime(String text) {
        String iso = text.strip().replace(' ', 'T');
        try {
            return iso.contains("T")
                    ? Instant.from(DateTimeFormatter.ISO_DATE_TIME
                            .withZone(ZoneOffset.UTC)
                            .parse(iso))
                    : LocalDate.parse(iso);
        } catch (DateTimeException _) {
            return text;
        }
    }

    static ZoneId zoneOf(@Nullable Calendar calendar) {
        return calendar == null
                ? ZoneId.systemDefault()
                : calendar.getTimeZone().toZoneId();
    }

    private static SQLException cannotConvert(Object value, String type) {
        return new SQLDataException(quote(value) + " cannot be read as a " + type, "22018");
    }

    private static SQLException outOfRange(Object value, String type) {
        return new SQLDataException(quote(value) + " is out of the range of " + type, "22003");
    }

    private static String quote(Object value) {
        String text = toText(value);
        return "'" + (text.length() > MAX_QUOTED_CHARACTERS ? text.substring(0, MAX_QUOTED_CHARACTERS) + "..." : text)
                + "'";
    }
}
