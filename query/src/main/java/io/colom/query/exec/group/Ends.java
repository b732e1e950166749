package io.colom.query.exec.group;

import io.colom.query.expr.Frame;
import io.colom.query.logical.Aggregate;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;

/** Keeps each group's value in the first or last row for which a condition is true. */
final class Ends implements Accumulator {
    private final Aggregate aggregate;
    private final Account account;
    private final GroupValues values;
    private boolean[] found = {};

    Ends(Aggregate aggregate, Account account) {
        this.aggregate = aggregate;
        this.account = account;
        values = new GroupValues(aggregate.output().type, account);
    }

    @Override
    public List<DataType> stateTypes() {
        return List.of(values.type, DataType.BOOLEAN);
    }

    @Override
    public void grow(int groups) {
        values.grow(groups);
        found = account.grow(found, groups);
    }

    @Override
    public void add(Frame frame, GroupAssigner assigner) {
        merge(frame.getAll(aggregate.operands()), 0, frame, assigner);
    }

    @Override
    public void merge(Vector[] state, int at, Frame frame, GroupAssigner assigner) {
        int[] groups = assigner.groups();
        boolean takesLater = aggregate.primitive() == Aggregate.Primitive.LAST;
        for (int i = 0; i < assigner.size; i++) {
            if (state[at + 1].isTrue(i) && (takesLater || !found[groups[i]])) {
                found[groups[i]] = true;
                if (state[at].isNull(i)) {
                    values.clear(groups[i]);
                } else {
                    values.set(groups[i], state[at], i);
                }
            }
        }
    }

    @Override
    public void read(int column, int first, Vector out) {
        if (column == 0) {
            values.read(first, out);
        }
        for (int i = 0; column == 1 && i < out.size; i++) {
            out.words[i] = found[first + i] ? 1 : 0;
        }
    }
}
