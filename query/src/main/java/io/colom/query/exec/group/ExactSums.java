package io.colom.query.exec.group;

import io.colom.codecs.column.WordColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.math.BigInteger;
import java.util.List;

/**
 * Sums exact numbers by group. Each sum is a word, and a count of its carries once any may have one. While the bounds
 * of all that has been added rule that out, no addition is checked.
 */
final class ExactSums extends Sums {
    /** The greatest magnitude of values of which a whole batch can be summed without overflowing a word. */
    private static final long SMALL = Long.MAX_VALUE / Selection.MAX_ROWS;

    private final Term operand;
    private final DataType type;
    private long[] sums = {};

    /** For each group, the multiple of 2^64 that its sum has besides its word. */
    private long[] carries = {};

    /** No word of {@link #sums} has a greater magnitude. */
    private double bound;

    ExactSums(Aggregate aggregate, Account account) {
        super(account);
        operand = aggregate.operand();
        type = aggregate.output().type;
    }

    @Override
    public List<DataType> stateTypes() {
        return List.of(type);
    }

    @Override
    long zero() {
        return 0;
    }

    @Override
    void growSums(int groups) {
        sums = account.grow(sums, groups);
    }

    @Override
    public void add(Frame frame, GroupAssigner assigner) {
        if (assigner.isSingle()
                && frame.stored(operand) instanceof WordColumn column
                && column.min() >= -SMALL
                && column.max() <= SMALL) {
            Selection present = frame.rowsWithValues(column);
            if (!present.isEmpty()) {
                if (column.min() < column.max()) {
                    frame.noteDecoding();
                }
                long total = column.sum(present);
                bound += Math.abs((double) total);
                add(assigner.groupOfCode[0], total);
                notePresence(null, assigner);
                return;
            }
        }
        add(frame.get(operand), frame, assigner);
    }

    @Override
    void addWords(Vector values, long[] words, GroupAssigner assigner) {
        bound += values.hasBigs()
                ? Double.POSITIVE_INFINITY
                : Math.max(-(double) values.min, (double) values.max) * values.size;
        boolean sumsByCode = assigner.codes > 0 && !values.hasBigs() && values.min >= -SMALL && values.max <= SMALL;
        if (sumsByCode && assigner.isSingle()) {
            add(assigner.groupOfCode[0], total(words, values.size));
        } else if (sumsByCode) {
            assigner.spread(words);
            for (int code = 0; code < assigner.codes; code++) {
                add(assigner.groupOfCode[code], assigner.takeTotal(code));
            }
        } else if (bound < 0x1p62) {
            addUnchecked(words, assigner.groups(), values.size, sums);
        } else {
            int[] groups = assigner.groups();
            for (int i = 0; i < values.size; i++) {
                if (values.isBig(i) && !values.isNull(i)) {
                    BigInteger value = values.unscaled(i);
                    add(groups[i], value.longValue());
                    carry(groups[i], value.shiftRight(Long.SIZE).longValue() + (value.longValue() >>> 63));
                } else {
                    add(groups[i], words[i]);
                }
            }
        }
    }

    private static void addUnchecked(long[] words, int[] groups, int size, long[] sums) {
        for (int i = 0; i < size; i++) {
            sums[groups[i]] += words[i];
        }
    }

    private static long total(long[] words, int size) {
        long total = 0;
        for (int i = 0; i < size; i++) {
            total += words[i];
        }
        return total;
    }

    private void add(int group, long word) {
        long sum = sums[group] + word;
        if (((sums[group] ^ sum) & (word ^ sum)) < 0) {
            carry(group, Long.signum(word));
        }
        sums[group] = sum;
    }

    private void carry(int group, long count) {
        carries = account.grow(carries, sums.length);
        try {
            carries[group] = Math.addExact(carries[group], count);
        } catch (ArithmeticException e) {
            throw type.overflow("a sum");
        }
    }

    @Override
    void readSums(int first, Vector out) {
        System.arraycopy(sums, first, out.words, 0, out.size);
        for (int i = 0; i < Math.min(out.size, carries.length - first); i++) {
            out.setSum(i, carries[first + i], sums[first + i]);
        }
    }
}
