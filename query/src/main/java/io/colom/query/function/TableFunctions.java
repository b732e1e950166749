package io.colom.query.function;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Constant;
import io.colom.query.expr.HopStart;
import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import io.colom.query.value.HoppingWindows;
import io.colom.query.value.Interval;
import io.colom.query.value.TimeBuckets;
import io.colom.query.value.Times;
import java.util.List;

/** The registry of the functions that give rows. */
public final class TableFunctions {
    /** Within so many steps of any size, a series has met the shortest month that it ever will. */
    private static final int STEPS_TO_SHORTEST_MONTH = 400;

    private TableFunctions() {}

    public static boolean exists(String name) {
        return name.equals("generate_series") || name.equals("range");
    }

    /**
     * Binds a series, whose arguments are terms over one row of {@code input}. Only that of {@code range} lacks its
     * end.
     */
    public static Projection bind(Call call, Plan input) {
        boolean ofTimes = call.takes(1, 3).get(0).type.isTime();
        Terms terms = call.terms;
        Term start =
                ofTimes ? terms.times.timestamp(call.takes(3).get(0)) : call.has(1) ? call.whole(0) : terms.literal(0L);
        Term end = ofTimes ? terms.times.timestamp(call.get(1)) : call.whole(call.has(1) ? 1 : 0);
        Term step = ofTimes
                ? call.casts.expect(call.get(2), DataType.INTERVAL)
                : call.has(2) ? call.whole(2) : terms.literal(1L);
        boolean hasEnd = call.name.equals("generate_series");
        ColumnRef index = terms.newColumn("index", DataType.LONG);
        if (step instanceof Constant constant
                && constant.value instanceof Interval interval
                && interval.months() != 0) {
            return months(
                    call,
                    new Plan.Series(input, countMonths(call, start, end, interval, hasEnd), index),
                    start,
                    interval);
        }
        Term count = call.rows(
                DataType.LONG,
                (in, row, out) -> {
                    long by = in[2].words[row];
                    if (by == 0) {
                        throw new IllegalArgumentException("the step of a series cannot be zero");
                    }
                    long span = Math.subtractExact(in[1].words[row], in[0].words[row]);
                    out.words[row] = hasEnd ? Math.addExact(Math.floorDiv(span, by), 1) : Math.ceilDiv(span, by);
                },
                start,
                end,
                step);
        return new Projection(
                new Plan.Series(input, count, index),
                List.of(call.binary(Op.ADD, start, call.binary(Op.MULTIPLY, step, index))));
    }

    /**
     * Binds hopping windows over the rows of {@code input}, from a time, a step and a width. The values are a window's
     * start and end.
     */
    public static Projection hop(Call call, Plan input) {
        if (call.arguments.size() != 3) {
            throw new IllegalArgumentException("hop takes a table, a time, a step and a width");
        }
        Terms terms = call.terms;
        HoppingWindows windows = new HoppingWindows(interval(call, 1, "the step"), interval(call, 2, "the width"));
        Term pane = terms.times.truncate(call.time(0), TimeBuckets.ofWidth(windows.pane()));
        ColumnRef number = terms.newColumn("window", DataType.LONG);
        Term start = terms.pool.add(new HopStart(pane, number, windows));
        return new Projection(
                new Plan.Series(
                        input, call.casts.words(windows.toString(), pane, DataType.LONG, windows::count), number),
                List.of(start, call.casts.ascending("the end of " + windows, start, start.type, windows::end)));
    }

    private static Interval interval(Call call, int index, String what) {
        if (Call.valueOf(call.casts.expect(call.get(index), DataType.INTERVAL), what) instanceof Interval interval) {
            return interval;
        }
        throw new IllegalArgumentException(what + " cannot be null");
    }

    private static Term countMonths(Call call, Term start, Term end, Interval step, boolean hasEnd) {
        if (step.micros() != 0) {
            throw new IllegalArgumentException("the step of a series is either months or shorter units, not " + step);
        }
        return call.casts.rows(call.name + " by " + step, List.of(start, end), DataType.LONG, (in, row, out) -> {
            long count = 0;
            long time = in[0].words[row];
            long last = in[1].words[row];
            for (; time == last ? hasEnd : (time < last) == (step.months() > 0); count++) {
                time = Times.plusMonths(time, step.months());
            }
            out.words[row] = count;
        });
    }

    private static Projection months(Call call, Plan.Series series, Term start, Interval step) {
        Term time = call.casts.rows(
                "steps of " + step,
                List.of(start, series.index()),
                start.type,
                (in, row, out) -> out.words[row] = afterSteps(in[0].words[row], in[1].words[row], step.months()));
        return new Projection(series, List.of(time));
    }

    /** Takes steps of months one after another, so that a day which a short month has cut stays cut, as in DuckDB. */
    private static long afterSteps(long start, long steps, long months) {
        long single = Math.min(steps, STEPS_TO_SHORTEST_MONTH);
        long time = start;
        for (int i = 0; i < single; i++) {
            time = Times.plusMonths(time, months);
        }
        return Times.plusMonths(time, (steps - single) * months);
    }
}
