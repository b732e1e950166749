package io.colom.query.exec.group;

import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;

/** Counts the different values of each group, by one table of all pairs of a group and a value. */
final class DistinctCounts extends Counts {
    private final Term operand;
    private final KeyTable pairs;
    private final int[] rows = new int[Selection.MAX_ROWS];
    private final int[] ids = new int[Selection.MAX_ROWS];

    DistinctCounts(Term operand, Account account) {
        super(account);
        account.add(2L * Integer.BYTES * Selection.MAX_ROWS);
        this.operand = operand;
        pairs = new KeyTable(List.of(DataType.INT, operand.type), false, account);
    }

    @Override
    public void add(Frame frame, GroupAssigner assigner) {
        Vector values = frame.get(operand);
        Vector groups = frame.take(DataType.INT, values.size);
        int[] numbers = assigner.groups();
        int count = 0;
        for (int i = 0; i < values.size; i++) {
            groups.words[i] = numbers[i];
            rows[count] = i;
            count += values.isNull(i) ? 0 : 1;
        }
        addPairs(groups, values, rows, count);
    }

    @Override
    public void merge(Accumulator other, int[] groups, int count, Frame frame) {
        KeyTable theirs = ((DistinctCounts) other).pairs;
        for (int first = 0; first < theirs.size(); first += Selection.MAX_ROWS) {
            int mark = frame.mark();
            Vector[] read = theirs.readAll(first, frame);
            for (int i = 0; i < read[0].size; i++) {
                read[0].words[i] = groups[(int) read[0].words[i]];
            }
            addPairs(read[0], read[1], KeyTable.EVERY_ROW, read[0].size);
            frame.release(mark);
        }
    }

    private void addPairs(Vector groups, Vector values, int[] chosen, int count) {
        long[] totals = counts();
        int next = pairs.size();
        pairs.find(new Vector[] {groups, values}, chosen, count, ids);
        for (int i = 0; i < count; i++) {
            if (ids[i] == next) {
                next++;
                totals[(int) groups.words[chosen[i]]]++;
            }
        }
    }
}
