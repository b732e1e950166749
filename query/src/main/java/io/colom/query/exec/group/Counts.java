package io.colom.query.exec.group;

import io.colom.codecs.column.TypedColumn;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.List;

/** A count for each group. The array grows only once there is something to count. */
abstract class Counts implements Accumulator {
    private final Account account;
    private long[] counts = {};
    private int groupCount;

    Counts(Account account) {
        this.account = account;
    }

    final long[] counts() {
        counts = account.grow(counts, groupCount);
        return counts;
    }

    @Override
    public final void grow(int groups) {
        groupCount = groups;
    }

    @Override
    public final List<DataType> stateTypes() {
        return List.of(DataType.LONG);
    }

    @Override
    public final void merge(Vector[] state, int at, Frame frame, GroupAssigner assigner) {
        if (state[at].max > 0) {
            long[] totals = counts();
            long[] theirs = state[at].words;
            int[] groups = assigner.groups();
            for (int i = 0; i < assigner.size; i++) {
                totals[groups[i]] += theirs[i];
            }
        }
    }

    @Override
    public final void read(int column, int first, Vector out) {
        int known = Math.clamp(counts.length - (long) first, 0, out.size);
        System.arraycopy(counts, Math.min(first, counts.length), out.words, 0, known);
        Arrays.fill(out.words, known, out.size, 0);
    }

    static final class OfRows extends Counts {
        OfRows(Account account) {
            super(account);
        }

        @Override
        public void add(Frame frame, GroupAssigner assigner) {
            long[] totals = counts();
            for (int code = 0; code < assigner.codes; code++) {
                totals[assigner.groupOfCode[code]] += assigner.rowsOfCode[code];
            }
            if (assigner.codes == 0) {
                int[] groups = assigner.groups();
                for (int i = 0; i < assigner.size; i++) {
                    totals[groups[i]]++;
                }
            }
        }
    }

    static final class OfNulls extends Counts {
        private final Term operand;

        OfNulls(Term operand, Account account) {
            super(account);
            this.operand = operand;
        }

        @Override
        public void add(Frame frame, GroupAssigner assigner) {
            TypedColumn column = frame.stored(operand);
            if (column != null) {
                if (!column.hasNulls()) {
                    return;
                } else if (assigner.isSingle()) {
                    counts()[assigner.groupOfCode[0]] +=
                            assigner.size - frame.rowsWithValues(column).count();
                    return;
                }
            }
            Vector values = frame.get(operand);
            if (values.hasNulls) {
                long[] totals = counts();
                int[] groups = assigner.groups();
                for (int i = 0; i < assigner.size; i++) {
                    totals[groups[i]] += values.nulls[i] ? 1 : 0;
                }
            }
        }
    }
}
