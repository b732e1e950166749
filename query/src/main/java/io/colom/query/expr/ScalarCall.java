package io.colom.query.expr;

import io.colom.codecs.column.StringColumn;
import io.colom.codecs.kernel.Selection;
import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A function that is applied row by row. Where its only varying operand is a string with few different values, rows
 * that share the string share the result.
 */
public final class ScalarCall extends Term {
    final String name;
    private final boolean seesNulls;
    private final Kernel kernel;

    /** Computes one row. It may throw an {@link ArithmeticException} for overflow. */
    public interface Kernel {
        /** Sets a row of {@code out} from that row of the operands. */
        void apply(Vector[] in, int row, Vector out);

        /** Computes some rows from the only operand, as it is stored; or gives false if that would gain nothing. */
        default boolean applyToStored(StringColumn column, Selection rows, long[] out) {
            return false;
        }
    }

    /**
     * Wraps a function. Calls with the same {@code name}, type and operands are taken to be equal.
     *
     * @param seesNulls false if a null operand makes the result null without asking the kernel
     */
    public ScalarCall(String name, List<Term> operands, DataType type, boolean seesNulls, Kernel kernel) {
        super(type, operands, name);
        this.name = name;
        this.seesNulls = seesNulls;
        this.kernel = kernel;
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new ScalarCall(name, mapOperands(change), type, seesNulls, kernel);
    }

    @Override
    void compute(Frame frame, Vector out) {
        if (operands.size() == 1
                && out.words.length == Selection.MAX_ROWS
                && frame.stored(operand()) instanceof StringColumn column
                && kernel.applyToStored(column, frame.rows(), out.words)) {
            ColumnRef.readNulls(column, frame, out);
            out.measure();
            return;
        }
        Vector[] in = frame.getAll(operands);
        Vector varying = null;
        int varyingCount = 0;
        for (int i = 0; i < in.length; i++) {
            if (!seesNulls) {
                out.addNullsOf(in[i]);
            }
            if (!(operands.get(i) instanceof Constant)) {
                varying = in[i];
                varyingCount++;
            }
        }
        try {
            if (varying != null && varyingCount == 1 && !seesNulls && hasFewStrings(varying)) {
                computeEachString(in, varying, frame, out);
            } else {
                computeEachRow(in, frame, out);
            }
        } catch (ArithmeticException e) {
            throw type.overflow("the result of " + name);
        }
        out.measure();
    }

    private static boolean hasFewStrings(Vector values) {
        return values.type.isString() && values.strings.size() < values.size;
    }

    private void computeEachRow(Vector[] in, Frame frame, Vector out) {
        for (int row = 0; row < out.size; row++) {
            if (frame.ignores(out, row)) {
                out.words[row] = 0;
            } else {
                kernel.apply(in, row, out);
            }
        }
    }

    private void computeEachString(Vector[] in, Vector strings, Frame frame, Vector out) {
        Vector firstRows = frame.take(DataType.INT, strings.strings.size());
        firstRows.fill(-1);
        for (int row = 0; row < out.size; row++) {
            int code = (int) strings.words[row];
            if (frame.ignores(out, row)) {
                out.words[row] = 0;
            } else if (firstRows.words[code] >= 0) {
                out.repeat(row, (int) firstRows.words[code]);
            } else {
                kernel.apply(in, row, out);
                firstRows.words[code] = row;
            }
        }
    }
}
