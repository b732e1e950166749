package io.colom.query.exec.group;

import io.colom.codecs.column.TypedColumn;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.memory.Account;
import io.colom.query.value.Vector;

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
    public void merge(Accumulator other, int[] groups, int count, Frame frame) {
        long[] theirs = ((Counts) other).counts;
        for (int i = 0; i < Math.min(count, theirs.length); i++) {
            counts()[groups[i]] += theirs[i];
        }
    }

    @Override
    public final void read(int[] groups, Vector out) {
        for (int i = 0; i < out.size; i++) {
            out.words[i] = groups[i] < counts.length ? counts[groups[i]] : 0;
        }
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
            if (operand instanceof ColumnRef read) {
                TypedColumn column = read.in(frame);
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
