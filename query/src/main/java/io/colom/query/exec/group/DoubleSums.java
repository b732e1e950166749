package io.colom.query.exec.group;

import io.colom.codecs.bytes.Doubles;
import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.memory.Account;
import io.colom.query.value.Vector;

/** Sums doubles by group. The order of adding, and so the last digits, may differ between executions. */
final class DoubleSums implements Accumulator {
    private final Term operand;
    private final Account account;
    private double[] sums = {};

    DoubleSums(Term operand, Account account) {
        this.operand = operand;
        this.account = account;
    }

    @Override
    public void grow(int groups) {
        sums = account.grow(sums, groups);
    }

    @Override
    public void add(Frame frame, GroupAssigner assigner) {
        ColumnRef read = ColumnRef.plain(operand);
        if (assigner.isSingle() && read != null) {
            WordColumn column = (WordColumn) read.in(frame);
            Selection present = frame.rowsWithValues(column);
            sums[assigner.groupOfCode[0]] += present.isEmpty() ? 0 : column.sumOfDoubles(present);
            return;
        }
        Vector values = frame.get(operand);
        long[] words = frame.wordsWithNullsAs(Doubles.toWord(0), values);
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
    public void merge(Accumulator other, int[] groups, int count, Frame frame) {
        double[] theirs = ((DoubleSums) other).sums;
        for (int i = 0; i < count; i++) {
            sums[groups[i]] += theirs[i];
        }
    }

    @Override
    public void read(int[] groups, Vector out) {
        for (int i = 0; i < out.size; i++) {
            out.words[i] = Doubles.toWord(sums[groups[i]]);
        }
    }
}
