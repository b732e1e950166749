package io.colom.query.value;

import io.colom.codecs.bytes.Doubles;
import io.colom.records.Kind;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAmount;
import java.util.function.LongUnaryOperator;

/** The calendar, in UTC, on the words of dates and timestamps. Overflow is an {@link ArithmeticException}. */
public final class Times {
    public static final long MICROS_PER_SECOND = 1_000_000;
    static final long MICROS_PER_MINUTE = 60 * MICROS_PER_SECOND;
    static final long MICROS_PER_HOUR = 60 * MICROS_PER_MINUTE;
    public static final long MICROS_PER_DAY = 24 * MICROS_PER_HOUR;
    private static final long NANOS_PER_MICRO = 1000;

    /** The longest step in months: far more than timestamps span, and far less than {@link LocalDate} does. */
    private static final long MAX_MONTHS = 100_000_000;

    private Times() {}

    public static long nanosPerWord(DataType type) {
        return switch (type.kind()) {
            case DATE -> MICROS_PER_DAY * NANOS_PER_MICRO;
            case TIMESTAMP -> NANOS_PER_MICRO;
            default -> 1;
        };
    }

    /** Gives the nanoseconds since 1970 of a date or an instant. */
    static BigDecimal nanosOf(Object time) {
        Instant instant =
                time instanceof LocalDate date ? date.atStartOfDay().toInstant(ZoneOffset.UTC) : (Instant) time;
        return BigDecimal.valueOf(instant.getEpochSecond())
                .movePointRight(9)
                .add(BigDecimal.valueOf(instant.getNano()));
    }

    /** Converts a time's word to microseconds. Nanoseconds round to the nearest, as in DuckDB's calendar functions. */
    public static long toMicros(Kind kind, long word) {
        return switch (kind) {
            case DATE -> Math.multiplyExact(word, MICROS_PER_DAY);
            case TIMESTAMP -> word;
            default -> Numbers.divideRounding(word, NANOS_PER_MICRO);
        };
    }

    /** Gives the least word that {@link #toMicros} takes to {@code micros} or later. */
    public static long firstWordAt(Kind kind, long micros) {
        return switch (kind) {
            case DATE -> Math.ceilDiv(micros, MICROS_PER_DAY);
            case TIMESTAMP -> micros;
            default -> Math.multiplyExact(micros, NANOS_PER_MICRO) - NANOS_PER_MICRO / 2 + (micros > 0 ? 0 : 1);
        };
    }

    public static long toDays(Kind kind, long word) {
        return kind == Kind.DATE ? word : Math.floorDiv(toMicros(kind, word), MICROS_PER_DAY);
    }

    /** Gives the microseconds of a duration, or of the days of a period. */
    static long microsOf(TemporalAmount interval) {
        if (!(interval instanceof Duration duration)) {
            return Math.multiplyExact(interval.get(ChronoUnit.DAYS), MICROS_PER_DAY);
        }
        if (duration.getNano() % NANOS_PER_MICRO != 0) {
            throw new IllegalArgumentException("an interval must be whole microseconds, and " + interval + " is not");
        }
        long micros = Math.multiplyExact(duration.getSeconds(), MICROS_PER_SECOND);
        return Math.addExact(micros, duration.getNano() / NANOS_PER_MICRO);
    }

    static long monthsOf(TemporalAmount interval) {
        return interval instanceof Period period ? period.toTotalMonths() : 0;
    }

    /** Adds months to a timestamp. A day that the new month lacks becomes its last. */
    public static long plusMonths(long micros, long months) {
        if (months == 0) {
            return micros;
        } else if (Math.abs(months) > MAX_MONTHS) {
            throw new ArithmeticException();
        }
        long day = Math.floorDiv(micros, MICROS_PER_DAY);
        long days = LocalDate.ofEpochDay(day).plusMonths(months).toEpochDay() - day;
        return Math.addExact(micros, Math.multiplyExact(days, MICROS_PER_DAY));
    }

    /** Gives the function of EXTRACT, from a time's word to a field of it. For "epoch" it gives a double's word. */
    public static LongUnaryOperator extractor(String field, Kind kind) {
        return switch (field) {
            case "year" -> word -> date(kind, word).getYear();
            case "isoyear" -> word -> date(kind, word).get(IsoFields.WEEK_BASED_YEAR);
            case "isodow" -> word -> date(kind, word).getDayOfWeek().getValue();
            case "millisecond" -> word -> microOfDay(kind, word) % MICROS_PER_MINUTE / 1000;
            case "microsecond" -> word -> microOfDay(kind, word) % MICROS_PER_MINUTE;
            case "quarter" -> word -> (date(kind, word).getMonthValue() + 2) / 3;
            case "month" -> word -> date(kind, word).getMonthValue();
            case "week" -> word -> date(kind, word).get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
            case "day" -> word -> date(kind, word).getDayOfMonth();
            case "dow" -> word -> date(kind, word).getDayOfWeek().getValue() % 7;
            case "doy" -> word -> date(kind, word).getDayOfYear();
            case "hour" -> word -> microOfDay(kind, word) / MICROS_PER_HOUR;
            case "minute" -> word -> microOfDay(kind, word) / MICROS_PER_MINUTE % 60;
            case "second" -> word -> microOfDay(kind, word) / MICROS_PER_SECOND % 60;
            case "epoch" ->
                kind == Kind.DATE
                        ? word -> Doubles.toWord((double) (word * (MICROS_PER_DAY / MICROS_PER_SECOND)))
                        : word -> Doubles.toWord((double) toMicros(kind, word) / MICROS_PER_SECOND);
            default ->
                throw new IllegalArgumentException("extract has no field '" + field + "': expected year, quarter,"
                        + " month, week, day, dow, doy, isoyear, isodow, hour, minute, second, millisecond,"
                        + " microsecond or epoch");
        };
    }

    /** Gives the function of EXTRACT for an interval's word. */
    public static LongUnaryOperator intervalExtractor(String field) {
        return switch (field) {
            case "year", "month" -> _ -> 0;
            case "day" -> word -> word / MICROS_PER_DAY;
            case "hour" -> word -> word / MICROS_PER_HOUR % 24;
            case "minute" -> word -> word / MICROS_PER_MINUTE % 60;
            case "second" -> word -> word / MICROS_PER_SECOND % 60;
            case "millisecond" -> word -> word % MICROS_PER_MINUTE / 1000;
            case "microsecond" -> word -> word % MICROS_PER_MINUTE;
            case "epoch" -> word -> Doubles.toWord((double) word / MICROS_PER_SECOND);
            default -> throw new IllegalArgumentException("an interval has no field '" + field + "'");
        };
    }

    private static LocalDate date(Kind kind, long word) {
        return LocalDate.ofEpochDay(toDays(kind, word));
    }

    private static long microOfDay(Kind kind, long word) {
        return kind == Kind.DATE ? 0 : Math.floorMod(toMicros(kind, word), MICROS_PER_DAY);
    }
}
