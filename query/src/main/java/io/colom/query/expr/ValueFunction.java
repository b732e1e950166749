package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * A scalar function on Java objects, for what is not done on words. A null operand gives null. Rows that share a string
 * share its result.
 */
public final class ValueFunction extends Term {
    private final Function<Object[], Object> function;

    /** Wraps a function. Calls with the same {@code name}, type and operands are taken to be equal. */
    public ValueFunction(String name, List<Term> operands, DataType type, Function<Object[], Object> function) {
        super(type, operands, name);
        this.function = function;
    }

    @Override
    void compute(Frame frame, Vector out) {
        Vector[] in = new Vector[operands.size()];
        for (int i = 0; i < in.length; i++) {
            in[i] = frame.get(operands.get(i));
            out.addNullsOf(in[i]);
        }
        boolean shared = in.length == 1 && in[0].type.isString() && in[0].strings.size() < out.size;
        int[] rowAfterFirst = new int[shared ? in[0].strings.size() : 0];
        Object[] arguments = new Object[in.length];
        for (int row = 0; row < out.size; row++) {
            if (frame.ignores(out, row)) {
                out.words[row] = 0;
            } else if (shared && rowAfterFirst[(int) in[0].words[row]] > 0) {
                out.repeat(row, rowAfterFirst[(int) in[0].words[row]] - 1);
            } else {
                for (int i = 0; i < in.length; i++) {
                    arguments[i] = Objects.requireNonNull(in[i].get(row));
                }
                out.set(row, function.apply(arguments));
                if (shared) {
                    rowAfterFirst[(int) in[0].words[row]] = row + 1;
                }
            }
        }
        out.measure();
    }
}
