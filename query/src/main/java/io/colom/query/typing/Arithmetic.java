package io.colom.query.typing;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.expr.DoubleArithmetic;
import io.colom.query.expr.ExactArithmetic;
import io.colom.query.expr.Term;
import io.colom.query.expr.TermPool;
import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Numbers;
import io.colom.records.Field;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Binds operations on numbers, with the result types that DuckDB gives them. */
public final class Arithmetic {
    /** Rounding any exact number further left than this gives zero. */
    private static final int LEAST_DIGITS = -DataType.MAX_DIGITS - 1;

    public final TimeArithmetic times;
    private final TermPool pool;
    private final Casts casts;

    Arithmetic(TermPool pool, Casts casts) {
        this.pool = pool;
        this.casts = casts;
        times = new TimeArithmetic(pool, casts);
    }

    public static Term number(Term term) {
        if (!term.type.isNumber()) {
            throw new IllegalArgumentException("expected a number, not " + term.type);
        }
        return term;
    }

    public Term binary(Op op, Term left, Term right) {
        if (left.type.isTime() || left.type.isInterval() || right.type.isTime() || right.type.isInterval()) {
            return times.binary(op, left, right);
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

    public Term negate(Term term) {
        if (term.type.isInterval()) {
            return binary(Op.MULTIPLY, term, casts.literal(-1));
        }
        return number(term).type.isDouble()
                ? binary(Op.MULTIPLY, term, pool.constant(DataType.DOUBLE, -1.0))
                : pool.add(new ExactArithmetic(Op.SUBTRACT, pool.constant(DataType.INT, 0), term, term.type));
    }

    public Term abs(Term term) {
        if (number(term).type.isDouble()) {
            return casts.words("abs", term, term.type, word -> Doubles.toWord(Math.abs(Doubles.fromWord(word))));
        }
        return term.type.isWide()
                ? casts.values("abs", term, term.type, number -> ((BigDecimal) number).abs())
                : casts.words("abs", term, term.type, Math::absExact);
    }

    public Term round(Term term, int digits) {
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
}
