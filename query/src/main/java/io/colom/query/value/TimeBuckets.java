package io.colom.query.value;

import java.time.LocalDate;

/**
 * Time cut into equal windows, for {@code date_trunc} and {@code time_bucket}. Overflow is an {@link
 * ArithmeticException}.
 *
 * @param months the width of a window, or zero if that is {@code micros}
 */
public record TimeBuckets(long months, long micros) {
    static final TimeBuckets MONTHS = new TimeBuckets(1, 0);

    private static final LocalDate FIRST_MONTH = LocalDate.of(2000, 1, 1);
    private static final long FIRST_MONDAY_MICROS = FIRST_MONTH.plusDays(2).toEpochDay() * Times.MICROS_PER_DAY;

    public static TimeBuckets ofUnit(String unit) {
        Interval width = Interval.ofUnit(unit);
        if (width == null) {
            throw new IllegalArgumentException("there is no unit '" + unit + "': expected year, quarter,"
                    + " month, week, day, hour, minute, second, millisecond or microsecond");
        }
        return ofWidth(width);
    }

    public static TimeBuckets ofWidth(Interval width) {
        long months = width.months();
        long micros = width.micros();
        if (months < 0 || micros < 0 || (months == 0) == (micros == 0)) {
            throw new IllegalArgumentException(
                    "time_bucket needs a positive width, in either months or shorter units, not " + width);
        }
        return new TimeBuckets(months, micros);
    }

    /** Gives the start of the window that a moment lies in. Both are in microseconds since 1970. */
    public long floor(long moment) {
        if (months == 0) {
            long offset = Math.floorMod(moment, micros) - FIRST_MONDAY_MICROS % micros;
            return Math.subtractExact(moment, offset < 0 ? offset + micros : offset);
        }
        long month = monthOf(moment);
        return Times.plusMonths(FIRST_MONTH.toEpochDay() * Times.MICROS_PER_DAY, month - Math.floorMod(month, months));
    }

    /** Numbers the month that a moment lies in. */
    static long monthOf(long moment) {
        LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(moment, Times.MICROS_PER_DAY));
        return 12L * (date.getYear() - FIRST_MONTH.getYear()) + date.getMonthValue() - 1;
    }

    /** Gives the start of the window after the one that begins at {@code start}. */
    public long next(long start) {
        return months == 0 ? Math.addExact(start, micros) : Times.plusMonths(start, months);
    }
}
