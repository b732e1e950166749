package io.colom.query.typing;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Constant;
import io.colom.query.expr.ExactArithmetic;
import io.colom.query.expr.ScalarCall;
import io.colom.query.expr.Term;
import io.colom.query.expr.TermPool;
import io.colom.query.expr.ToDouble;
import io.colom.query.expr.TryCast;
import io.colom.query.expr.WordFunction;
import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Interval;
import io.colom.query.value.Numbers;
import io.colom.query.value.Texts;
import io.colom.query.value.Times;
import io.colom.records.Kind;
import io.colom.records.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds literals and casts, and finds the common type of several terms. */
public final class Casts {
    /** A precision for comparisons only: it holds any exact number at any scale, and any time in nanoseconds. */
    private static final int UNBOUNDED_DIGITS = 2 * DataType.MAX_DIGITS;

    private static final int DOUBLE_DIGITS = 15;

    private final TermPool pool;

    Casts(TermPool pool) {
        this.pool = pool;
    }

    public Term literal(@Nullable Object value) {
        if (value instanceof BigDecimal number) {
            return decimal(number);
        } else if (value instanceof TemporalAmount amount) {
            return pool.constant(DataType.INTERVAL, Interval.of(amount));
        }
        DataType type = switch (value) {
            case null -> DataType.INT;
            case Boolean _ -> DataType.BOOLEAN;
            case Integer _ -> DataType.INT;
            case Long _ -> DataType.LONG;
            case Double _ -> DataType.DOUBLE;
            case String _ -> DataType.STRING;
            case LocalDate _ -> DataType.DATE;
            case Instant time ->
                time.get(ChronoField.NANO_OF_SECOND) % 1000 == 0 ? DataType.TIMESTAMP : DataType.TIMESTAMP_NANOS;
            default -> DataType.BYTES;
        };
        if (value != null) {
            checkHolds(type, value);
        }
        return pool.add(new Constant(type, value, value == null || value instanceof String));
    }

    /** Refuses a time or a string that Java can represent but a column cannot. */
    private static void checkHolds(DataType type, Object value) {
        try {
            if (type.isTime()) {
                long _ = Values.toWord(type.field(), value);
            } else if (type.kind() == Kind.STRING) {
                byte[] _ = Values.toBytes(type.field(), value);
            }
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    type.isTime() ? "no " + type + " holds it" : "it is not valid Unicode", e);
        }
    }

    private Term decimal(BigDecimal number) {
        long scale = Math.max(0, number.scale());
        long digits = Math.max(0, (long) number.precision() - number.scale()) + scale;
        if (digits > DataType.MAX_DIGITS) {
            BigDecimal shortest = number.scale() > 0 ? number.stripTrailingZeros() : number;
            if (shortest.scale() < number.scale()) {
                return decimal(shortest.setScale(Math.max(0, shortest.scale()), RoundingMode.UNNECESSARY));
            } else if (number.precision() <= DOUBLE_DIGITS && Math.abs(number.doubleValue()) >= Double.MIN_NORMAL) {
                // It is long only by its exponent, as 1e40 is, and a double keeps its digits.
                return pool.constant(DataType.DOUBLE, number.doubleValue());
            }
            throw new IllegalArgumentException("a decimal may have at most " + DataType.MAX_DIGITS
                    + " digits, and this one has " + digits + ": round it, or give a double");
        }
        return pool.constant(
                DataType.decimal((int) digits, (int) scale), number.setScale((int) scale, RoundingMode.UNNECESSARY));
    }

    public static boolean adapts(Term term) {
        return term instanceof Constant constant && constant.adapts;
    }

    public static boolean isNull(Term term) {
        return term instanceof Constant constant && constant.value == null;
    }

    /** Whether a term is a NULL literal that has no type yet. */
    public static boolean isUntypedNull(Term term) {
        return isNull(term) && adapts(term);
    }

    /** Gives a null or string literal the type {@code type}. Any other term is returned as it is. */
    public Term adapt(Term term, DataType type) {
        if (term instanceof Constant constant && constant.adapts) {
            return pool.constant(type, constant.value instanceof String text ? Texts.parse(text, type) : null);
        }
        return term;
    }

    /**
     * Types the literals among the terms that {@code subject} is compared with. A null or a string takes the common
     * type of the subject and the other terms, as in {@code day IN ('2024-01-31', ...)}.
     */
    List<Term> adaptAll(Term subject, List<Term> others) {
        return Stream.concat(Stream.of(subject), others.stream())
                .filter(term -> !adapts(term))
                .map(term -> term.type)
                .reduce(Casts::common)
                .map(type -> others.stream().map(term -> adapt(term, type)).toList())
                .orElse(others);
    }

    /** Returns the term if it has exactly this type, or is a literal that adapts to it; otherwise throws. */
    public Term expect(Term term, DataType type) {
        Term adapted = adapt(term, type);
        if (!adapted.type.equals(type)) {
            throw new IllegalArgumentException("expected " + type + ", not " + term.type);
        }
        return adapted;
    }

    /** Gives the type to which values of both types are cast when they meet, or throws if there is none. */
    public static DataType common(DataType a, DataType b) {
        if (a.equals(b)) {
            return a;
        } else if (a.isTime() && b.isTime()) {
            int finer = Long.compare(Times.nanosPerWord(a), Times.nanosPerWord(b));
            return finer == 0 ? DataType.TIMESTAMPTZ : finer < 0 ? a : b;
        } else if (!a.isNumber() || !b.isNumber()) {
            throw new IllegalArgumentException(a + " and " + b + " do not go together without a cast");
        } else if (a.isDouble() || b.isDouble()) {
            return DataType.DOUBLE;
        } else if (a.isInteger() && b.isInteger()) {
            return DataType.LONG;
        }
        int scale = Math.max(a.scale(), b.scale());
        int whole = Math.max(a.digits() - a.scale(), b.digits() - b.scale());
        return DataType.decimal(Math.min(DataType.MAX_DIGITS, whole + scale), scale);
    }

    public List<Term> toCommon(List<Term> terms) {
        DataType type = null;
        boolean anyText = false;
        for (Term term : terms) {
            if (!adapts(term)) {
                type = type == null ? term.type : common(type, term.type);
            }
            anyText |= term.type.isString();
        }
        List<Term> cast = new ArrayList<>();
        for (Term term : terms) {
            cast.add(cast(term, type != null ? type : anyText ? DataType.STRING : DataType.INT));
        }
        return cast;
    }

    /**
     * Converts a term for a {@code Comparison}: the words or strings of two terms that were converted for the same
     * {@code common} type compare as their values do.
     */
    Term comparable(Term term, DataType common) {
        if (common.isDouble()) {
            return canonical(cast(term, common));
        }
        BigDecimal factor = factor(term.type, common);
        return factor.compareTo(BigDecimal.ONE) == 0
                ? term
                : times(term, factor, DataType.decimal(UNBOUNDED_DIGITS, 0));
    }

    /** Maps doubles that SQL deems equal, such as 0.0 and -0.0, to one word. Other types stay as they are. */
    public Term canonical(Term term) {
        return term.type.isDouble() ? words("canonical", term, term.type, Numbers::canonical) : term;
    }

    /** Casts, and gives null where the cast would fail. */
    public Term tryCast(Term operand, DataType to) {
        ColumnRef value = pool.newColumn("value", operand.type);
        return pool.add(new TryCast(operand, value, cast(value, to)));
    }

    /** Gives a term's words another type. */
    public Term reinterpret(Term term, DataType type) {
        return term.type.equals(type) ? term : times(term, BigDecimal.ONE, type);
    }

    public Term cast(Term operand, DataType to) {
        Term term = adapt(operand, to);
        DataType from = term.type;
        if (from.equals(to)) {
            return term;
        } else if (from.kind() == Kind.STRING) {
            return values("parse", term, to, text -> Texts.parse((String) text, to));
        } else if (to.kind() == Kind.STRING) {
            return values("format", term, to, Texts::format);
        } else if (from.isTime() && to.isTime()) {
            return castTime(term, to);
        } else if ((from.isNumber() || from.kind() == Kind.BOOLEAN) && to.isNumber()) {
            return from.isDouble() ? castDouble(term, to) : castExact(term, to);
        } else if (from.isNumber() && to.kind() == Kind.BOOLEAN) {
            return values("truth", term, to, number -> Numbers.toDouble(number) != 0);
        }
        throw new IllegalArgumentException("there is no cast from " + from + " to " + to);
    }

    private Term castTime(Term term, DataType to) {
        Kind from = term.type.kind();
        if (Times.nanosPerWord(term.type) > Times.nanosPerWord(to)) {
            return times(term, factor(term.type, to), to);
        }
        return ascending(
                "a cast", term, to, to.kind() == Kind.DATE ? w -> Times.toDays(from, w) : w -> Times.toMicros(from, w));
    }

    private Term castExact(Term term, DataType to) {
        if (to.isDouble()) {
            return pool.add(new ToDouble(term));
        } else if (to.scale() >= term.type.scale()) {
            return times(term, factor(term.type, to), to);
        } else if (term.type.isWide()) {
            return values("fit", term, to, number -> Numbers.fit((BigDecimal) number, to));
        }
        long divisor = DataType.tenTo(term.type.scale() - to.scale());
        return words("a cast", term, to, word -> Numbers.divideRounding(word, divisor));
    }

    /** Casts a double to an exact type. As in DuckDB, halves round to even for integers, away from 0 for decimals. */
    private Term castDouble(Term term, DataType to) {
        if (to.isInteger()) {
            return words("a cast", term, to, word -> Numbers.toLongExact(Math.rint(Doubles.fromWord(word))));
        }
        double shift = Numbers.tenTo(to.scale());
        return values("fit", term, to, number -> {
            double unscaled = Numbers.round((Double) number * shift);
            if (!Double.isFinite(unscaled)) {
                throw to.overflow(number);
            }
            return Numbers.fit(new BigDecimal(unscaled).movePointLeft(to.scale()), to);
        });
    }

    /** Gives the factor from a word of type {@code from} to a word of {@code to}, which is at least as fine. */
    private static BigDecimal factor(DataType from, DataType to) {
        return from.isTime()
                ? BigDecimal.valueOf(Times.nanosPerWord(from) / Times.nanosPerWord(to))
                : BigDecimal.TEN.pow(to.scale() - from.scale());
    }

    private Term times(Term term, BigDecimal factor, DataType type) {
        Term constant = pool.constant(DataType.decimal(UNBOUNDED_DIGITS, 0), factor);
        return pool.add(new ExactArithmetic(Op.MULTIPLY, term, constant, type));
    }

    /** Applies a function of one word. */
    public Term words(String name, Term operand, DataType type, LongUnaryOperator function) {
        return pool.add(new WordFunction(name, operand, type, false, function));
    }

    /** Applies a function of one word that never descends, so that a filter on it can be one on its operand. */
    public Term ascending(String name, Term operand, DataType type, LongUnaryOperator function) {
        return pool.add(new WordFunction(name, operand, type, true, function));
    }

    /** Applies a function of one Java object, for what is not worth doing on words or bytes. */
    public Term values(String name, Term operand, DataType type, Function<Object, @Nullable Object> function) {
        return rows(
                name,
                List.of(operand),
                type,
                (in, row, out) -> out.set(row, function.apply(Objects.requireNonNull(in[0].get(row)))));
    }

    /** Applies a kernel without state to each row in which no operand is null. */
    public Term rows(String name, List<Term> operands, DataType type, ScalarCall.Kernel kernel) {
        return pool.add(new ScalarCall(name, operands, type, false, kernel));
    }
}
