package io.colom.query.function;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.expr.Term;
import io.colom.query.typing.Arithmetic;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import io.colom.records.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/** The functions of numbers. */
final class NumberFunctions {
    private NumberFunctions() {}

    static @Nullable Term bind(Call call) {
        return switch (call.name) {
            case "abs" -> call.terms.arithmetic.abs(call.only());
            case "round" -> round(call.takes(1, 2));
            case "floor" -> whole(call, RoundingMode.FLOOR, Math::floor);
            case "ceil", "ceiling" -> whole(call, RoundingMode.CEILING, Math::ceil);
            case "trunc" -> whole(call, RoundingMode.DOWN, x -> x < 0 ? Math.ceil(x) : Math.floor(x));
            case "sign" ->
                call.casts.words("sign", call.takes(1).real(0), DataType.INT, word ->
                        (long) Math.signum(Doubles.fromWord(word)));
            case "%", "mod" -> remainder(call.takes(2));
            case "//", "divide" -> quotient(call.takes(2));
            case "power", "pow" -> real(call, Math::pow);
            case "sqrt" -> real(call, Math::sqrt);
            case "cbrt" -> real(call, Math::cbrt);
            case "exp" -> real(call, Math::exp);
            case "ln" -> real(call, Math::log);
            case "log2" -> real(call, x -> log(2, x));
            case "log10", "log" -> call.has(1) ? real(call, NumberFunctions::log) : real(call, Math::log10);
            case "sin" -> real(call, Math::sin);
            case "cos" -> real(call, Math::cos);
            case "tan" -> real(call, Math::tan);
            case "asin" -> real(call, Math::asin);
            case "acos" -> real(call, Math::acos);
            case "atan" -> real(call, Math::atan);
            case "atan2" -> real(call, Math::atan2);
            case "degrees" -> real(call, Math::toDegrees);
            case "radians" -> real(call, Math::toRadians);
            case "pi" -> call.takes(0).terms.literal(Math.PI);
            case "isnan" -> test(call, Double::isNaN);
            case "isinf" -> test(call, Double::isInfinite);
            case "isfinite" -> test(call, Double::isFinite);
            case "&" -> bits(call, (a, b) -> a & b);
            case "|" -> bits(call, (a, b) -> a | b);
            case "xor" -> bits(call, (a, b) -> a ^ b);
            case ">>" -> bits(call, (a, b) -> b < 0 || b >= Long.SIZE ? 0 : a >> b);
            case "<<" -> bits(call, NumberFunctions::shiftLeft);
            default -> null;
        };
    }

    /** Gives a logarithm that is exact at the whole powers of its base. */
    private static double log(double base, double x) {
        double quotient = Math.log(x) / Math.log(base);
        return Math.pow(base, Math.rint(quotient)) == x && Double.isFinite(quotient) && x > 0
                ? Math.rint(quotient)
                : quotient;
    }

    private static Term real(Call call, DoubleUnaryOperator function) {
        return call.casts.words(
                call.name,
                call.takes(1).real(0),
                DataType.DOUBLE,
                word -> Doubles.toWord(function.applyAsDouble(Doubles.fromWord(word))));
    }

    private static Term real(Call call, DoubleBinaryOperator function) {
        return call.rows(
                DataType.DOUBLE,
                (in, row, out) -> out.words[row] = Doubles.toWord(
                        function.applyAsDouble(Doubles.fromWord(in[0].words[row]), Doubles.fromWord(in[1].words[row]))),
                call.takes(2).real(0),
                call.real(1));
    }

    private static Term test(Call call, DoublePredicate test) {
        return call.casts.words(
                call.name, call.takes(1).real(0), DataType.BOOLEAN, word -> test.test(Doubles.fromWord(word)) ? 1 : 0);
    }

    private static Term round(Call call) {
        Object digits = call.has(1) ? Call.valueOf(call.whole(1), "round's digits") : Long.valueOf(0);
        Term rounded = call.terms.arithmetic.round(
                call.get(0),
                digits instanceof Long count ? Math.clamp(count, Integer.MIN_VALUE, Integer.MAX_VALUE) : 0);
        return digits == null ? call.terms.pool.constant(rounded.type, null) : rounded;
    }

    /** Rounds to a whole number. As in DuckDB, a decimal stays one, and the floor of an integer is a double. */
    private static Term whole(Call call, RoundingMode mode, DoubleUnaryOperator ofDouble) {
        DataType type = Arithmetic.number(call.only()).type;
        if (type.kind() != Kind.DECIMAL) {
            return type.isInteger() && mode == RoundingMode.DOWN ? call.get(0) : real(call, ofDouble);
        }
        DataType result = DataType.decimal(type.digits(), 0);
        if (type.isWide()) {
            return call.casts.values(call.name, call.get(0), result, number -> ((BigDecimal) number).setScale(0, mode));
        }
        long one = DataType.tenTo(type.scale());
        return call.casts.words(call.name, call.get(0), result, word -> switch (mode) {
            case FLOOR -> Math.floorDiv(word, one);
            case CEILING -> Math.ceilDiv(word, one);
            default -> word / one;
        });
    }

    private static Term remainder(Call call) {
        List<Term> both = numbers(call);
        if (both.getFirst().type.isDouble()) {
            return real(call, (a, b) -> a % b);
        }
        return exact(call, both, (a, b) -> a % b, BigInteger::remainder);
    }

    private static Term quotient(Call call) {
        List<Term> both = numbers(call);
        DataType type = both.getFirst().type;
        if (type.isInteger() || (type.isWide() && type.scale() == 0)) {
            return exact(call, both, Math::divideExact, BigInteger::divide);
        }
        return real(call, (a, b) -> {
            if (b == 0) {
                throw divisionByZero();
            }
            return a / b;
        });
    }

    private static IllegalArgumentException divisionByZero() {
        return new IllegalArgumentException("division by zero; nullif(divisor, 0) makes the result null instead");
    }

    private static List<Term> numbers(Call call) {
        return Terms.map(call.casts.toCommon(call.arguments), Arithmetic::number);
    }

    /** Divides exact numbers of one type in some way. */
    private static Term exact(
            Call call, List<Term> both, LongBinaryOperator ofWords, BinaryOperator<BigInteger> ofBigs) {
        DataType type = both.getFirst().type;
        long greatest = type.maxWord();
        return call.rows(
                type,
                (in, row, out) -> {
                    if (in[1].words[row] == 0 && !in[1].isBig(row)) {
                        throw divisionByZero();
                    } else if (in[0].hasBigs() || in[1].hasBigs()) {
                        out.setUnscaled(row, ofBigs.apply(in[0].unscaled(row), in[1].unscaled(row)));
                    } else {
                        out.words[row] = atMost(greatest, ofWords.applyAsLong(in[0].words[row], in[1].words[row]));
                    }
                },
                both.getFirst(),
                both.getLast());
    }

    private static Term bits(Call call, LongBinaryOperator function) {
        Term left = call.takes(2).whole(0);
        Term right = call.whole(1);
        DataType type =
                call.get(0).type.equals(DataType.INT) && call.get(1).type.equals(DataType.INT)
                        ? DataType.INT
                        : DataType.LONG;
        long greatest = type.maxWord();
        return call.rows(
                type,
                (in, row, out) ->
                        out.words[row] = atMost(greatest, function.applyAsLong(in[0].words[row], in[1].words[row])),
                left,
                right);
    }

    private static long atMost(long greatest, long word) {
        if (word > greatest) {
            throw new ArithmeticException();
        }
        return word;
    }

    private static long shiftLeft(long value, long bits) {
        if (value < 0 || bits < 0 || (value != 0 && bits >= Long.numberOfLeadingZeros(value))) {
            throw new ArithmeticException();
        }
        return value << bits;
    }
}
