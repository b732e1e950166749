package io.colom.query.function;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Arithmetic;
import io.colom.query.typing.Casts;
import io.colom.query.typing.Logic;
import io.colom.query.value.DataType;
import io.colom.query.value.Hashes;
import io.colom.query.value.Numbers;
import io.colom.records.Kind;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The registry of aggregate functions, as the binding of one call. Each function is made of primitive aggregates. */
public final class Aggregation {
    private static final Set<String> NAMES = Set.of("""
            count count_if countif sum avg mean min max arg_min arg_max min_by max_by first last any_value bool_and
            bool_or var_samp variance var_pop stddev_samp stddev stddev_pop covar_samp covar_pop corr regr_slope
            regr_intercept string_agg group_concat listagg median quantile quantile_disc quantile_cont approx_quantile
            mode approx_count_distinct""".split("\\s"));

    /** The bits of a double that {@code approx_quantile} drops, which leaves it within one part in 8,192. */
    private static final long COARSE_BITS = (1L << 39) - 1;

    private final Call call;
    private final Target target;
    private final @Nullable Term filter;
    private final boolean distinct;
    private final Logic logic;

    /** Where primitive aggregates are computed: in groups, or over the frames of a window. */
    public interface Target {
        /** Asks for a primitive aggregate, and gives the column of its result. */
        Term add(Aggregate.Primitive primitive, List<Term> operands, boolean distinct);
    }

    /** Prepares to bind a call that sees only the rows for which {@code filter} is true, if there is one. */
    public Aggregation(Call call, boolean distinct, @Nullable Term filter, Target target) {
        this.call = call;
        this.distinct = distinct;
        this.filter = filter;
        this.target = target;
        logic = call.logic;
    }

    public static boolean exists(String name) {
        return NAMES.contains(name);
    }

    public Term bind() {
        return switch (call.name) {
            case "count" ->
                call.has(0)
                        ? count(masked(call.only()))
                        : filter == null ? add(Aggregate.Primitive.ROWS) : count(masked(call.terms.literal(1)));
            case "count_if", "countif" -> sum(call.casts.cast(call.only(), DataType.BOOLEAN));
            case "sum" -> sum(call.only());
            case "avg", "mean" -> mean(masked(call.only()));
            case "min" -> extreme(Aggregate.Primitive.MIN, call.only(), call.get(0));
            case "max" -> extreme(Aggregate.Primitive.MAX, call.only(), call.get(0));
            case "arg_min", "min_by" ->
                extreme(Aggregate.Primitive.MIN, call.takes(2).get(0), call.get(1));
            case "arg_max", "max_by" ->
                extreme(Aggregate.Primitive.MAX, call.takes(2).get(0), call.get(1));
            case "bool_and" ->
                extreme(Aggregate.Primitive.MIN, logic.condition(call.only()), logic.condition(call.get(0)));
            case "bool_or" ->
                extreme(Aggregate.Primitive.MAX, logic.condition(call.only()), logic.condition(call.get(0)));
            case "first" -> end(Aggregate.Primitive.FIRST, false);
            case "last" -> end(Aggregate.Primitive.LAST, false);
            case "any_value" -> end(Aggregate.Primitive.FIRST, true);
            case "var_samp", "variance" -> variance(1);
            case "var_pop" -> variance(0);
            case "stddev_samp", "stddev" -> root(variance(1));
            case "stddev_pop" -> root(variance(0));
            case "covar_samp" -> covariance(paired(0), paired(1), 1);
            case "covar_pop" -> covariance(paired(0), paired(1), 0);
            case "corr" -> divide(comoment(0, 1), call.binary(Op.MULTIPLY, root(comoment(0, 0)), root(comoment(1, 1))));
            case "regr_slope" -> slope();
            case "regr_intercept" -> intercept();
            case "string_agg", "group_concat", "listagg" -> concat(call.takes(1, 2));
            case "median" ->
                quantile(
                        call.only(),
                        call.terms.literal(0.5),
                        call.get(0).type.isNumber() || call.get(0).type.isTime());
            case "quantile", "quantile_disc" -> quantile(call.takes(2).get(0), call.real(1), false);
            case "quantile_cont" -> quantile(call.takes(2).get(0), call.real(1), true);
            case "approx_quantile" -> quantile(coarse(call.takes(2).get(0)), call.real(1), false);
            case "mode" -> add(Aggregate.Primitive.MODE, masked(call.only()));
            case "approx_count_distinct" -> approximateCount();
            default -> throw new IllegalStateException(call.name + " is listed but not defined");
        };
    }

    private Term add(Aggregate.Primitive primitive, Term... operands) {
        return target.add(primitive, List.of(operands), distinct);
    }

    /** Makes a value null in the rows that FILTER leaves out. Aggregates skip nulls. */
    private Term masked(Term value) {
        return filter == null ? value : logic.onlyIf(filter, call.terms.settle(value));
    }

    private Term count(Term value) {
        if (distinct) {
            return countDistinct(value);
        }
        return call.binary(Op.SUBTRACT, add(Aggregate.Primitive.ROWS), add(Aggregate.Primitive.NULLS, value));
    }

    /** A distinct count of ROWS has the value as its operand, to say what the rows are distinct in. */
    private Term countDistinct(Term value) {
        return call.binary(
                Op.SUBTRACT,
                target.add(Aggregate.Primitive.ROWS, List.of(value), true),
                target.add(Aggregate.Primitive.NULLS, List.of(value), true));
    }

    private Term sum(Term value) {
        Term number = masked(value.type.kind() == Kind.BOOLEAN ? call.casts.cast(value, DataType.INT) : value);
        return value.type.isInterval()
                ? call.casts.reinterpret(add(Aggregate.Primitive.SUM, number), value.type)
                : add(Aggregate.Primitive.SUM, Arithmetic.number(number));
    }

    private Term mean(Term value) {
        if (value.type.isDouble()) {
            return divide(add(Aggregate.Primitive.SUM, value), count(value));
        } else if (value.type.isInterval() || value.type.isTime()) {
            Term micros = value.type.isTime() ? call.terms.times.timestamp(value) : value;
            return call.casts.rows(
                    "mean",
                    List.of(add(Aggregate.Primitive.SUM, micros), count(value)),
                    micros.type,
                    (in, row, out) -> out.words[row] = new BigDecimal(in[0].unscaled(row))
                            .divide(
                                    BigDecimal.valueOf(in[1].words[row]),
                                    0,
                                    value.type.isTime() ? RoundingMode.HALF_UP : RoundingMode.DOWN)
                            .longValue());
        }
        int scale = Arithmetic.number(value).type.scale();
        double one = Numbers.tenTo(scale);
        return call.casts.rows(
                "mean", List.of(add(Aggregate.Primitive.SUM, value), count(value)), DataType.DOUBLE, (in, row, out) -> {
                    double sum = (double) in[0].words[row];
                    double divisor = one * (double) in[1].words[row];
                    boolean isExact = !in[0].isBig(row) && Math.max(Math.abs(sum), divisor) < Numbers.MAX_WHOLE_DOUBLE;
                    out.words[row] = Doubles.toWord(
                            isExact
                                    ? sum / divisor
                                    : Numbers.mean(new BigDecimal(in[0].unscaled(row), scale), in[1].words[row]));
                });
    }

    private Term extreme(Aggregate.Primitive primitive, Term value, Term by) {
        Term extreme = target.add(primitive, List.of(masked(value), value.equals(by) ? masked(by) : by), false);
        return Casts.isUntypedNull(value) ? value : extreme;
    }

    private Term end(Aggregate.Primitive primitive, boolean skipsNulls) {
        Term counts = skipsNulls ? logic.isNotNull(call.only()) : call.terms.literal(true);
        return target.add(
                primitive, List.of(call.only(), filter == null ? counts : logic.and(List.of(filter, counts))), false);
    }

    private Term variance(int lostDegrees) {
        Term value = masked(call.takes(1).real(0));
        return covariance(value, value, lostDegrees);
    }

    private Term covariance(Term x, Term y, int lostDegrees) {
        Term degrees = call.binary(Op.SUBTRACT, count(x), call.terms.literal(lostDegrees));
        return logic.onlyIf(logic.compare(Op.GREATER, degrees, call.terms.literal(0)), divide(comoment(x, y), degrees));
    }

    /** Gives one of two arguments, in the rows that have both. */
    private Term paired(int index) {
        if (distinct) {
            throw new IllegalArgumentException(call.name + " with DISTINCT is not supported");
        }
        return masked(logic.onlyIf(logic.isNotNull(call.takes(2).real(1 - index)), call.real(index)));
    }

    private Term comoment(int first, int second) {
        return comoment(paired(first), paired(second));
    }

    /** An infinite value gives NaN, where the sum itself would be infinite or NaN by the order of the rows. */
    private Term comoment(Term x, Term y) {
        return call.casts.words(
                "finite",
                add(Aggregate.Primitive.COMOMENT, x, y),
                DataType.DOUBLE,
                word -> Double.isFinite(Doubles.fromWord(word)) ? word : Doubles.toWord(Double.NaN));
    }

    private Term slope() {
        return divide(comoment(0, 1), comoment(1, 1));
    }

    private Term intercept() {
        return logic.onlyIf(
                logic.compare(Op.NOT_EQUAL, slope(), call.terms.literal(Double.NaN)),
                call.binary(Op.SUBTRACT, mean(paired(0)), call.binary(Op.MULTIPLY, slope(), mean(paired(1)))));
    }

    private Term divide(Term dividend, Term divisor) {
        return call.binary(Op.DIVIDE, dividend, divisor);
    }

    private Term root(Term value) {
        return call.casts.words(
                "root", value, DataType.DOUBLE, word -> Doubles.toWord(Math.sqrt(Doubles.fromWord(word))));
    }

    private Term concat(Call checked) {
        Term separator = checked.has(1) ? call.text(1) : call.terms.literal(",");
        boolean isNull = Call.valueOf(separator, "the separator") == null;
        Term text = isNull ? separator : masked(call.casts.cast(call.get(0), DataType.STRING));
        return add(Aggregate.Primitive.CONCAT, text, separator);
    }

    private Term quantile(Term value, Term fraction, boolean interpolates) {
        if (!(Call.valueOf(fraction, "the fraction") instanceof Double share && share >= 0 && share <= 1)) {
            throw new IllegalArgumentException("the fraction of a quantile must be from 0 to 1");
        } else if (!interpolates) {
            return add(Aggregate.Primitive.QUANTILE, masked(value), fraction);
        }
        Term fine = value.type.isTime()
                ? call.terms.times.timestamp(value)
                : value.type.isInterval()
                        ? value
                        : Arithmetic.number(value).type.isInteger() ? call.real(0) : value;
        return add(Aggregate.Primitive.INTERPOLATED_QUANTILE, masked(fine), fraction);
    }

    /** Rounds doubles, so that however many there are, few different ones need to be counted and sorted. */
    private Term coarse(Term value) {
        return !value.type.isDouble()
                ? value
                : call.casts.words("coarse", value, value.type, word -> {
                    double exact = Doubles.fromWord(word);
                    return Doubles.toWord(Double.longBitsToDouble(Double.doubleToLongBits(exact) & ~COARSE_BITS));
                });
    }

    private Term approximateCount() {
        Term coupon = call.rows(
                DataType.INT,
                (in, row, out) -> out.words[row] = Coupons.of(Hashes.of(in[0], row)),
                call.casts.canonical(masked(call.only())));
        return call.casts.words("estimate", countDistinct(coupon), DataType.LONG, Coupons::estimate);
    }
}
