package io.colom.query.expr;

import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares two terms. Most comparisons with a constant are a {@link Membership} instead. */
public final class Comparison extends Term {
    private static final int LESS = 1;
    private static final int EQUAL = 2;
    private static final int GREATER = 4;

    public final Op op;

    /** The operands in one representation, so that they are equal exactly where their words or strings are. */
    public final Term left;

    public final Term right;

    /** The outcomes that make the comparison true, as bits: {@link #LESS}, {@link #EQUAL} and {@link #GREATER}. */
    private final int accepted;

    /** Compares the two {@code operands} by way of {@code left} and {@code right}, whose doubles must be canonical. */
    public Comparison(Op op, List<Term> operands, Term left, Term right) {
        super(DataType.BOOLEAN, operands, op);
        this.op = op;
        this.left = left;
        this.right = right;
        accepted = switch (op) {
            case EQUAL, NOT_DISTINCT -> EQUAL;
            case NOT_EQUAL -> LESS | GREATER;
            case LESS -> LESS;
            case AT_MOST -> LESS | EQUAL;
            case GREATER -> GREATER;
            default -> GREATER | EQUAL;
        };
    }

    /**
     * Gives this comparison with its first operand on one set of columns and its second on another, or null if they do
     * not lie so. The result is only for taking apart.
     */
    public @Nullable Comparison facing(BitSet first, BitSet second) {
        if (left.columns().isEmpty() || right.columns().isEmpty()) {
            return null;
        } else if (left.usesOnly(first) && right.usesOnly(second)) {
            return this;
        }
        return left.usesOnly(second) && right.usesOnly(first)
                ? new Comparison(op.mirror(), operands.reversed(), /* left= */ right, /* right= */ left)
                : null;
    }

    /**
     * The signs of {@code left - right} for which the comparison has some value, in ascending order. There are none for
     * one that also compares nulls.
     */
    public int[] signsFor(boolean wanted) {
        return IntStream.rangeClosed(-1, 1)
                .filter(sign -> op != Op.NOT_DISTINCT && ((accepted >> (sign + 1)) & 1) == (wanted ? 1 : 0))
                .toArray();
    }

    public boolean isEquality() {
        return accepted == EQUAL;
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new Comparison(op, mapOperands(change), change.apply(left), change.apply(right));
    }

    @Override
    void compute(Frame frame, Vector out) {
        Vector a = frame.get(left);
        Vector b = frame.get(right);
        out.bound(0, 1);
        if (a.type.isString() || a.hasBigs() || b.hasBigs()) {
            for (int i = 0; i < out.size; i++) {
                out.words[i] = (accepted >> (Integer.signum(a.compare(i, b, i)) + 1)) & 1;
            }
        } else {
            compareWords(a.words, b.words, out.words, out.size);
        }
        if (op != Op.NOT_DISTINCT) {
            out.addNullsOf(a);
            out.addNullsOf(b);
            return;
        }
        for (int i = 0; (a.hasNulls || b.hasNulls) && i < out.size; i++) {
            if (a.isNull(i) || b.isNull(i)) {
                out.words[i] = a.isNull(i) && b.isNull(i) ? 1 : 0;
            }
        }
    }

    private void compareWords(long[] a, long[] b, long[] out, int size) {
        long less = accepted & 1;
        long equal = (accepted >> 1) & 1;
        long greater = accepted >> 2;
        for (int i = 0; i < size; i++) {
            long below = isLess(a[i], b[i]);
            long above = isLess(b[i], a[i]);
            out[i] = (below & less) | (above & greater) | (~(below | above) & equal);
        }
    }

    /** Gives 1 if {@code a < b}, else 0, without a branch: the sign of the difference, corrected for overflow. */
    private static long isLess(long a, long b) {
        long difference = a - b;
        return (difference ^ ((a ^ b) & (difference ^ a))) >>> 63;
    }
}
