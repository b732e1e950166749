package io.colom.query.expr;

import io.colom.codecs.bytes.Doubles;
import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.function.UnaryOperator;

/** The four operations on doubles, none of which can fail. */
public final class DoubleArithmetic extends BinaryTerm {
    public DoubleArithmetic(Op op, Term left, Term right) {
        super(op, left, right, DataType.DOUBLE);
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new DoubleArithmetic(op, change.apply(operand()), change.apply(operands.getLast()));
    }

    @Override
    void combine(Frame frame, Vector left, Vector right, Vector out) {
        out.bound(Long.MIN_VALUE, Long.MAX_VALUE);
        switch (op) {
            case ADD -> add(left.words, right.words, out.words, out.size);
            case SUBTRACT -> subtract(left.words, right.words, out.words, out.size);
            case MULTIPLY -> multiply(left.words, right.words, out.words, out.size);
            default -> divide(left.words, right.words, out.words, out.size);
        }
    }

    private static void add(long[] left, long[] right, long[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = Doubles.toWord(Doubles.fromWord(left[i]) + Doubles.fromWord(right[i]));
        }
    }

    private static void subtract(long[] left, long[] right, long[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = Doubles.toWord(Doubles.fromWord(left[i]) - Doubles.fromWord(right[i]));
        }
    }

    private static void multiply(long[] left, long[] right, long[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = Doubles.toWord(Doubles.fromWord(left[i]) * Doubles.fromWord(right[i]));
        }
    }

    private static void divide(long[] left, long[] right, long[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = Doubles.toWord(Doubles.fromWord(left[i]) / Doubles.fromWord(right[i]));
        }
    }
}
