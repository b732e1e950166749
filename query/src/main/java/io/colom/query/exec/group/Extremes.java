package io.colom.query.exec.group;

import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;

/** Keeps each group's least or greatest value, for min, max, arg_min and arg_max. */
final class Extremes implements Accumulator {
    private final Term valueTerm;
    private final Term byTerm;
    private final boolean greatest;
    private final Account account;
    private final GroupValues best;

    /** Each group's result. For min and max, this is the same object as {@link #best}. */
    private final GroupValues values;

    /** A mask that is XORed into words: all ones if the least is wanted, since complements sort the other way. */
    private final long flip;

    private final boolean hasArgument;

    /** Within a batch, one more than each group's best row, so that only the last to lead is copied. */
    private int[] leaders = {};

    Extremes(Aggregate aggregate, Account account) {
        this.account = account;
        valueTerm = aggregate.operand();
        byTerm = aggregate.operands().getLast();
        greatest = aggregate.primitive() == Aggregate.Primitive.MAX;
        hasArgument = !valueTerm.equals(byTerm);
        best = new GroupValues(byTerm.type, account);
        values = hasArgument ? new GroupValues(valueTerm.type, account) : best;
        flip = greatest ? 0 : -1;
    }

    @Override
    public List<DataType> stateTypes() {
        return hasArgument ? List.of(values.type, best.type) : List.of(values.type);
    }

    @Override
    public void grow(int groups) {
        best.grow(groups);
        values.grow(groups);
        leaders = account.grow(leaders, hasArgument ? groups : 0);
    }

    @Override
    public void add(Frame frame, GroupAssigner assigner) {
        if (assigner.isSingle() && frame.stored(byTerm) instanceof WordColumn column) {
            int group = assigner.groupOfCode[0];
            if (column.isAllNull() || !beats(greatest ? column.max() : column.min(), group)) {
                return;
            } else if (!hasArgument) {
                addEncoded(column, group, frame);
                return;
            }
        }
        update(frame.get(valueTerm), frame.get(byTerm), assigner.groups());
    }

    private boolean beats(long word, int group) {
        return !best.present[group] || (word ^ flip) > (best.words[group] ^ flip);
    }

    private void addEncoded(WordColumn column, int group, Frame frame) {
        Selection present = frame.rowsWithValues(column);
        if (!present.isEmpty()) {
            offer(greatest ? column.greatest(present) : column.least(present), group);
        }
    }

    private boolean offer(long word, int group) {
        boolean leads = beats(word, group);
        if (leads) {
            best.words[group] = word;
            best.present[group] = true;
        }
        return leads;
    }

    private boolean offer(Vector by, int row, int group) {
        boolean leads = !best.present[group] || Integer.signum(best.compare(by, row, group)) == (flip | 1);
        if (leads) {
            best.set(group, by, row);
        }
        return leads;
    }

    private void update(Vector value, Vector by, int[] groups) {
        for (int i = 0; i < by.size; i++) {
            if (!by.isNull(i) && !value.isNull(i)) {
                boolean leads = best.areWords ? offer(by.words[i], groups[i]) : offer(by, i, groups[i]);
                if (hasArgument && leads) {
                    leaders[groups[i]] = i + 1;
                }
            }
        }
        for (int i = 0; hasArgument && i < by.size; i++) {
            if (leaders[groups[i]] == i + 1) {
                leaders[groups[i]] = 0;
                values.set(groups[i], value, i);
            }
        }
    }

    @Override
    public void merge(Vector[] state, int at, Frame frame, GroupAssigner assigner) {
        update(state[at], state[hasArgument ? at + 1 : at], assigner.groups());
    }

    @Override
    public void read(int column, int first, Vector out) {
        (column == 0 ? values : best).read(first, out);
    }
}
