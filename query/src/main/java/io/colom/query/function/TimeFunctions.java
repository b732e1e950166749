package io.colom.query.function;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.expr.Term;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Op;
import io.colom.query.typing.TimeArithmetic;
import io.colom.query.value.DataType;
import io.colom.query.value.Interval;
import io.colom.query.value.Numbers;
import io.colom.query.value.TimeBuckets;
import io.colom.query.value.Times;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The functions of dates, timestamps and intervals. */
final class TimeFunctions {
    private static final long MICROS_PER_MILLI = 1000;

    private TimeFunctions() {}

    static @Nullable Term bind(Call call) {
        TimeArithmetic times = call.terms.times;
        return switch (call.name) {
            case "now", "current_timestamp" -> call.takes(0).terms.pool.constant(DataType.TIMESTAMPTZ, call.now);
            case "today", "current_date" -> call.takes(0).terms.literal(LocalDate.ofInstant(call.now, ZoneOffset.UTC));
            case "year",
                    "quarter",
                    "month",
                    "week",
                    "weekofyear",
                    "day",
                    "dayofmonth",
                    "dayofweek",
                    "dayofyear",
                    "isodow",
                    "isoyear",
                    "hour",
                    "minute",
                    "second",
                    "millisecond",
                    "microsecond",
                    "epoch" -> times.extract(call.only(), Interval.unit(call.name));
            case "date_part", "datepart" ->
                withUnit(call.takes(2), DataType.LONG, unit -> times.extract(call.get(1), unit));
            case "date_trunc", "datetrunc" ->
                withUnit(
                        call.takes(2),
                        call.time(1).type.asTimestamp(),
                        unit -> times.truncate(call.get(1), TimeBuckets.ofUnit(unit)));
            case "date_diff", "datediff" -> withUnit(call.takes(3), DataType.LONG, unit -> difference(call, unit));
            case "date_add" -> call.binary(Op.ADD, call.takes(2).time(0), call.get(1));
            case "time_bucket" -> bucket(call.takes(2));
            case "date" -> call.casts.cast(call.only(), DataType.DATE);
            case "last_day" -> ofDate(call, DataType.DATE, date -> date.withDayOfMonth(date.lengthOfMonth()));
            case "dayname" -> ofDate(call, DataType.STRING, date -> TimeFormat.nameOf(date.getDayOfWeek()));
            case "monthname" -> ofDate(call, DataType.STRING, date -> TimeFormat.nameOf(date.getMonth()));
            case "epoch_ms" ->
                call.only().type.isInteger()
                        ? fromEpoch(call, MICROS_PER_MILLI)
                        : toEpoch(call, micros -> Numbers.divideRounding(micros, MICROS_PER_MILLI));
            case "epoch_us" -> toEpoch(call, micros -> micros);
            case "epoch_ns" ->
                call.casts.reinterpret(call.casts.cast(call.takes(1).time(0), DataType.TIMESTAMP_NANOS), DataType.LONG);
            case "to_timestamp" ->
                call.casts.words(
                        call.name, call.takes(1).real(0), DataType.TIMESTAMPTZ, TimeFunctions::microsOfSeconds);
            case "make_timestamp" -> call.has(1) ? makeTimestamp(call.takes(6)) : fromEpoch(call, 1);
            case "make_date" -> makeDate(call.takes(3));
            case "to_years",
                    "to_months",
                    "to_weeks",
                    "to_days",
                    "to_hours",
                    "to_minutes",
                    "to_seconds",
                    "to_milliseconds",
                    "to_microseconds" ->
                call.binary(
                        Op.MULTIPLY,
                        call.terms.pool.constant(
                                DataType.INTERVAL, Interval.ofUnit(Interval.unit(call.name.substring("to_".length())))),
                        call.only());
            case "strftime" -> format(call.takes(2));
            case "strptime", "try_strptime" -> parse(call.takes(2));
            case "timezone" ->
                call.takes(2).withText(0, "the time zone", DataType.TIMESTAMP, zone -> atZone(call, zone));
            default -> null;
        };
    }

    private static Term withUnit(Call call, DataType type, Function<String, Term> binding) {
        return call.withText(0, "the unit of " + call.name, type, unit -> binding.apply(Interval.unit(unit)));
    }

    private static Term bucket(Call call) {
        Object width = Call.valueOf(call.casts.expect(call.get(0), DataType.INTERVAL), "the width of time_bucket");
        Term start = call.terms.times.bucket(
                call.get(1), width instanceof Interval interval ? interval : new Interval(1, 0));
        return width == null ? call.terms.pool.constant(start.type, null) : start;
    }

    /**
     * Counts the boundaries of a unit between two times. For weeks, as in DuckDB, it is the whole spans of seven days.
     */
    private static Term difference(Call call, String unit) {
        TimeBuckets windows = TimeBuckets.ofUnit(unit);
        boolean ofWeeks = unit.equals("week");
        long width = ofWeeks ? Times.MICROS_PER_DAY : windows.micros();
        LongUnaryOperator number = micros -> {
            if (windows.months() == 0) {
                return Math.floorDiv(micros, width);
            }
            LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(micros, Times.MICROS_PER_DAY));
            return Math.floorDiv(12L * date.getYear() + date.getMonthValue() - 1, windows.months());
        };
        Term from = call.casts.words(
                "the number of the " + unit, call.terms.times.timestamp(call.get(1)), DataType.LONG, number);
        Term to = call.casts.words(
                "the number of the " + unit, call.terms.times.timestamp(call.get(2)), DataType.LONG, number);
        Term difference = call.binary(Op.SUBTRACT, to, from);
        return ofWeeks ? call.casts.words("weeks", difference, DataType.LONG, days -> days / 7) : difference;
    }

    private static Term ofDate(Call call, DataType type, Function<LocalDate, Object> function) {
        return call.casts.values(
                call.name,
                call.casts.cast(call.takes(1).time(0), DataType.DATE),
                type,
                date -> function.apply((LocalDate) date));
    }

    private static Term fromEpoch(Call call, long microsPerUnit) {
        return call.casts.words(
                call.name,
                call.takes(1).whole(0),
                DataType.TIMESTAMP,
                count -> Math.multiplyExact(count, microsPerUnit));
    }

    private static Term toEpoch(Call call, LongUnaryOperator ofMicros) {
        Term micros = call.only().type.isInterval() ? call.get(0) : call.terms.times.timestamp(call.get(0));
        return call.casts.ascending(call.name, micros, DataType.LONG, ofMicros);
    }

    private static long microsOfSeconds(long word) {
        return Numbers.toLongExact(Math.rint(Doubles.fromWord(word) * Times.MICROS_PER_SECOND));
    }

    private static Term makeDate(Call call) {
        return call.casts.rows(
                "make_date", List.of(call.whole(0), call.whole(1), call.whole(2)), DataType.DATE, (in, row, out) -> {
                    try {
                        out.set(
                                row,
                                LocalDate.of(
                                        Math.toIntExact(in[0].words[row]),
                                        Math.toIntExact(in[1].words[row]),
                                        Math.toIntExact(in[2].words[row])));
                    } catch (DateTimeException e) {
                        throw new IllegalArgumentException("there is no such date: " + e.getMessage(), e);
                    }
                });
    }

    private static Term makeTimestamp(Call call) {
        return call.rows(
                DataType.TIMESTAMP,
                (in, row, out) -> {
                    long hour = in[1].words[row];
                    long minute = in[2].words[row];
                    long micros = microsOfSeconds(in[3].words[row]);
                    if (hour < 0
                            || hour > 23
                            || minute < 0
                            || minute > 59
                            || micros < 0
                            || micros > 60 * Times.MICROS_PER_SECOND) {
                        throw new IllegalArgumentException(
                                "there is no such time of day: " + hour + ":" + minute + ":" + in[3].get(row));
                    }
                    out.words[row] = Math.addExact(
                            in[0].words[row], (60 * hour + minute) * 60 * Times.MICROS_PER_SECOND + micros);
                },
                call.terms.times.timestamp(makeDate(call)),
                call.whole(3),
                call.whole(4),
                call.real(5));
    }

    /** Binds strftime, which takes its time and its format in either order. */
    private static Term format(Call call) {
        int time = call.get(1).type.isTime() ? 1 : 0;
        return call.withText(1 - time, "the format", DataType.STRING, pattern -> {
            TimeFormat format = new TimeFormat(pattern, false);
            return call.rows(
                    DataType.STRING,
                    (in, row, out) -> out.set(row, format.format(localTime(in[0].words[row]))),
                    call.terms.times.timestamp(call.get(time)),
                    call.text(1 - time));
        });
    }

    private static Term parse(Call call) {
        return call.withText(1, "the format", DataType.TIMESTAMP, pattern -> {
            TimeFormat format = new TimeFormat(pattern, true);
            return call.rows(
                    DataType.TIMESTAMP,
                    (in, row, out) -> {
                        Instant time = format.parse(Call.string(in[0], row));
                        if (time == null && call.name.equals("strptime")) {
                            throw new IllegalArgumentException("cannot read "
                                    + Node.literal(in[0].get(row)).brief() + " as a time of the format '" + pattern
                                    + "'");
                        }
                        out.set(row, time);
                    },
                    call.text(0),
                    call.text(1));
        });
    }

    private static LocalDateTime localTime(long micros) {
        return LocalDateTime.ofEpochSecond(
                Math.floorDiv(micros, Times.MICROS_PER_SECOND),
                (int) Math.floorMod(micros, Times.MICROS_PER_SECOND) * 1000,
                ZoneOffset.UTC);
    }

    /** Gives an instant's time on the clocks of a zone; or for a plain timestamp, the instant when they show it. */
    private static Term atZone(Call call, String name) {
        ZoneRules rules;
        try {
            rules = ZoneId.of(name.equalsIgnoreCase("UTC") ? "UTC" : name).getRules();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    "there is no time zone '" + name + "': expected a name such as Europe/Paris", e);
        }
        Term time = call.terms.times.timestamp(call.get(1));
        if (time.type.equals(DataType.TIMESTAMPTZ)) {
            return call.casts.words("the time in " + name, time, DataType.TIMESTAMP, micros -> {
                ZoneOffset offset =
                        rules.getOffset(Instant.ofEpochSecond(Math.floorDiv(micros, Times.MICROS_PER_SECOND)));
                return Math.addExact(micros, offset.getTotalSeconds() * Times.MICROS_PER_SECOND);
            });
        }
        return call.casts.words("the instant in " + name, time, DataType.TIMESTAMPTZ, micros -> {
            LocalDateTime local = localTime(micros);
            // A time that the clocks show twice is the later, and one that they skip is read by the offset before.
            List<ZoneOffset> valid = rules.getValidOffsets(local);
            ZoneOffset offset = valid.isEmpty() ? rules.getOffset(local) : valid.getLast();
            return Math.subtractExact(micros, offset.getTotalSeconds() * Times.MICROS_PER_SECOND);
        });
    }
}
