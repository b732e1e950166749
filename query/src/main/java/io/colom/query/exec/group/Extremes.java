package io.colom.query.exec.group;

import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Aggregate;
import io.colom.query.memory.Account;
import io.colom.query.value.Vector;
import java.util.Arrays;

/** Keeps each group's least or greatest value, for min, max, arg_min and arg_max. */
final class Extremes implements Accumulator {
    private static final int MERGED_AT_ONCE = 256;

    private final Aggregate.Extreme aggregate;
    private final Account account;
    private final GroupValues best;

    /** Each group's result. For min and max, this is the same object as {@link #best}. */
    private final GroupValues values;

    /** A mask that is XORed into words: all ones if the least is wanted, since complements sort the other way. */
    private final long flip;

    private final boolean hasArgument;

    /** Within a batch, one more than each group's best row, so that only the last to lead is copied. */
    private int[] leaders = {};

    Extremes(Aggregate.Extreme aggregate, Account account) {
        this.aggregate = aggregate;
        this.account = account;
        hasArgument = !aggregate.value().equals(aggregate.by());
        best = new GroupValues(aggregate.by().type, account);
        values = hasArgument ? new GroupValues(aggregate.value().type, account) : best;
        flip = aggregate.greatest() ? 0 : -1;
    }

    @Override
    public void grow(int groups) {
        best.grow(groups);
        values.grow(groups);
        leaders = account.grow(leaders, hasArgument ? groups : 0);
    }

    @Override
    public void add(Frame frame, GroupAssigner assigner) {
        ColumnRef read = ColumnRef.plain(aggregate.by());
        if (assigner.isSingle() && read != null && read.in(frame) instanceof WordColumn column) {
            int group = assigner.groupOfCode[0];
            if (column.isAllNull() || !beats(aggregate.greatest() ? column.max() : column.min(), group)) {
                return;
            } else if (!hasArgument) {
                addEncoded(column, group, frame);
                return;
            }
        }
        update(frame.get(aggregate.value()), frame.get(aggregate.by()), assigner.groups());
    }

    private boolean beats(long word, int group) {
        return !best.present[group] || (word ^ flip) > (best.words[group] ^ flip);
    }

    private void addEncoded(WordColumn column, int group, Frame frame) {
        Selection present = frame.rowsWithValues(column);
        if (!present.isEmpty()) {
            offer(aggregate.greatest() ? column.greatest(present) : column.least(present), group);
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
    public void merge(Accumulator other, int[] groups, int count, Frame frame) {
        Extremes theirs = (Extremes) other;
        for (int first = 0; first < count; first += MERGED_AT_ONCE) {
            int size = Math.min(MERGED_AT_ONCE, count - first);
            int mark = frame.mark();
            Vector value = frame.take(values.type, size);
            Vector by = frame.take(best.type, size);
            for (int i = 0; i < size; i++) {
                theirs.values.read(first + i, value, i);
                theirs.best.read(first + i, by, i);
            }
            update(value, by, Arrays.copyOfRange(groups, first, first + size));
            frame.release(mark);
        }
    }

    @Override
    public void read(int[] groups, Vector out) {
        for (int i = 0; i < out.size; i++) {
            values.read(groups[i], out, i);
        }
    }
}
