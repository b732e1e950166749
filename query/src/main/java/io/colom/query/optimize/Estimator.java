package io.colom.query.optimize;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Comparison;
import io.colom.query.expr.Constant;
import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;

/** Estimates the sizes of optimized plans, from the {@link Statistics} of their tables. No estimate is below one. */
public final class Estimator {
    /** The share of rows that a condition is taken to keep where no sample tells. */
    private static final double SELECTIVITY = 0.25;

    private static final double SERIES_ROWS = 100;

    private final Statistics statistics;
    private final IdentityHashMap<Plan, Double> rows = new IdentityHashMap<>();

    /** The operator that makes each column of the plans that have been estimated. */
    private final Map<Term, Plan> origins = new HashMap<>();

    private final Map<Term, Double> distinct = new HashMap<>();

    Estimator(Statistics statistics) {
        this.statistics = statistics;
    }

    void note(Plan plan, double estimate) {
        rows.put(plan, estimate);
    }

    public double rows(Plan plan) {
        Double known = rows.get(plan);
        if (known == null) {
            known = Math.max(1, estimate(plan));
            rows.put(plan, known);
            for (ColumnRef column : plan.outputs()) {
                origins.putIfAbsent(column, plan);
            }
        }
        return known;
    }

    double unfilteredRows(Plan plan) {
        if (plan instanceof Plan.Join join && !join.kind().givesPairs()) {
            return unfilteredRows(join.left());
        }
        return plan instanceof Plan.Scan scan ? Math.max(1, statistics.allRows(scan)) : rows(plan);
    }

    private double estimate(Plan plan) {
        double input = 0;
        for (Plan each : plan.inputs()) {
            input += rows(each);
        }
        return switch (plan) {
            case Plan.Scan scan -> statistics.rows(scan);
            case Plan.SharedScan scan -> rows(scan.rows().definition.plan());
            case Plan.Values values -> values.rows().size();
            case Plan.Filter filter ->
                input * Math.pow(SELECTIVITY, filter.conditions().size());
            case Plan.Series series ->
                input
                        * (series.count() instanceof Constant count && count.value instanceof Long copies
                                ? (double) copies
                                : SERIES_ROWS);
            case Plan.Limit limit -> Math.min(input, (double) limit.limit());
            case Plan.Group group -> {
                double groups = 1;
                for (Term key : group.keys()) {
                    groups *= distinct(key);
                }
                yield Math.min(input, groups);
            }
            case Plan.Join join -> estimateJoin(join);
            case Plan.Project _, Plan.Window _, Plan.Sort _, Plan.Union _ -> input;
        };
    }

    private double estimateJoin(Plan.Join join) {
        double left = rows(join.left());
        double right = rows(join.right());
        double least = 1;
        for (Term condition : join.conditions()) {
            least = Math.min(least, selectivity(condition));
        }
        return switch (join.kind()) {
            case INNER -> left * right * least;
            case LEFT -> left * Math.max(1, right * least);
            case FULL -> Math.max(left + right, left * right * least);
            case SEMI -> left * Math.min(1, right * least);
            case ANTI -> left * Math.max(SELECTIVITY, 1 - right * least);
            case MARK -> left;
        };
    }

    /** The share of pairs that a join's condition keeps. */
    double selectivity(Term condition) {
        return condition instanceof Comparison test && test.isEquality()
                ? 1 / Math.max(distinct(test.left), distinct(test.right))
                : SELECTIVITY;
    }

    boolean isWholeKey(ColumnRef column) {
        return column.keyRank == 0
                && origins.get(column) instanceof Plan.Scan scan
                && scan.table().layout().key().size() == 1;
    }

    /** A bound on a column's different values that takes no sample. */
    double mostDistinct(ColumnRef column) {
        return origins.get(column) instanceof Plan.Scan scan ? unfilteredRows(scan) : distinct(column);
    }

    /** The different values of a term. One that is computed is taken to have as many as its richest column. */
    double distinct(Term term) {
        Double known = distinct.get(term);
        if (known == null) {
            known = Math.max(1, estimateDistinct(term));
            distinct.put(term, known);
        }
        return known;
    }

    private double estimateDistinct(Term term) {
        if (!(term instanceof ColumnRef column)) {
            double most = 1;
            for (Term operand : term.operands()) {
                most = Math.max(most, distinct(operand));
            }
            return most;
        }
        return switch (origins.get(column)) {
            case null -> 1;
            case Plan.Scan scan -> isWholeKey(column) ? statistics.allRows(scan) : statistics.distinct(scan, column);
            case Plan.Group group
            when group.keyColumns().contains(column) ->
                distinct(group.keys().get(group.keyColumns().indexOf(column)));
            case Plan other -> rows(other);
        };
    }
}
