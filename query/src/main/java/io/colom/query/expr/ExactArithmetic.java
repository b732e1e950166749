package io.colom.query.expr;

import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.function.UnaryOperator;

/**
 * Sums, differences and products of words. Where the operands' bounds show that nothing can overflow, no row is
 * checked.
 */
public final class ExactArithmetic extends BinaryTerm {
    /**
     * Combines unscaled values. The caller aligns the scales: operands of a sum or difference have the result's scale,
     * and the scales of a product's operands add up to it.
     */
    public ExactArithmetic(Op op, Term left, Term right, DataType type) {
        super(op, left, right, type);
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new ExactArithmetic(op, change.apply(operand()), change.apply(operands.getLast()), type);
    }

    @Override
    void combine(Frame frame, Vector left, Vector right, Vector out) {
        if (left.hasBigs() || right.hasBigs() || !boundsFit(left, right, out)) {
            computeChecking(frame, left, right, out);
        } else if (op == Op.ADD) {
            add(left.words, right.words, out.words, out.size);
        } else if (op == Op.SUBTRACT) {
            subtract(left.words, right.words, out.words, out.size);
        } else {
            multiply(left.words, right.words, out.words, out.size);
        }
    }

    private static void add(long[] left, long[] right, long[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = left[i] + right[i];
        }
    }

    private static void subtract(long[] left, long[] right, long[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = left[i] - right[i];
        }
    }

    private static void multiply(long[] left, long[] right, long[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = left[i] * right[i];
        }
    }

    /**
     * Whether no row can overflow, judged from the operands' bounds, which give the least and greatest results. If so,
     * those become the bounds of {@code out}.
     */
    private boolean boundsFit(Vector left, Vector right, Vector out) {
        out.bound(Long.MAX_VALUE, Long.MIN_VALUE);
        for (int corner = 0; corner < 4; corner++) {
            long a = corner < 2 ? left.min : left.max;
            long b = corner % 2 == 0 ? right.min : right.max;
            if (overflows(a, b)) {
                return false;
            }
            out.bound(Math.min(out.min, apply(a, b)), Math.max(out.max, apply(a, b)));
        }
        return out.min >= type.minWord() && out.max <= type.maxWord();
    }

    private void computeChecking(Frame frame, Vector left, Vector right, Vector out) {
        boolean narrow = !left.hasBigs() && !right.hasBigs();
        long least = type.minWord();
        long greatest = type.maxWord();
        for (int i = 0; i < out.size; i++) {
            long word = apply(left.words[i], right.words[i]);
            if (frame.ignores(out, i)) {
                out.words[i] = 0;
            } else if (narrow && !overflows(left.words[i], right.words[i]) && word >= least && word <= greatest) {
                out.words[i] = word;
            } else {
                BigInteger big = apply(left.unscaled(i), right.unscaled(i));
                if (!type.holds(big)) {
                    throw type.overflow(
                            type.isTime() ? "a date or time" : new BigDecimal(big, type.scale()).toPlainString());
                }
                out.setUnscaled(i, big);
            }
        }
        out.measure();
    }

    private long apply(long a, long b) {
        return op == Op.ADD ? a + b : op == Op.SUBTRACT ? a - b : a * b;
    }

    private BigInteger apply(BigInteger a, BigInteger b) {
        return op == Op.ADD ? a.add(b) : op == Op.SUBTRACT ? a.subtract(b) : a.multiply(b);
    }

    private boolean overflows(long a, long b) {
        long word = apply(a, b);
        return switch (op) {
            case ADD -> ((a ^ word) & (b ^ word)) < 0;
            case SUBTRACT -> ((a ^ b) & (a ^ word)) < 0;
            default -> Math.multiplyHigh(a, b) != word >> 63;
        };
    }
}
