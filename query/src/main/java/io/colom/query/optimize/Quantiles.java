package io.colom.query.optimize;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.SortKey;
import io.colom.query.logical.WindowCall;
import io.colom.query.syntax.Op;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongUnaryOperator;

/**
 * Plans a grouping whose aggregates are quantiles and modes of one operand. Its different values are counted and
 * sorted, and a running total of the counts says which of them has a given rank.
 */
final class Quantiles {
    private final Plan.Group group;
    private final Terms terms;
    private final Plan.Group frequencies;
    private final ColumnRef value;
    private final Term weight;
    private final Aggregate upTo;
    private final Aggregate total;
    private final List<Aggregate> aggregates = new ArrayList<>();

    Quantiles(Plan.Group group, Terms terms) {
        this.group = group;
        this.terms = terms;
        Aggregate count = Aggregate.of(Aggregate.Primitive.ROWS, terms);
        frequencies = Plan.Group.of(
                group.input(),
                Terms.concat(group.keys(), List.of(group.aggregates().getFirst().operand())),
                List.of(count),
                terms);
        value = frequencies.keyColumns().getLast();
        weight = terms.logic.onlyIf(terms.logic.isNotNull(value), count.output());
        upTo = Aggregate.of(Aggregate.Primitive.SUM, terms, weight);
        total = Aggregate.of(Aggregate.Primitive.SUM, terms, weight);
    }

    Plan plan() {
        List<ColumnRef> outputs = new ArrayList<>();
        List<Term> results = new ArrayList<>();
        boolean needsRanks = false;
        for (Aggregate aggregate : group.aggregates()) {
            boolean isMode = aggregate.primitive() == Aggregate.Primitive.MODE;
            outputs.add(aggregate.output());
            results.add(isMode ? add(Aggregate.Primitive.MAX, value, weight) : quantile(aggregate));
            needsRanks |= !isMode;
        }
        List<Term> keys =
                List.copyOf(frequencies.keyColumns().subList(0, group.keys().size()));
        Plan ranked = !needsRanks
                ? frequencies
                : new Plan.Window(
                        frequencies,
                        keys,
                        List.of(SortKey.ascending(value)),
                        List.of(
                                WindowCall.of(upTo, WindowCall.Extent.SO_FAR),
                                WindowCall.of(total, WindowCall.Extent.PARTITION)));
        return new Plan.Project(new Plan.Group(ranked, keys, group.keyColumns(), aggregates), outputs, results);
    }

    private Term add(Aggregate.Primitive primitive, Term operand, Term by) {
        aggregates.add(Aggregate.of(primitive, terms, operand, by));
        return aggregates.getLast().output();
    }

    private Term quantile(Aggregate aggregate) {
        double fraction =
                (Double) Objects.requireNonNull(((Constant) aggregate.operands().getLast()).value);
        if (aggregate.primitive() == Aggregate.Primitive.QUANTILE) {
            BigDecimal exact = BigDecimal.valueOf(fraction);
            return atRank(
                    "rank " + fraction,
                    count -> exact.multiply(BigDecimal.valueOf(count))
                                    .setScale(0, RoundingMode.CEILING)
                                    .longValue()
                            - 1);
        }
        Term low = atRank("rank below " + fraction, count -> (long) Math.floor((double) (count - 1) * fraction));
        Term high = atRank("rank above " + fraction, count -> (long) Math.ceil((double) (count - 1) * fraction));
        Term count = add(Aggregate.Primitive.MAX, total.output(), total.output());
        return terms.casts.rows("between " + fraction, List.of(low, high, count), value.type, (in, row, out) -> {
            double rank = (double) (in[2].words[row] - 1) * fraction;
            interpolate(in[0], in[1], rank - Math.floor(rank), row, out);
        });
    }

    /** Gives the value of a rank, from zero, which is a function of how many values there are. */
    private Term atRank(String name, LongUnaryOperator rank) {
        Term count = terms.casts.cast(total.output(), DataType.LONG);
        Term reached =
                terms.logic.compare(Op.GREATER, upTo.output(), terms.casts.words(name, count, DataType.LONG, rank));
        return add(Aggregate.Primitive.MIN, value, terms.logic.onlyIf(reached, upTo.output()));
    }

    /** As in DuckDB, a decimal is cut to its scale, and a time is rounded. */
    private static void interpolate(Vector low, Vector high, double share, int row, Vector out) {
        if (share == 0 || low.isSame(row, high, row)) {
            out.copy(row, low, row);
        } else if (out.type.isDouble()) {
            out.words[row] = Doubles.toWord(
                    Doubles.fromWord(low.words[row]) * (1 - share) + Doubles.fromWord(high.words[row]) * share);
        } else {
            BigDecimal from = new BigDecimal(low.unscaled(row));
            BigDecimal between =
                    from.add(new BigDecimal(high.unscaled(row)).subtract(from).multiply(BigDecimal.valueOf(share)));
            out.setUnscaled(
                    row,
                    between.setScale(0, out.type.isNumber() ? RoundingMode.DOWN : RoundingMode.HALF_UP)
                            .unscaledValue());
        }
    }
}
