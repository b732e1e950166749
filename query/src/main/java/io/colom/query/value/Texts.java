package io.colom.query.value;

import io.colom.codecs.bytes.ByteSink;
import io.colom.records.Kind;
import io.colom.records.Values;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Converts values to strings and back, as CAST does. */
public final class Texts {
    private static final int MAX_NUMBER_CHARACTERS = 1100;
    private static final int SHOWN_CHARACTERS = 40;
    private static final Pattern NUMBER = Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:e[+-]?+\\d++)?+");
    private static final Pattern TIME = Pattern.compile("(-?\\d{1,7})([-/])(\\d\\d?)\\2(\\d\\d?)"
            + "(?:[t ] *+(\\d\\d?):(\\d\\d?)(?::(\\d\\d?)(?:\\.(\\d++))?)? *+(?:z|utc|([+-]\\d\\d(?::?\\d\\d)?))?)?");

    private Texts() {}

    public static Object parse(String text, DataType type) {
        try {
            String word = text.strip().toLowerCase(Locale.ROOT);
            if (type.isInterval()) {
                return Interval.parse(word);
            }
            return switch (type.kind()) {
                case STRING -> text;
                case BYTES -> parseBytes(text);
                case BOOLEAN -> parseBoolean(word);
                case DOUBLE -> parseDouble(word);
                case INT, LONG, DECIMAL -> Numbers.fit(new BigDecimal(number(word)), type);
                case DATE, TIMESTAMP, TIMESTAMP_NANOS -> parseTime(word, type);
            };
        } catch (IllegalArgumentException | DateTimeException | IndexOutOfBoundsException e) {
            String shown = text.length() <= SHOWN_CHARACTERS ? text : text.substring(0, SHOWN_CHARACTERS) + "...";
            throw new IllegalArgumentException("cannot convert '" + shown + "' to " + type, e);
        }
    }

    private static String number(String word) {
        if (word.length() > MAX_NUMBER_CHARACTERS || !NUMBER.matcher(word).matches()) {
            throw new IllegalArgumentException("it is not a number");
        }
        return word;
    }

    private static boolean parseBoolean(String word) {
        return switch (word) {
            case "true", "t", "yes", "y", "1" -> true;
            case "false", "f", "no", "n", "0" -> false;
            default -> throw new IllegalArgumentException("it is neither true nor false");
        };
    }

    private static double parseDouble(String word) {
        return switch (word) {
            case "nan", "+nan", "-nan" -> Double.NaN;
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> Double.parseDouble(number(word));
        };
    }

    private static Object parseTime(String word, DataType type) {
        Matcher time = TIME.matcher(word);
        if (!time.matches()) {
            throw new IllegalArgumentException("it is not like 2024-01-31 or 2024-01-31 23:59:59.5");
        }
        LocalDate date = LocalDate.of(field(time, 1), field(time, 3), field(time, 4));
        String fraction = Objects.requireNonNullElse(time.group(8), "") + "000000000";
        int nanos = Integer.parseInt(fraction.substring(0, 9));
        LocalTime clock = LocalTime.of(
                field(time, 5),
                field(time, 6),
                field(time, 7),
                type.kind() == Kind.TIMESTAMP ? nanos / 1000 * 1000 : nanos);
        ZoneOffset zone = time.group(9) == null ? ZoneOffset.UTC : ZoneOffset.of(time.group(9));
        Object value = type.kind() == Kind.DATE ? date : date.atTime(clock).toInstant(zone);
        return Values.fromWord(type.field(), Values.toWord(type.field(), value));
    }

    private static int field(Matcher time, int group) {
        return time.group(group) == null ? 0 : Integer.parseInt(time.group(group));
    }

    private static byte[] parseBytes(String text) {
        ByteSink bytes = new ByteSink();
        for (int at = 0; at < text.length(); at++) {
            if (text.startsWith("\\x", at)) {
                bytes.putByte(HexFormat.fromHexDigits(text, at + 2, at + 4));
                at += 3;
            } else if (text.charAt(at) == '\\' || text.charAt(at) > Byte.MAX_VALUE) {
                throw new IllegalArgumentException("a backslash, and any byte beyond ASCII, is written like \\xFF");
            } else {
                bytes.putByte(text.charAt(at));
            }
        }
        return bytes.toArray();
    }

    public static String format(Object value) {
        return switch (value) {
            case Double number -> formatDouble(number);
            case BigDecimal number -> number.toPlainString();
            case LocalDate date -> formatDate(date);
            case Instant instant -> formatTime(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
            case byte[] bytes -> formatBytes(bytes);
            default -> value.toString();
        };
    }

    private static String formatDouble(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
        } else if (value == 0) {
            return Double.toString(value);
        }
        // Java gives two digits even where one would do, as for the least double.
        BigDecimal digits = BigDecimal.valueOf(value).stripTrailingZeros();
        BigDecimal oneDigit = digits.round(new MathContext(1));
        BigDecimal shortest = oneDigit.doubleValue() == value ? oneDigit : digits;
        int exponent = shortest.precision() - shortest.scale() - 1;
        if (exponent >= -4 && exponent < 16) {
            return shortest.setScale(Math.max(1, shortest.scale()), RoundingMode.UNNECESSARY)
                    .toPlainString();
        }
        return shortest.scaleByPowerOfTen(-exponent).toPlainString() + String.format(Locale.ROOT, "e%+03d", exponent);
    }

    private static String formatDate(LocalDate date) {
        boolean ancient = date.getYear() <= 0;
        String text = date.withYear(2000).toString().substring(4);
        String year = Integer.toString(ancient ? 1 - date.getYear() : date.getYear());
        return "0".repeat(Math.max(0, 4 - year.length())) + year + text + (ancient ? " (BC)" : "");
    }

    private static String formatTime(LocalDateTime time) {
        return formatDate(time.toLocalDate()) + " " + formatClock(time.toLocalTime());
    }

    static String formatClock(LocalTime time) {
        String clock = time.withNano(1).toString().substring(0, 8);
        String fraction = BigDecimal.valueOf(time.get(ChronoField.NANO_OF_SECOND), 9)
                .stripTrailingZeros()
                .toPlainString();
        return clock + fraction.substring(1);
    }

    private static String formatBytes(byte[] bytes) {
        StringBuilder text = new StringBuilder();
        for (byte next : bytes) {
            if (next >= ' ' && next <= '~' && next != '\\' && next != '\'' && next != '"') {
                text.append((char) next);
            } else {
                text.append("\\x").append(HexFormat.of().withUpperCase().toHexDigits(next));
            }
        }
        return text.toString();
    }
}
