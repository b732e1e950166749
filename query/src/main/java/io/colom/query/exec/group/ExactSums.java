package io.colom.query.exec.group;

import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.memory.Account;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.math.BigInteger;

/** Sums exact numbers by group in 128 bits. Where its bounds allow, a batch is first summed in 64, unchecked. */
final class ExactSums implements Accumulator {
    /** The greatest magnitude of values of which a whole batch can be summed without overflowing a word. */
    private static final long SMALL = Long.MAX_VALUE / Selection.MAX_ROWS;

    private final Term operand;
    private final DataType type;
    private final Account account;

    /** For each group, the low word and then the high one. */
    private long[] sums = {};

    ExactSums(Term operand, DataType type, Account account) {
        this.operand = operand;
        this.type = type;
        this.account = account;
    }

    @Override
    public void grow(int groups) {
        sums = account.grow(sums, 2L * groups);
    }

    @Override
    public void add(Frame frame, GroupAssigner assigner) {
        Vector values = frame.get(operand);
        if (values.hasBigs()) {
            addBigs(values, assigner.groups());
            return;
        }
        long[] words = frame.wordsWithNullsAs(0, values);
        if (assigner.codes == 0 || values.min < -SMALL || values.max > SMALL) {
            int[] groups = assigner.groups();
            for (int i = 0; i < values.size; i++) {
                add(groups[i], words[i] >> 63, words[i]);
            }
        } else if (assigner.isSingle()) {
            long total = total(words, values.size);
            add(assigner.groupOfCode[0], total >> 63, total);
        } else {
            assigner.spread(words);
            for (int code = 0; code < assigner.codes; code++) {
                long total = assigner.takeTotal(code);
                add(assigner.groupOfCode[code], total >> 63, total);
            }
        }
    }

    private static long total(long[] words, int size) {
        long total = 0;
        for (int i = 0; i < size; i++) {
            total += words[i];
        }
        return total;
    }

    private void addBigs(Vector values, int[] groups) {
        for (int i = 0; i < values.size; i++) {
            if (!values.isNull(i)) {
                BigInteger value = values.unscaled(i);
                add(groups[i], value.shiftRight(Long.SIZE).longValue(), value.longValue());
            }
        }
    }

    private void add(int group, long high, long low) {
        long oldLow = sums[2 * group];
        long oldHigh = sums[2 * group + 1];
        long newLow = oldLow + low;
        long newHigh = oldHigh + high + (((oldLow & low) | ((oldLow | low) & ~newLow)) >>> 63);
        if (((oldHigh ^ newHigh) & (high ^ newHigh)) < 0) {
            throw type.overflow("a sum");
        }
        sums[2 * group] = newLow;
        sums[2 * group + 1] = newHigh;
    }

    @Override
    public void merge(Accumulator other, int[] groups, int count, Frame frame) {
        long[] theirs = ((ExactSums) other).sums;
        for (int i = 0; i < count; i++) {
            add(groups[i], theirs[2 * i + 1], theirs[2 * i]);
        }
    }

    @Override
    public void read(int[] groups, Vector out) {
        for (int i = 0; i < out.size; i++) {
            long low = sums[2 * groups[i]];
            long high = sums[2 * groups[i] + 1];
            out.words[i] = low;
            if (high != low >> 63) {
                BigInteger sum = BigInteger.valueOf(high + (low >>> 63))
                        .shiftLeft(Long.SIZE)
                        .add(BigInteger.valueOf(low));
                if (!type.holds(sum)) {
                    throw type.overflow("a sum");
                }
                out.setUnscaled(i, sum);
            }
        }
    }
}
