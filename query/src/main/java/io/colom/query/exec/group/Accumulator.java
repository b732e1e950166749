package io.colom.query.exec.group;

import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.memory.Account;
import io.colom.query.value.Vector;

/** The state of one {@link Aggregate} for all groups, in arrays indexed by group. For one thread at a time. */
interface Accumulator {
    static Accumulator of(Aggregate aggregate, Account account) {
        return switch (aggregate) {
            case Aggregate.Rows _ -> new Counts.OfRows(account);
            case Aggregate.Nulls(Term operand) -> new Counts.OfNulls(operand, account);
            case Aggregate.Distinct(Term operand) -> new DistinctCounts(operand, account);
            case Aggregate.Sum(Term operand) ->
                operand.type.isDouble()
                        ? new DoubleSums(operand, account)
                        : new ExactSums(operand, aggregate.type(), account);
            case Aggregate.Extreme extreme -> new Extremes(extreme, account);
        };
    }

    /** Makes room for a total of {@code groups} groups. */
    void grow(int groups);

    /** Adds each row that the frame is focused on to the group that it was assigned. */
    void add(Frame frame, GroupAssigner assigner);

    /** Merges in an accumulator of the same aggregate, whose group {@code i} of {@code count} is {@code groups[i]}. */
    void merge(Accumulator other, int[] groups, int count, Frame frame);

    /** Fills a vector with the results of the groups listed. */
    void read(int[] groups, Vector out);
}
