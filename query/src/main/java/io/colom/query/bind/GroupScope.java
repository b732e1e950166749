package io.colom.query.bind;

import io.colom.query.expr.GroupColumn;
import io.colom.query.expr.Term;
import io.colom.query.expr.ValueFunction;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Condition;
import io.colom.query.logical.QueryPlan;
import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Numbers;
import io.colom.records.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The binder's scope for one grouping: its keys, and the aggregates that have been bound so far. */
public final class GroupScope {
    private final Binder binder;
    private final List<Term> keys = new ArrayList<>();
    private final Map<Term, Term> columnOfKey = new HashMap<>();
    private final Map<Aggregate, Term> columnOfAggregate = new LinkedHashMap<>();

    public GroupScope(Binder binder, List<Term> groupBy) {
        this.binder = binder;
        for (Term key : groupBy) {
            if (!columnOfKey.containsKey(key)) {
                columnOfKey.put(key, binder.pool.add(new GroupColumn(key.type, keys.size())));
                keys.add(binder.casts.canonical(key));
            }
        }
    }

    /** Gives the {@link GroupColumn} that stands for a grouping key, or null if the term is not a key. */
    public @Nullable Term findKey(Term term) {
        return columnOfKey.get(term);
    }

    Term aggregate(Op op, List<Term> operands) {
        if (op == Op.COUNT_ALL) {
            return columnOf(new Aggregate.Rows());
        }
        Term operand = operands.getFirst();
        return switch (op) {
            case COUNT -> count(operand);
            case COUNT_DISTINCT -> columnOf(new Aggregate.Distinct(binder.casts.canonical(operand)));
            case SUM -> sum(operand.type.kind() == Kind.BOOLEAN ? binder.casts.cast(operand, DataType.INT) : operand);
            case AVG -> mean(sum(operand), count(operand));
            default -> {
                Term extreme =
                        columnOf(new Aggregate.Extreme(operand, operands.getLast(), op == Op.MAX || op == Op.ARG_MAX));
                yield Casts.isUntypedNull(operand) ? operand : extreme;
            }
        };
    }

    private Term count(Term operand) {
        Term rows = columnOf(new Aggregate.Rows());
        return operand.mayBeNull()
                ? binder.arithmetic.binary(Op.SUBTRACT, rows, columnOf(new Aggregate.Nulls(operand)))
                : rows;
    }

    private Term sum(Term operand) {
        Term sum = columnOf(new Aggregate.Sum(Arithmetic.number(operand)));
        Term hasValues = binder.logic.compare(Op.GREATER, count(operand), binder.casts.literal(0));
        return binder.logic.choice(List.of(hasValues, sum, binder.casts.literal(null)));
    }

    private Term mean(Term sum, Term count) {
        if (sum.type.isDouble()) {
            return binder.arithmetic.binary(Op.DIVIDE, sum, count);
        }
        return binder.pool.add(new ValueFunction(
                "mean",
                List.of(sum, count),
                DataType.DOUBLE,
                both -> Numbers.mean((BigDecimal) both[0], (Long) both[1])));
    }

    private Term columnOf(Aggregate aggregate) {
        int index = keys.size() + columnOfAggregate.size();
        return columnOfAggregate.computeIfAbsent(
                aggregate, _ -> binder.pool.add(new GroupColumn(aggregate.type(), index)));
    }

    public QueryPlan.Grouping finish(Condition having) {
        return new QueryPlan.Grouping(keys, List.copyOf(columnOfAggregate.keySet()), having);
    }
}
