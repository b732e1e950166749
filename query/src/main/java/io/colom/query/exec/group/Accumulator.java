package io.colom.query.exec.group;

import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.memory.Account;
import io.colom.query.value.Vector;

/** One {@link Aggregate} for every group, in arrays that a group's number indexes. For one thread at a time. */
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

    /** Makes room for so many groups. */
    void grow(int groups);

    /** Takes in the rows that the frame is focused on. */
    void add(Frame frame, GroupAssigner placement);

    /** Takes in another of its kind, whose group {@code i} of {@code count} is this one's {@code groups[i]}. */
    void merge(Accumulator other, int[] groups, int count, Frame frame);

    /** Fills a vector with the results of the groups listed. */
    void read(int[] groups, Vector out);
}
