package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.function.LongUnaryOperator;

/** A function from a word to a word. Null gives null. */
public final class WordFunction extends Term {
    private final String name;
    private final LongUnaryOperator function;

    /**
     * Wraps a function, which may throw an {@link ArithmeticException} for overflow. Calls with the same {@code name},
     * type and operand are taken to be equal.
     */
    public WordFunction(String name, Term operand, DataType type, LongUnaryOperator function) {
        super(type, List.of(operand), name);
        this.name = name;
        this.function = function;
    }

    @Override
    void compute(Frame frame, Vector out) {
        Vector in = frame.get(operand());
        out.addNullsOf(in);
        long least = type.minWord();
        long greatest = type.maxWord();
        int row = 0;
        try {
            for (; row < out.size; row++) {
                long word = frame.ignores(out, row) ? 0 : function.applyAsLong(in.words[row]);
                if (word < least || word > greatest) {
                    throw new ArithmeticException();
                }
                out.words[row] = word;
            }
        } catch (ArithmeticException e) {
            throw type.overflow(name + " of " + in.get(row));
        }
        out.measure();
    }
}
