package io.colom.query.expr;

import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.Arrays;

/**
 * Compares two terms of one representation. Doubles must be canonical. Most comparisons with a constant are a
 * {@link Membership} instead.
 */
public final class Comparison extends BinaryTerm {
    private static final int LESS = 1;
    private static final int EQUAL = 2;
    private static final int GREATER = 4;

    /** The outcomes that make the comparison true, as bits: {@link #LESS}, {@link #EQUAL} and {@link #GREATER}. */
    private final int accepted;

    public Comparison(Op op, Term left, Term right) {
        super(op, left, right, DataType.BOOLEAN);
        accepted = switch (op) {
            case EQUAL -> EQUAL;
            case NOT_EQUAL -> LESS | GREATER;
            case LESS -> LESS;
            case AT_MOST -> LESS | EQUAL;
            case GREATER -> GREATER;
            default -> GREATER | EQUAL;
        };
    }

    @Override
    void combine(Frame frame, Vector left, Vector right, Vector out) {
        out.bound(0, 1);
        if (left.type.isString() || left.hasBigs() || right.hasBigs()) {
            for (int i = 0; i < out.size; i++) {
                out.words[i] = (accepted >> (Integer.signum(compare(left, right, i)) + 1)) & 1;
            }
        } else {
            compareWords(left.words, right.words, out.words, out.size);
        }
    }

    private void compareWords(long[] left, long[] right, long[] out, int size) {
        long less = accepted & 1;
        long equal = (accepted >> 1) & 1;
        long greater = accepted >> 2;
        for (int i = 0; i < size; i++) {
            long below = isLess(left[i], right[i]);
            long above = isLess(right[i], left[i]);
            out[i] = (below & less) | (above & greater) | (~(below | above) & equal);
        }
    }

    /** Gives 1 if {@code a < b}, else 0, without a branch: the sign of the difference, corrected for overflow. */
    private static long isLess(long a, long b) {
        long difference = a - b;
        return (difference ^ ((a ^ b) & (difference ^ a))) >>> 63;
    }

    private static int compare(Vector a, Vector b, int row) {
        return a.type.isString()
                ? Arrays.compareUnsigned(
                        a.strings.array(), a.start(row), a.end(row), b.strings.array(), b.start(row), b.end(row))
                : a.unscaled(row).compareTo(b.unscaled(row));
    }
}
