package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A function from a word to a word. Null gives null. */
public final class WordFunction extends Term {
    final String name;
    private final boolean ascends;
    private final LongUnaryOperator function;

    /**
     * Wraps a function, which may throw an {@link ArithmeticException} for overflow. Calls with the same {@code name},
     * type and operand are taken to be equal.
     *
     * @param ascends whether a greater word never gives a lesser one
     */
    public WordFunction(String name, Term operand, DataType type, boolean ascends, LongUnaryOperator function) {
        super(type, List.of(operand), name);
        this.name = name;
        this.ascends = ascends;
        this.function = function;
    }

    @Override
    public @Nullable LongUnaryOperator asAscendingFunction() {
        return ascends ? function : null;
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new WordFunction(name, change.apply(operand()), type, ascends, function);
    }

    @Override
    void compute(Frame frame, Vector out) {
        Vector in = frame.get(operand());
        out.addNullsOf(in);
        long span = in.max - in.min;
        boolean everyRowCounts = frame.needed == null;
        if (everyRowCounts && span >= 0 && span < out.size / 2 && computeEachValue(in, (int) span + 1, frame, out)) {
            return;
        }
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

    /** Applies the function once to each word of a narrow span. Gives false if one fails, which no row need hold. */
    private boolean computeEachValue(Vector in, int values, Frame frame, Vector out) {
        Vector results = frame.take(type, values);
        try {
            for (int i = 0; i < values; i++) {
                results.words[i] = function.applyAsLong(in.min + i);
            }
        } catch (ArithmeticException | IllegalArgumentException e) {
            return false;
        }
        results.measure();
        for (int row = 0; row < out.size; row++) {
            out.words[row] = results.words[(int) (in.words[row] - in.min)];
        }
        out.bound(results.min, results.max);
        return results.min >= type.minWord() && results.max <= type.maxWord();
    }
}
