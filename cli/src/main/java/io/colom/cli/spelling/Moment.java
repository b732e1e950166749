package io.colom.cli.spelling;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as it was written, with or without a time of day.
 *
 * @param instant midnight if there was no time, and UTC if there was no zone
 */
public record Moment(Instant instant, boolean hasTime, Form form) {
    private static final int MIN_LENGTH = "1/2/24".length();
    private static final int MAX_LENGTH = 64;
    private static final int ISO_DATE_LENGTH = "2024-01-31".length();
    private static final int FIRST_SHORT_YEAR = 1969; // As in POSIX.

    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4}|[+-]\\d{4,9})([-/.])(\\d\\d?)\\2(\\d\\d?)");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|(?<=/)\\d\\d)");
    private static final Pattern DAY_THEN_NAME =
            Pattern.compile("(?<day>\\d\\d?)[- ](?<month>[A-Za-z]{3,9})\\.?[- ](?<year>\\d{4}|(?<=-)\\d\\d)");
    private static final Pattern NAME_THEN_DAY =
            Pattern.compile("(?<month>[A-Za-z]{3,9})\\.? (?<day>\\d\\d?),? (?<year>\\d{4})");
    private static final Pattern TIME = Pattern.compile("(?:T|,? +)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?"
            + "(?:[ \\u202f]?([AaPp])[Mm])?(?: ?(?:Z|UTC|GMT|([+-]\\d\\d(?::?\\d\\d)?)))?");

    /** How much a spelling leaves open. */
    public enum Form {
        /** The year comes first, or the month has its name. */
        CLEAR,
        /** 01.02.2024, which by custom starts with the day. */
        DOTTED,
        /** 01/02/2024 or 01-02-2024. */
        EITHER_ORDER,
        /** The century is missing. */
        SHORT_YEAR
    }

    /** Returns null unless all of the text is a date that exists. */
    public static @Nullable Moment parse(String text, DateOrder order) {
        if (text.length() < MIN_LENGTH || text.length() > MAX_LENGTH) {
            return null;
        }
        try {
            return Character.isLetter(text.charAt(0)) ? withMonthName(text, NAME_THEN_DAY) : fromDigits(text, order);
        } catch (DateTimeException _) {
            return null;
        }
    }

    private static @Nullable Moment fromDigits(String text, DateOrder order) {
        if (startsWithIsoDate(text)) { // By far the most common, and so spared a pattern.
            LocalDate date = LocalDate.of(
                    Integer.parseInt(text, 0, 4, 10),
                    Integer.parseInt(text, 5, 7, 10),
                    Integer.parseInt(text, 8, 10, 10));
            return withTime(date, Form.CLEAR, text, ISO_DATE_LENGTH);
        }
        Matcher parts = YEAR_FIRST.matcher(text);
        if (parts.lookingAt()) {
            LocalDate date = LocalDate.of(number(parts, 1), number(parts, 3), number(parts, 4));
            return withTime(date, Form.CLEAR, text, parts.end());
        }
        if (parts.usePattern(YEAR_LAST).lookingAt()) {
            int day = number(parts, order == DateOrder.DMY ? 1 : 3);
            int month = number(parts, order == DateOrder.DMY ? 3 : 1);
            Form form = parts.group(2).equals(".") ? Form.DOTTED : Form.EITHER_ORDER;
            return withYear(parts.group(4), month, day, form, text, parts.end());
        }
        return withMonthName(text, DAY_THEN_NAME);
    }

    private static boolean startsWithIsoDate(String text) {
        if (text.length() < ISO_DATE_LENGTH) {
            return false;
        }
        for (int i = 0; i < ISO_DATE_LENGTH; i++) {
            char c = text.charAt(i);
            if ((i == 4 || i == 7) ? c != '-' : (c < '0' || c > '9')) {
                return false;
            }
        }
        return true;
    }

    private static @Nullable Moment withMonthName(String text, Pattern pattern) {
        Matcher parts = pattern.matcher(text);
        if (parts.lookingAt()) {
            String name = parts.group("month").toUpperCase(Locale.ROOT);
            for (Month month : Month.values()) {
                if (month.name().startsWith(name)) {
                    int day = Integer.parseInt(parts.group("day"));
                    return withYear(parts.group("year"), month.getValue(), day, Form.CLEAR, text, parts.end());
                }
            }
        }
        return null;
    }

    private static @Nullable Moment withYear(String digits, int month, int day, Form form, String text, int dateEnd) {
        int year = Integer.parseInt(digits);
        if (digits.length() > 2) {
            return withTime(LocalDate.of(year, month, day), form, text, dateEnd);
        }
        int fullYear = FIRST_SHORT_YEAR + Math.floorMod(year - FIRST_SHORT_YEAR, 100);
        return withTime(LocalDate.of(fullYear, month, day), Form.SHORT_YEAR, text, dateEnd);
    }

    private static @Nullable Moment withTime(LocalDate date, Form form, String text, int dateEnd) {
        if (dateEnd == text.length()) {
            return new Moment(date.atStartOfDay().toInstant(ZoneOffset.UTC), false, form);
        }
        Matcher parts = TIME.matcher(text).region(dateEnd, text.length());
        if (!parts.matches()) {
            return null;
        }
        int hour = number(parts, 1);
        String halfOfDay = parts.group(5);
        if (halfOfDay != null) {
            if (hour > 12) {
                return null;
            }
            hour = hour % 12 + (halfOfDay.equalsIgnoreCase("p") ? 12 : 0);
        }
        String fraction = parts.group(4);
        int nanos = fraction == null ? 0 : Integer.parseInt(fraction + "0".repeat(9 - fraction.length()));
        LocalTime time = LocalTime.of(hour, number(parts, 2), number(parts, 3), nanos);
        String offset = parts.group(6);
        return new Moment(
                date.atTime(time).toInstant(offset == null ? ZoneOffset.UTC : ZoneOffset.of(offset)), true, form);
    }

    private static int number(Matcher parts, int group) {
        String digits = parts.group(group);
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
