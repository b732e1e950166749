package io.colom.cli.spelling;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as it was written, with or without a time of day.
 *
 * @param instant midnight if there was no time, and UTC if there was no zone
 * @param openZone the name of a zone whose offset is not known, so that the instant means nothing yet
 * @param clockChange the change of that zone's clocks that skips or repeats this time, if that is why
 */
public record Moment(
        Instant instant,
        boolean hasTime,
        Form form,
        @Nullable String openZone,
        @Nullable ZoneOffsetTransition clockChange) {
    private static final int MIN_LENGTH = "1/2/24".length();
    private static final int MAX_LENGTH = 64;
    private static final int ISO_DATE_LENGTH = "2024-01-31".length();
    private static final int FIRST_SHORT_YEAR = 1969; // As in POSIX.

    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4}|[+-]\\d{4,9})([-/.])(\\d\\d?)\\2(\\d\\d?)");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d)");
    private static final Pattern SHORT_YEAR_FIRST = Pattern.compile("(\\d\\d)([-/.])(\\d\\d?)\\2(\\d\\d?)");
    private static final Pattern DAY_THEN_NAME =
            Pattern.compile("(?<day>\\d\\d?)[- ](?<month>[A-Za-z]{3,9})\\.?[- ](?<year>\\d{4}|(?<=-)\\d\\d)");
    private static final Pattern NAME_THEN_DAY =
            Pattern.compile("(?<month>[A-Za-z]{3,9})\\.? (?<day>\\d\\d?),? (?<year>\\d{4})");
    private static final Pattern TIME = Pattern.compile("(?:T|,? +)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?"
            + "(?:[ \\u202f]?([AaPp])[Mm])?(?: ?(?:UTC|GMT)?([+-]\\d\\d?(?::?\\d\\d)?))?"
            + "(?: ?[\\[(]?(Z|[A-Z]{3,5}|[A-Z][a-z]+/[A-Za-z_/-]+)[\\])]?)?");
    private static final Pattern WEEKDAY = Pattern.compile("(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? ");
    private static final Pattern COMPACT =
            Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)(?:[T _]?(\\d\\d)(\\d\\d)(\\d\\d)(\\D.*)?)?");

    /** How much a spelling leaves open. */
    public enum Form {
        /** The year comes first, or the month has its name. */
        CLEAR,
        /** 01.02.2024, which by custom starts with the day. */
        DOTTED,
        /** 01/02/2024 or 01-02-2024. */
        EITHER_ORDER,
        /** The century is missing. */
        SHORT_YEAR,
        /** 2023.1.2 or 1.2.24, which is a version unless its column is known to hold dates. */
        VERSION
    }

    /** Returns null unless all of the text is a date that exists, and looks like nothing else. */
    public static @Nullable Moment parse(String text, DateOrder order, Zones zones) {
        Moment moment = parseAny(text, order, zones);
        return moment == null || (moment.form == Form.VERSION && !moment.hasTime) ? null : moment;
    }

    /** The same for a column that is known to hold dates, where 20240131 and 2024.1.31 are dates too. */
    public static @Nullable Moment parseStated(String text, DateOrder order, Zones zones) {
        Moment moment = parseAny(text, order, zones);
        if (moment != null) {
            return moment;
        }
        Matcher compact = COMPACT.matcher(text);
        return compact.matches()
                ? parseAny(
                        compact.replaceFirst(compact.group(4) == null ? "$1-$2-$3" : "$1-$2-$3T$4:$5:$6$7"),
                        order,
                        zones)
                : null;
    }

    private static @Nullable Moment parseAny(String text, DateOrder order, Zones zones) {
        if (text.length() < MIN_LENGTH || text.length() > MAX_LENGTH) {
            return null;
        }
        try {
            if (!Character.isLetter(text.charAt(0))) {
                return fromDigits(text, order, zones);
            }
            if (Character.isLetter(text.charAt(text.length() - 1)) && text.indexOf(':') < 0) {
                return null; // Most text ends here, and so is spared the patterns.
            }
            Matcher weekday = WEEKDAY.matcher(text);
            return weekday.lookingAt()
                    ? parseAny(text.substring(weekday.end()), order, zones)
                    : withMonthName(text, NAME_THEN_DAY, order, zones);
        } catch (DateTimeException _) {
            return null;
        }
    }

    private static @Nullable Moment fromDigits(String text, DateOrder order, Zones zones) {
        if (startsWithIsoDate(text)) { // By far the most common, and so spared a pattern.
            LocalDate date = LocalDate.of(
                    Integer.parseInt(text, 0, 4, 10),
                    Integer.parseInt(text, 5, 7, 10),
                    Integer.parseInt(text, 8, 10, 10));
            return withTime(date, Form.CLEAR, text, ISO_DATE_LENGTH, zones);
        }
        Matcher parts = YEAR_FIRST.matcher(text);
        if (parts.lookingAt()) {
            LocalDate date = LocalDate.of(number(parts, 1), number(parts, 3), number(parts, 4));
            boolean isVersion = parts.group(2).equals(".") && parts.end() < ISO_DATE_LENGTH;
            return withTime(date, isVersion ? Form.VERSION : Form.CLEAR, text, parts.end(), zones);
        }
        if (parts.usePattern(order == DateOrder.YMD ? SHORT_YEAR_FIRST : YEAR_LAST)
                .lookingAt()) {
            String year = parts.group(order == DateOrder.YMD ? 1 : 4);
            int day = number(parts, order == DateOrder.YMD ? 4 : order == DateOrder.DMY ? 1 : 3);
            int month = number(parts, order == DateOrder.MDY ? 1 : 3);
            Form form = parts.group(2).equals(".") ? Form.DOTTED : Form.EITHER_ORDER;
            boolean isVersion = !parts.group(2).equals("/") && year.length() == 2 && parts.end() < "01.02.24".length();
            return withYear(year, month, day, isVersion ? Form.VERSION : form, text, parts.end(), zones);
        }
        return withMonthName(text, DAY_THEN_NAME, order, zones);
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

    private static @Nullable Moment withMonthName(String text, Pattern pattern, DateOrder order, Zones zones) {
        Matcher parts = pattern.matcher(text);
        if (parts.lookingAt()) {
            String name = parts.group("month").toUpperCase(Locale.ROOT);
            for (Month month : Month.values()) {
                if (month.name().startsWith(name)) {
                    boolean yearIsFirst =
                            order == DateOrder.YMD && parts.group("year").length() == 2;
                    String year = parts.group(yearIsFirst ? "day" : "year");
                    int day = Integer.parseInt(parts.group(yearIsFirst ? "year" : "day"));
                    return year.length() < 2
                            ? null
                            : withYear(year, month.getValue(), day, Form.CLEAR, text, parts.end(), zones);
                }
            }
        }
        return null;
    }

    private static @Nullable Moment withYear(
            String digits, int month, int day, Form form, String text, int dateEnd, Zones zones) {
        int year = Integer.parseInt(digits);
        if (digits.length() > 2) {
            return withTime(LocalDate.of(year, month, day), form, text, dateEnd, zones);
        }
        int fullYear = FIRST_SHORT_YEAR + Math.floorMod(year - FIRST_SHORT_YEAR, 100);
        return withTime(
                LocalDate.of(fullYear, month, day),
                form == Form.VERSION ? form : Form.SHORT_YEAR,
                text,
                dateEnd,
                zones);
    }

    private static @Nullable Moment withTime(LocalDate date, Form form, String text, int dateEnd, Zones zones) {
        if (dateEnd == text.length()) {
            return new Moment(date.atStartOfDay().toInstant(ZoneOffset.UTC), false, form, null, null);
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
        String name = parts.group(7);
        ZoneId zone = ZoneOffset.UTC;
        if (offset != null) {
            zone = ZoneOffset.of(offset.indexOf(':') == 2 ? offset.charAt(0) + "0" + offset.substring(1) : offset);
        } else if (name != null) {
            zone = zones.find(name);
        }
        LocalDateTime local = date.atTime(time);
        if (zone == null) {
            return new Moment(local.toInstant(ZoneOffset.UTC), true, form, name, null);
        }
        ZoneOffsetTransition change =
                zone instanceof ZoneOffset ? null : zone.getRules().getTransition(local);
        return new Moment(local.atZone(zone).toInstant(), true, form, change == null ? null : name, change);
    }

    private static int number(Matcher parts, int group) {
        String digits = parts.group(group);
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
