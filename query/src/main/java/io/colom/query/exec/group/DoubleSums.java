package io.colom.query.exec.group;

import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;

/** Sums doubles by group. The order of adding, and so the last digits, may differ between executions. */
final class DoubleSums extends Sums {
    private final Term operand;
    private double[] sums = {};

    DoubleSums(Term operand, Account account) {
        super(account);
        this.operand = operand;
    }

    @Override
    public List<DataType> stateTypes() {
        return List.of(DataType.DOUBLE);
    }

    @Override
    long zero() {
        return Doubles.toWord(0);
    }

    @Override
    void growSums(int groups) {
        sums = account.grow(sums, groups);
    }

    @Override
    public void add(Frame frame, GroupAssigner assigner) {
        if (assigner.isSingle() && frame.stored(operand) instanceof WordColumn column) {
            Selection present = frame.rowsWithValues(column);
            if (!present.isEmpty()) {
                sums[assigner.groupOfCode[0]] += column.sumOfDoubles(present);
                notePresence(null, assigner);
                return;
            }
        }
        if (assigner.codes <= 1
                || !(frame.stored(operand) instanceof WordColumn column && addUnits(column, frame, assigner))) {
            add(frame.get(operand), frame, assigner);
        }
    }

    /** Adds up a column's decimal units as integers, if it has them, so that only each group's total is divided. */
    private boolean addUnits(WordColumn column, Frame frame, GroupAssigner assigner) {
        long[] units = frame.rows().scratch().values();
        double scale = column.gatherUnits(frame.rows(), units);
        if (scale == 0) {
            return false;
        }
        assigner.spread(units);
        for (int code = 0; code < assigner.codes; code++) {
            sums[assigner.groupOfCode[code]] += (double) assigner.takeTotal(code) / scale;
        }
        notePresence(null, assigner);
        return true;
    }

    @Override
    void addWords(Vector values, long[] words, GroupAssigner assigner) {
        if (assigner.isSingle()) {
            sums[assigner.groupOfCode[0]] += total(words, values.size);
        } else if (assigner.codes > 0) {
            assigner.spreadDoubles(words);
            for (int code = 0; code < assigner.codes; code++) {
                sums[assigner.groupOfCode[code]] += assigner.takeDoubleTotal(code);
            }
        } else {
            int[] groups = assigner.groups();
            for (int i = 0; i < values.size; i++) {
                sums[groups[i]] += Doubles.fromWord(words[i]);
            }
        }
    }

    /** Sums doubles in four independent chains, since the compiler may not reorder additions of doubles. */
    private static double total(long[] words, int size) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i + 4 <= size; i += 4) {
            a += Doubles.fromWord(words[i]);
            b += Doubles.fromWord(words[i + 1]);
            c += Doubles.fromWord(words[i + 2]);
            d += Doubles.fromWord(words[i + 3]);
        }
        for (; i < size; i++) {
            a += Doubles.fromWord(words[i]);
        }
        return (a + b) + (c + d);
    }

    @Override
    void readSums(int first, Vector out) {
        for (int i = 0; i < out.size; i++) {
            out.words[i] = Doubles.toWord(sums[first + i]);
        }
    }
}
