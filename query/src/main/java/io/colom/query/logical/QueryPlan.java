package io.colom.query.logical;

import io.colom.query.expr.Term;
import io.colom.records.Layout;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to do, in this order: read the key ranges, filter, group, sort, and compute the outputs. Immutable.
 *
 * @param groupings none, or one for GROUP BY or aggregates, or one for DISTINCT, or both
 * @param seeking present if the first grouping needs only the ends of each key prefix
 * @param order empty if no sort is needed
 * @param backwards whether rows that are neither grouped nor sorted come in descending order of key
 */
public record QueryPlan(
        Layout layout,
        BitSet fieldIds,
        Condition where,
        KeyRanges keys,
        List<Grouping> groupings,
        @Nullable Seeking seeking,
        List<SortTerm> order,
        boolean backwards,
        List<Term> outputs,
        List<String> names,
        long offset,
        long limit) {

    /** One grouping. Its HAVING and later steps read its keys and aggregates as {@code GroupColumn} terms. */
    public record Grouping(List<Term> keys, List<Aggregate> aggregates, Condition having) {}

    /**
     * A skip scan: of each prefix of {@code columns} key columns, only the first row, the last or both are read.
     *
     * @param decisive what such a row must satisfy to decide the aggregates, or else all of its prefix has to be read
     */
    public record Seeking(int columns, boolean first, boolean last, Condition decisive) {}

    /** A bound term of ORDER BY. {@code term} is the {@code written} one, made canonical if it is a double. */
    public record SortTerm(Term written, Term term, boolean descending, boolean nullsFirst) {}

    /** How many rows are needed, those that the offset skips included. {@link Long#MAX_VALUE} for all. */
    public long rowsNeeded() {
        return limit > Long.MAX_VALUE - offset ? Long.MAX_VALUE : offset + limit;
    }

    /** Describes the plan's steps in one line of prose. */
    public String describe() {
        List<String> steps = new ArrayList<>();
        if (seeking != null) {
            steps.add("seek from prefix to prefix of the key, and scan where that is cheaper");
        } else if (groupings.isEmpty() && order.isEmpty()) {
            steps.add(backwards ? "stream in descending key order" : "stream in key order");
        } else {
            steps.add("scan");
        }
        if (!where.equals(Condition.always())) {
            steps.add("filter");
        }
        for (Grouping grouping : groupings) {
            steps.add(grouping.keys.isEmpty() ? "aggregate" : "group");
            if (!grouping.having.equals(Condition.always())) {
                steps.add("filter groups");
            }
        }
        if (!order.isEmpty()) {
            steps.add(rowsNeeded() == Long.MAX_VALUE ? "sort" : "keep the top " + rowsNeeded());
        }
        if (offset > 0) {
            steps.add("skip " + offset);
        }
        if (limit < Long.MAX_VALUE) {
            steps.add("stop after " + limit);
        }
        return String.join("; ", steps);
    }
}
