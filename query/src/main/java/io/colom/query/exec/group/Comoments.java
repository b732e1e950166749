package io.colom.query.exec.group;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Aggregate;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.Collections;
import java.util.List;

/**
 * Keeps for each group the sum of the products of two doubles' deviations from their means. It updates the means as it
 * goes, as Welford does, so that large values with a small spread lose no digits.
 */
final class Comoments implements Accumulator {
    /** A group's state is its comoment, its count, and the two means. */
    private static final int WIDTH = 4;

    private final Aggregate aggregate;
    private final Account account;
    private double[] states = {};

    Comoments(Aggregate aggregate, Account account) {
        this.aggregate = aggregate;
        this.account = account;
    }

    @Override
    public List<DataType> stateTypes() {
        return Collections.nCopies(WIDTH, DataType.DOUBLE);
    }

    @Override
    public void grow(int groups) {
        states = account.grow(states, (long) WIDTH * groups);
    }

    @Override
    public void add(Frame frame, GroupAssigner assigner) {
        Vector x = frame.get(aggregate.operand());
        Vector y = frame.get(aggregate.operands().getLast());
        int[] groups = assigner.groups();
        for (int i = 0; i < assigner.size; i++) {
            if (!x.isNull(i) && !y.isNull(i)) {
                add(WIDTH * groups[i], 0, 1, Doubles.fromWord(x.words[i]), Doubles.fromWord(y.words[i]));
            }
        }
    }

    private void add(int at, double comoment, double count, double meanX, double meanY) {
        double share = count / (states[at + 1] + count);
        double stepX = meanX - states[at + 2];
        double stepY = meanY - states[at + 3];
        states[at] += comoment + stepX * (stepY * (share * states[at + 1]));
        states[at + 1] += count;
        states[at + 2] += stepX * share;
        states[at + 3] += stepY * share;
    }

    @Override
    public void merge(Vector[] state, int at, Frame frame, GroupAssigner assigner) {
        int[] groups = assigner.groups();
        for (int i = 0; i < assigner.size; i++) {
            if (!state[at].isNull(i)) {
                add(
                        WIDTH * groups[i],
                        Doubles.fromWord(state[at].words[i]),
                        Doubles.fromWord(state[at + 1].words[i]),
                        Doubles.fromWord(state[at + 2].words[i]),
                        Doubles.fromWord(state[at + 3].words[i]));
            }
        }
    }

    @Override
    public void read(int column, int first, Vector out) {
        for (int i = 0; i < out.size; i++) {
            out.words[i] = Doubles.toWord(states[WIDTH * (first + i) + column]);
            if (states[WIDTH * (first + i) + 1] == 0) {
                out.setNull(i);
            }
        }
    }
}
