package io.colom.query.exec.group;

import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.memory.Account;
import io.colom.query.memory.QueryMemory;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * A table of groups and their aggregates. One thread at a time adds to it, and then any may read it. Without keys there
 * is always exactly one group.
 *
 * <p>Its state can be read as rows: first the keys, then the columns of each {@link Accumulator}. Merging such rows
 * into another table is as good as adding the rows that they came from.
 */
final class Groups {
    final List<DataType> stateTypes;

    private final List<Term> keys;
    private final List<Aggregate> aggregates;
    private final long limitBytes;
    private final Account account;
    private final GroupAssigner assigner = new GroupAssigner();
    private final Accumulator[] accumulators;

    /** The index of each accumulator's first column among those of the state. */
    private final int[] offsets;

    private KeyTable table;

    /** Starts an empty table. Keys that are doubles must be canonical, since they are compared as words. */
    Groups(List<Term> keys, List<Aggregate> aggregates, long limitBytes, QueryMemory memory) {
        this.keys = keys;
        this.aggregates = aggregates;
        this.limitBytes = limitBytes;
        account = memory.newAccount("its groups");
        accumulators = new Accumulator[aggregates.size()];
        offsets = new int[accumulators.length];
        table = new KeyTable(Terms.typesOf(keys), limitBytes, account, null);
        clear();
        stateTypes = Terms.typesOf(keys);
        for (int i = 0; i < accumulators.length; i++) {
            offsets[i] = stateTypes.size();
            stateTypes.addAll(accumulators[i].stateTypes());
        }
    }

    /** Forgets all groups, and gives back their memory. */
    void clear() {
        account.clear();
        table = new KeyTable(Terms.typesOf(keys), limitBytes, account, table);
        for (int i = 0; i < accumulators.length; i++) {
            accumulators[i] = Accumulator.of(aggregates.get(i), account);
            accumulators[i].grow(size());
        }
    }

    /** Gives back the memory of a table that will not be used again. */
    void discard() {
        account.clear();
    }

    int size() {
        return keys.isEmpty() ? 1 : table.size();
    }

    long sizeBytes() {
        return account.usedBytes();
    }

    /** Whether it has outgrown its memory, and partitioning could help. */
    boolean isFull() {
        return sizeBytes() > limitBytes && size() > 1;
    }

    int stringCount() {
        return table.stringCount();
    }

    boolean isDirect() {
        return table.isDirect();
    }

    /** Aggregates the rows that the frame is focused on. */
    void add(Frame frame) {
        place(frame.getAll(keys), frame.size());
        accumulate(frame, size());
    }

    private void place(Vector[] columns, int rows) {
        if (keys.isEmpty()) {
            assigner.placeTogether(rows);
        } else {
            assigner.place(columns, table);
        }
    }

    private void accumulate(Frame frame, int groups) {
        int mark = frame.mark();
        for (Accumulator accumulator : accumulators) {
            accumulator.grow(groups);
            accumulator.add(frame, assigner);
            frame.trim(mark);
        }
    }

    /** Gives the state of each row in focus as if it were a group by itself. The table must be empty, and stays so. */
    Vector[] stateOfEach(Frame frame) {
        Vector[] state = Arrays.copyOf(frame.getAll(keys), stateTypes.size());
        assigner.placeApart(frame.size());
        accumulate(frame, frame.size());
        for (int column = keys.size(); column < state.length; column++) {
            state[column] = read(column, 0, frame.take(stateTypes.get(column), frame.size()));
        }
        clear();
        return state;
    }

    /** Merges in some rows of state. The frame lends vectors. */
    void merge(Vector[] state, int rows, Frame frame) {
        place(state, rows);
        for (int i = 0; i < accumulators.length; i++) {
            int mark = frame.mark();
            accumulators[i].grow(size());
            accumulators[i].merge(state, offsets[i], frame, assigner);
            frame.release(mark);
        }
    }

    /** Hands over the state of all groups, a batch at a time with its size, and forgets them. */
    void drain(Frame frame, ObjIntConsumer<Vector[]> consumer) {
        Vector[] state = new Vector[stateTypes.size()];
        for (int first = 0; first < size(); first += Selection.MAX_ROWS) {
            int mark = frame.mark();
            int rows = Math.min(Selection.MAX_ROWS, size() - first);
            for (int column = 0; column < state.length; column++) {
                state[column] = read(column, first, frame.take(stateTypes.get(column), rows));
            }
            consumer.accept(state, rows);
            frame.release(mark);
        }
        clear();
    }

    /** Fills a vector with a key, or after those an aggregate's result, of the groups from {@code first} on. */
    Vector readResult(int index, int first, Vector out) {
        return read(index < keys.size() ? index : offsets[index - keys.size()], first, out);
    }

    private Vector read(int column, int first, Vector out) {
        if (column < keys.size()) {
            table.read(column, first, out);
        } else {
            int found = Arrays.binarySearch(offsets, column);
            int accumulator = found < 0 ? -found - 2 : found;
            accumulators[accumulator].read(column - offsets[accumulator], first, out);
        }
        out.measure();
        return out;
    }
}
