package io.colom.query.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalTime;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A span of time. Months are kept apart because they have no fixed length, and so only a constant can have any. */
public record Interval(long months, long micros) {
    private static final int DAYS_PER_MONTH = 30;
    private static final Pattern PART = Pattern.compile("\\G\\s*+(-?[0-9]{1,18}(?:\\.[0-9]{1,9})?)\\s*+([a-z]++)\\s*+");
    private static final Pattern CLOCK =
            Pattern.compile("\\s*+(-?)([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9](?:\\.[0-9]{1,6})?))?\\s*+");

    /** Converts a {@link Period} or a {@link Duration}. */
    public static Interval of(TemporalAmount amount) {
        try {
            return new Interval(Times.monthsOf(amount), Times.microsOf(amount));
        } catch (ArithmeticException e) {
            throw tooLong(e);
        }
    }

    /** Gives the full name of a unit of time, for any of its spellings. Another word is only put in lower case. */
    public static String unit(String word) {
        String lower = word.toLowerCase(Locale.ROOT);
        return switch (lower) {
            case "y", "yr", "yrs", "years" -> "year";
            case "quarters" -> "quarter";
            case "mon", "mons", "months" -> "month";
            case "w", "weeks", "weekofyear" -> "week";
            case "d", "ds", "days", "dayofmonth" -> "day";
            case "h", "hs", "hr", "hrs", "hours" -> "hour";
            case "m", "min", "mins", "minutes" -> "minute";
            case "s", "sec", "secs", "seconds" -> "second";
            case "ms", "milliseconds" -> "millisecond";
            case "us", "microseconds" -> "microsecond";
            case "dayofweek", "weekday" -> "dow";
            case "dayofyear" -> "doy";
            default -> lower;
        };
    }

    /** Gives the length of the unit of this {@linkplain #unit full name}, or null if there is no such unit. */
    public static @Nullable Interval ofUnit(String unit) {
        return switch (unit) {
            case "year" -> new Interval(12, 0);
            case "quarter" -> new Interval(3, 0);
            case "month" -> new Interval(1, 0);
            case "week" -> new Interval(0, 7 * Times.MICROS_PER_DAY);
            case "day" -> new Interval(0, Times.MICROS_PER_DAY);
            case "hour" -> new Interval(0, Times.MICROS_PER_HOUR);
            case "minute" -> new Interval(0, Times.MICROS_PER_MINUTE);
            case "second" -> new Interval(0, Times.MICROS_PER_SECOND);
            case "millisecond" -> new Interval(0, 1000);
            case "microsecond" -> new Interval(0, 1);
            default -> null;
        };
    }

    /** Reads text such as "1 day 12 hours", "1.5 days" or "2 days 03:00:00". */
    public static Interval parse(String text) {
        Matcher part = PART.matcher(text.toLowerCase(Locale.ROOT));
        Interval sum = new Interval(0, 0);
        int end = 0;
        for (Interval unit; part.find() && (unit = ofUnit(unit(part.group(2)))) != null; end = part.end()) {
            sum = sum.plus(unit.times(new BigDecimal(part.group(1))));
        }
        Matcher clock = CLOCK.matcher(text).region(Math.min(end, text.length()), text.length());
        if (clock.matches()) {
            long minutes = 60 * Long.parseLong(clock.group(2)) + Long.parseLong(clock.group(3));
            BigDecimal seconds = new BigDecimal(Objects.requireNonNullElse(clock.group(4), "0"))
                    .add(BigDecimal.valueOf(60 * minutes));
            long sign = clock.group(1).isEmpty() ? 1 : -1;
            return sum.plus(new Interval(0, sign * Times.MICROS_PER_SECOND).times(seconds));
        } else if (end == 0 || end < text.length()) {
            throw new IllegalArgumentException("an interval needs numbers with units, such as '1 day 12 hours'");
        }
        return sum;
    }

    public Interval plus(Interval other) {
        try {
            return new Interval(Math.addExact(months, other.months), Math.addExact(micros, other.micros));
        } catch (ArithmeticException e) {
            throw tooLong(e);
        }
    }

    /** Multiplies. A fraction of a month is that fraction of thirty days. */
    public Interval times(BigDecimal factor) {
        BigDecimal[] wholeAndRest = factor.multiply(BigDecimal.valueOf(months)).divideAndRemainder(BigDecimal.ONE);
        BigDecimal rest = wholeAndRest[1].multiply(BigDecimal.valueOf(DAYS_PER_MONTH * Times.MICROS_PER_DAY));
        try {
            return new Interval(
                    wholeAndRest[0].intValueExact(),
                    factor.multiply(BigDecimal.valueOf(micros))
                            .add(rest)
                            .setScale(0, RoundingMode.HALF_EVEN)
                            .longValueExact());
        } catch (ArithmeticException e) {
            throw tooLong(e);
        }
    }

    /** Gives the microseconds that this is compared by, in which a month has thirty days. */
    BigDecimal comparableMicros() {
        return BigDecimal.valueOf(months)
                .multiply(BigDecimal.valueOf(DAYS_PER_MONTH * Times.MICROS_PER_DAY))
                .add(BigDecimal.valueOf(micros));
    }

    long toWord() {
        if (months != 0) {
            throw new IllegalArgumentException("an interval of months has no fixed length: it can only be added to or"
                    + " subtracted from a time, or given to time_bucket, hop or generate_series");
        }
        return micros;
    }

    public Duration toDuration() {
        return Duration.of(toWord(), ChronoUnit.MICROS);
    }

    private static IllegalArgumentException tooLong(ArithmeticException cause) {
        return new IllegalArgumentException("the interval is too long", cause);
    }

    /** Spells it as DuckDB does, such as "1 day 02:00:00". */
    @Override
    public String toString() {
        List<String> parts = new ArrayList<>();
        addCount(months / 12, "year", parts);
        addCount(months % 12, "month", parts);
        addCount(micros / Times.MICROS_PER_DAY, "day", parts);
        long rest = micros % Times.MICROS_PER_DAY;
        if (rest != 0 || parts.isEmpty()) {
            parts.add((rest < 0 ? "-" : "") + Texts.formatClock(LocalTime.ofNanoOfDay(1000 * Math.abs(rest))));
        }
        return String.join(" ", parts);
    }

    private static void addCount(long count, String unit, List<String> parts) {
        if (count != 0) {
            parts.add(count + " " + unit + (Math.abs(count) == 1 ? "" : "s"));
        }
    }
}
