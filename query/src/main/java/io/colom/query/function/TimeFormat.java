package io.colom.query.function;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.format.SignStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A format of {@code strftime} and {@code strptime}, with English names. Immutable. */
final class TimeFormat {
    private static final Pattern SPACES = Pattern.compile("\\s+");

    private final DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    private final boolean parses;
    private final DateTimeFormatter formatter;

    /** Makes a format to write with; or if {@code parses} to read with, which needs no padding and takes any spaces. */
    TimeFormat(String pattern, boolean parses) {
        this.parses = parses;
        add(parses ? withSingleSpaces(pattern) : pattern);
        formatter = builder.toFormatter(Locale.ROOT).withResolverStyle(ResolverStyle.STRICT);
    }

    private static String withSingleSpaces(String text) {
        return SPACES.matcher(text.strip()).replaceAll(" ");
    }

    /** Gives the name of a month or of a day of the week. */
    static String nameOf(Enum<?> constant) {
        return constant.name().charAt(0) + constant.name().substring(1).toLowerCase(Locale.ROOT);
    }

    private void add(String pattern) {
        for (int at = 0; at < pattern.length(); at++) {
            if (pattern.charAt(at) != '%') {
                builder.appendLiteral(pattern.charAt(at));
                continue;
            }
            boolean pads = !pattern.startsWith("-", at + 1);
            at += pads ? 1 : 2;
            if (at >= pattern.length()) {
                throw new IllegalArgumentException("a format must not end with %");
            }
            addField(pattern.charAt(at), pads && !parses);
        }
    }

    private void addField(char letter, boolean pads) {
        switch (letter) {
            case 'Y' -> builder.appendValue(ChronoField.YEAR, parses ? 1 : 4, parses ? 4 : 9, SignStyle.NORMAL);
            case 'G' -> builder.appendValue(IsoFields.WEEK_BASED_YEAR, 4, 9, SignStyle.NORMAL);
            case 'y' -> builder.appendValueReduced(ChronoField.YEAR, 2, 2, 1969);
            case 'm' -> addNumber(ChronoField.MONTH_OF_YEAR, 2, pads);
            case 'd' -> addNumber(ChronoField.DAY_OF_MONTH, 2, pads);
            case 'j' -> addNumber(ChronoField.DAY_OF_YEAR, 3, pads);
            case 'V' -> addNumber(IsoFields.WEEK_OF_WEEK_BASED_YEAR, 2, pads);
            case 'u' -> addNumber(ChronoField.DAY_OF_WEEK, 1, pads);
            case 'H' -> addNumber(ChronoField.HOUR_OF_DAY, 2, pads);
            case 'I' -> addNumber(ChronoField.CLOCK_HOUR_OF_AMPM, 2, pads);
            case 'M' -> addNumber(ChronoField.MINUTE_OF_HOUR, 2, pads);
            case 'S' -> addNumber(ChronoField.SECOND_OF_MINUTE, 2, pads);
            case 'g' -> builder.appendFraction(ChronoField.NANO_OF_SECOND, parses ? 1 : 3, 3, false);
            case 'f' -> builder.appendFraction(ChronoField.NANO_OF_SECOND, parses ? 1 : 6, 6, false);
            case 'p' -> builder.appendText(ChronoField.AMPM_OF_DAY, Map.of(0L, "AM", 1L, "PM"));
            case 'a', 'A' -> builder.appendText(ChronoField.DAY_OF_WEEK, names(DayOfWeek.values(), letter == 'a'));
            case 'b', 'h', 'B' -> builder.appendText(ChronoField.MONTH_OF_YEAR, names(Month.values(), letter != 'B'));
            case 'w' ->
                builder.appendText(
                        ChronoField.DAY_OF_WEEK, Map.of(1L, "1", 2L, "2", 3L, "3", 4L, "4", 5L, "5", 6L, "6", 7L, "0"));
            case 'z' ->
                builder.parseLenient().appendOffset("+HH", parses ? "Z" : "+00").parseStrict();
            case 'x', 'F' -> add("%Y-%m-%d");
            case 'X', 'T' -> add("%H:%M:%S");
            case 'c' -> add("%x %X");
            case '%' -> builder.appendLiteral('%');
            default -> throw new IllegalArgumentException("a format has no field %" + letter);
        }
    }

    private void addNumber(TemporalField field, int width, boolean pads) {
        builder.appendValue(field, pads ? width : 1, width, SignStyle.NOT_NEGATIVE);
    }

    private static Map<Long, String> names(Enum<?>[] constants, boolean areShort) {
        Map<Long, String> names = new HashMap<>();
        for (Enum<?> constant : constants) {
            names.put(names.size() + 1L, areShort ? nameOf(constant).substring(0, 3) : nameOf(constant));
        }
        return names;
    }

    String format(LocalDateTime time) {
        return formatter.format(time.atOffset(ZoneOffset.UTC));
    }

    /** Reads a time, or gives null if the text is none. Fields that the format lacks are those of 1900-01-01. */
    @Nullable
    Instant parse(String text) {
        try {
            TemporalAccessor fields = formatter.parse(withSingleSpaces(text));
            LocalDateTime time = LocalDateTime.of(1900, 1, 1, 0, 0);
            for (ChronoField field : List.of(
                    ChronoField.YEAR,
                    ChronoField.MONTH_OF_YEAR,
                    ChronoField.DAY_OF_MONTH,
                    ChronoField.DAY_OF_YEAR,
                    ChronoField.HOUR_OF_AMPM,
                    ChronoField.HOUR_OF_DAY,
                    ChronoField.MINUTE_OF_HOUR,
                    ChronoField.SECOND_OF_MINUTE,
                    ChronoField.MICRO_OF_SECOND)) {
                time = fields.isSupported(field) ? time.with(field, fields.getLong(field)) : time;
            }
            return time.toInstant(
                    fields.isSupported(ChronoField.OFFSET_SECONDS) ? ZoneOffset.from(fields) : ZoneOffset.UTC);
        } catch (DateTimeException e) {
            return null;
        }
    }
}
