package io.colom.query.bind;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.expr.DoubleArithmetic;
import io.colom.query.expr.ExactArithmetic;
import io.colom.query.expr.Term;
import io.colom.query.expr.TermPool;
import io.colom.query.expr.WindowStart;
import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Numbers;
import io.colom.query.value.Times;
import io.colom.query.value.Windows;
import io.colom.records.Field;
import io.colom.records.Kind;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.temporal.TemporalAmount;

/** Binds operations on numbers and times, with the result types that DuckDB gives them. */
final class Arithmetic {
    /** Rounding any exact number further left than this gives zero. */
    private static final int LEAST_DIGITS = -DataType.MAX_DIGITS - 1;

    private final TermPool pool;
    private final Casts casts;

    Arithmetic(TermPool pool, Casts casts) {
        this.pool = pool;
        this.casts = casts;
    }

    static Term number(Term term) {
        if (!term.type.isNumber()) {
            throw new IllegalArgumentException("expected a number, not " + term.type);
        }
        return term;
    }

    Term binary(Op op, Term left, Term right) {
        boolean leftIsDate = left.type.kind() == Kind.DATE;
        boolean rightIsDate = right.type.kind() == Kind.DATE;
        if (op == Op.ADD && Casts.isUntypedNull(left) && right.type.isTime()) {
            return binary(op, right, left);
        } else if (op == Op.SUBTRACT && Casts.isUntypedNull(left) && rightIsDate) {
            return pool.constant(DataType.LONG, null);
        } else if ((op == Op.ADD || op == Op.SUBTRACT)
                && left.type.isTime()
                && !leftIsDate
                && Casts.isUntypedNull(right)) {
            return pool.constant(DataType.TIMESTAMP, null); // The null stands for an interval.
        } else if (op == Op.SUBTRACT && leftIsDate && rightIsDate) {
            return pool.add(new ExactArithmetic(op, left, right, DataType.LONG));
        } else if (((op == Op.ADD || op == Op.SUBTRACT) && leftIsDate && right.type.isInteger())
                || (op == Op.ADD && rightIsDate && left.type.isInteger())) {
            return pool.add(new ExactArithmetic(op, left, right, DataType.DATE));
        }
        DataType type = Casts.common(number(left).type, number(right).type);
        if (op == Op.DIVIDE || type.isDouble()) {
            return pool.add(
                    new DoubleArithmetic(op, casts.cast(left, DataType.DOUBLE), casts.cast(right, DataType.DOUBLE)));
        } else if (type.isInteger()) {
            return pool.add(new ExactArithmetic(op, left, right, type));
        }
        boolean narrow = Math.max(left.type.digits(), right.type.digits()) <= Field.MAX_PRECISION;
        if (op != Op.MULTIPLY) {
            DataType sum = decimal(type.digits() + 1, type.scale(), narrow);
            return pool.add(new ExactArithmetic(op, atScale(left, sum), atScale(right, sum), sum));
        }
        int scale = left.type.scale() + right.type.scale();
        if (scale > DataType.MAX_DIGITS) {
            throw new IllegalArgumentException("the product needs over 38 digits after the point: cast to DOUBLE");
        }
        DataType product =
                decimal(left.type.digits() + right.type.digits(), scale, narrow && scale < Field.MAX_PRECISION);
        return pool.add(new ExactArithmetic(op, left, right, product));
    }

    /** Gives a result's decimal type. If the operands are {@code narrow}, fitting a word, the result must too. */
    private static DataType decimal(int digits, int scale, boolean narrow) {
        return DataType.decimal(Math.min(digits, narrow ? Field.MAX_PRECISION : DataType.MAX_DIGITS), scale);
    }

    private Term atScale(Term term, DataType type) {
        return term.type.scale() == type.scale() ? term : casts.cast(term, type);
    }

    Term negate(Term term) {
        return number(term).type.isDouble()
                ? binary(Op.MULTIPLY, term, pool.constant(DataType.DOUBLE, -1.0))
                : pool.add(new ExactArithmetic(Op.SUBTRACT, pool.constant(DataType.INT, 0), term, term.type));
    }

    Term abs(Term term) {
        if (number(term).type.isDouble()) {
            return casts.words("abs", term, term.type, word -> Doubles.toWord(Math.abs(Doubles.fromWord(word))));
        }
        return term.type.isWide()
                ? casts.values("abs", term, term.type, number -> ((BigDecimal) number).abs())
                : casts.words("abs", term, term.type, Math::absExact);
    }

    Term round(Term term, int digits) {
        DataType from = number(term).type;
        String name = "rounding to " + digits;
        if (from.isDouble()) {
            double shift = Numbers.tenTo(Math.abs((long) digits));
            return casts.words(
                    name, term, from, word -> Doubles.toWord(Numbers.round(Doubles.fromWord(word), digits, shift)));
        } else if (digits >= from.scale()) {
            return casts.cast(term, from);
        }
        DataType to = from.isInteger() ? from : DataType.decimal(from.digits(), Math.max(0, digits));
        int scale = Math.max(digits, LEAST_DIGITS);
        return digits >= 0
                ? casts.cast(term, to)
                : casts.values(
                        name,
                        term,
                        to,
                        n -> Numbers.fit(Numbers.toDecimal(n).setScale(scale, RoundingMode.HALF_UP), to));
    }

    private Term time(Term term) {
        Term time = casts.adapt(term, DataType.TIMESTAMP);
        if (!time.type.isTime()) {
            throw new IllegalArgumentException("expected a date or timestamp, not " + term.type);
        }
        return time;
    }

    Term shift(Term term, TemporalAmount interval, int sign) {
        Term time = time(term);
        Kind kind = time.type.kind();
        long months = sign * Times.monthsOf(interval);
        long micros = Math.multiplyExact(Times.microsOf(interval), sign);
        return casts.words(
                (sign < 0 ? "a step back by " : "a step by ") + interval,
                time,
                DataType.TIMESTAMP,
                word -> Math.addExact(Times.plusMonths(Times.toMicros(kind, word), months), micros));
    }

    Term extract(Term term, String field) {
        Term time = time(term);
        DataType type = field.equals("epoch") ? DataType.DOUBLE : DataType.LONG;
        return casts.words("the " + field, time, type, Times.extractor(field, time.type.kind()));
    }

    Term truncate(Term term, Windows windows) {
        return pool.add(new WindowStart(time(term), windows));
    }

    Term bucket(Term term, TemporalAmount width) {
        Term start = truncate(term, Windows.ofWidth(width));
        return term.type.kind() == Kind.DATE ? casts.cast(start, DataType.DATE) : start;
    }
}
