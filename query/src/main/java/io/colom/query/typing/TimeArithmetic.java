package io.colom.query.typing;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.expr.Constant;
import io.colom.query.expr.ExactArithmetic;
import io.colom.query.expr.Term;
import io.colom.query.expr.TermPool;
import io.colom.query.expr.WindowStart;
import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Interval;
import io.colom.query.value.Numbers;
import io.colom.query.value.TimeBuckets;
import io.colom.query.value.Times;
import io.colom.records.Kind;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Binds operations on dates, timestamps and intervals, with the result types that DuckDB gives them. */
public final class TimeArithmetic {
    private final TermPool pool;
    private final Casts casts;

    TimeArithmetic(TermPool pool, Casts casts) {
        this.pool = pool;
        this.casts = casts;
    }

    Term binary(Op op, Term left, Term right) {
        boolean adds = op == Op.ADD || op == Op.SUBTRACT;
        if (op == Op.ADD && right.type.isTime() && !left.type.isTime()) {
            return binary(op, right, left);
        } else if (op == Op.MULTIPLY && right.type.isInterval() && !left.type.isInterval()) {
            return binary(op, right, left);
        } else if (adds && right.type.isInterval() && !Casts.isUntypedNull(left) && !left.type.isInterval()) {
            return shift(time(left), op, right);
        } else if (adds && left.type.kind() == Kind.DATE && right.type.isInteger()) {
            return pool.add(new ExactArithmetic(op, left, right, DataType.DATE));
        } else if (adds && left.type.isTime() && Casts.isUntypedNull(right)) {
            return pool.constant(left.type.asTimestamp(), null); // The null stands for an interval.
        } else if (op == Op.SUBTRACT && (left.type.isTime() || right.type.isTime())) {
            return difference(time(casts.adapt(left, right.type)), time(casts.adapt(right, left.type)));
        } else if (adds && (left.type.isInterval() || right.type.isInterval())) {
            return sum(op, casts.expect(left, DataType.INTERVAL), casts.expect(right, DataType.INTERVAL));
        } else if (!adds && left.type.isInterval() && right.type.isNumber()) {
            return scale(left, op, right);
        }
        throw new IllegalArgumentException("expected a number, not " + (left.type.isNumber() ? right : left).type);
    }

    /** Returns the term if it is a date or a timestamp, or a literal that can be one; otherwise throws. */
    public Term time(Term term) {
        Term time = casts.adapt(term, DataType.TIMESTAMP);
        if (!time.type.isTime()) {
            throw new IllegalArgumentException("expected a date or timestamp, not " + term.type);
        }
        return time;
    }

    /** Gives a time in microseconds. */
    public Term timestamp(Term term) {
        Term time = time(term);
        return casts.cast(time, time.type.asTimestamp());
    }

    private static @Nullable Interval constantOf(Term term) {
        return term instanceof Constant constant && constant.value instanceof Interval interval ? interval : null;
    }

    private Term shift(Term time, Op op, Term amount) {
        Interval interval = constantOf(amount);
        if (interval == null) {
            return pool.add(new ExactArithmetic(op, timestamp(time), amount, time.type.asTimestamp()));
        }
        Kind kind = time.type.kind();
        Interval step = op == Op.ADD ? interval : interval.times(BigDecimal.ONE.negate());
        String name = "a step by " + step;
        LongUnaryOperator function =
                word -> Math.addExact(Times.plusMonths(Times.toMicros(kind, word), step.months()), step.micros());
        // A step of months can take a later time to an earlier one, at the end of a month.
        return step.months() == 0
                ? casts.ascending(name, time, time.type.asTimestamp(), function)
                : casts.words(name, time, time.type.asTimestamp(), function);
    }

    private Term difference(Term later, Term earlier) {
        return later.type.kind() == Kind.DATE && earlier.type.kind() == Kind.DATE
                ? pool.add(new ExactArithmetic(Op.SUBTRACT, later, earlier, DataType.LONG))
                : pool.add(new ExactArithmetic(Op.SUBTRACT, timestamp(later), timestamp(earlier), DataType.INTERVAL));
    }

    private Term sum(Op op, Term left, Term right) {
        Interval first = constantOf(left);
        Interval second = constantOf(right);
        if (first == null || second == null) {
            return pool.add(new ExactArithmetic(op, left, right, DataType.INTERVAL));
        }
        return pool.constant(DataType.INTERVAL, first.plus(second.times(BigDecimal.valueOf(op == Op.ADD ? 1 : -1))));
    }

    private Term scale(Term span, Op op, Term factor) {
        Interval interval = constantOf(span);
        if (Casts.isNull(factor)) {
            return pool.constant(DataType.INTERVAL, null);
        } else if (op == Op.MULTIPLY
                && interval != null
                && !factor.type.isDouble()
                && factor instanceof Constant constant
                && constant.value != null) {
            return pool.constant(DataType.INTERVAL, interval.times(Numbers.toDecimal(constant.value)));
        }
        if (op == Op.MULTIPLY && factor.type.isInteger()) {
            return pool.add(new ExactArithmetic(op, span, factor, DataType.INTERVAL));
        }
        List<Term> operands = List.of(span, casts.cast(factor, DataType.DOUBLE));
        return casts.rows("an interval " + op.sign(), operands, DataType.INTERVAL, (in, row, out) -> {
            double by = Doubles.fromWord(in[1].words[row]);
            double micros = (double) in[0].words[row];
            if (op == Op.DIVIDE && by == 0) {
                out.setNull(row);
            } else {
                out.words[row] = Numbers.toLongExact(op == Op.DIVIDE ? micros / by : Math.rint(micros * by));
            }
        });
    }

    /** Binds EXTRACT. Of an interval it takes the days, what remains in hours, minutes and seconds, and the epoch. */
    public Term extract(Term term, String field) {
        DataType type = field.equals("epoch") ? DataType.DOUBLE : DataType.LONG;
        if (term.type.isInterval()) {
            return casts.words("the " + field, term, type, Times.intervalExtractor(field));
        }
        Term time = time(term);
        LongUnaryOperator function = Times.extractor(field, time.type.kind());
        return field.equals("year")
                ? casts.ascending("the year", time, type, function)
                : casts.words("the " + field, time, type, function);
    }

    public Term truncate(Term term, TimeBuckets windows) {
        return pool.add(new WindowStart(time(term), windows));
    }

    public Term bucket(Term term, Interval width) {
        Term start = truncate(term, TimeBuckets.ofWidth(width));
        return term.type.kind() == Kind.DATE ? casts.cast(start, DataType.DATE) : start;
    }
}
