package io.colom.query.exec.group;

import io.colom.query.expr.Frame;
import io.colom.query.logical.Aggregate;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;

/**
 * The state of one {@link Aggregate} for all groups, in arrays indexed by group. For one thread at a time. The state
 * can be read as columns, of which the first is the result, and such columns can be merged into another accumulator.
 */
interface Accumulator {
    static Accumulator of(Aggregate aggregate, Account account) {
        return switch (aggregate.primitive()) {
            case ROWS -> new Counts.OfRows(account);
            case NULLS -> new Counts.OfNulls(aggregate.operand(), account);
            case SUM ->
                aggregate.operand().type.isDouble()
                        ? new DoubleSums(aggregate.operand(), account)
                        : new ExactSums(aggregate, account);
            case MIN, MAX -> new Extremes(aggregate, account);
            case FIRST, LAST -> new Ends(aggregate, account);
            case COMOMENT -> new Comoments(aggregate, account);
            case CONCAT -> new Concatenations(aggregate, account);
            case QUANTILE, INTERPOLATED_QUANTILE, MODE ->
                throw new IllegalStateException(aggregate.primitive() + " has not been lowered");
        };
    }

    /** The types of the columns of the state. */
    List<DataType> stateTypes();

    /** Makes room for a total of {@code groups} groups. */
    void grow(int groups);

    /** Adds each row that the frame is focused on to the group that it was assigned. */
    void add(Frame frame, GroupAssigner assigner);

    /** Merges in rows of state, whose columns begin at index {@code at}, each into the group that it was assigned. */
    void merge(Vector[] state, int at, Frame frame, GroupAssigner assigner);

    /** Fills a vector, which was just reset, with one column of the state of the groups from {@code first} on. */
    void read(int column, int first, Vector out);
}
