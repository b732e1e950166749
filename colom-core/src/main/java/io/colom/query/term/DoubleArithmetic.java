package io.colom.query.term;

import io.colom.codecs.Doubles;
import io.colom.query.syntax.Op;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;

/** The four operations on doubles, none of which can fail. */
public final class DoubleArithmetic extends Term {
    private final Op op;

    public DoubleArithmetic(Op op, Term left, Term right) {
        super(DataType.DOUBLE, List.of(left, right), op);
        this.op = op;
    }

    @Override
    void compute(Frame frame, Vector out) {
        Vector left = frame.get(operands.get(0));
        Vector right = frame.get(operands.get(1));
        out.addNullsOf(left);
        out.addNullsOf(right);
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
