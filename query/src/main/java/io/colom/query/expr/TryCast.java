package io.colom.query.expr;

import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** A cast that gives null where it would fail. It casts a whole batch, and after a failure goes on in small steps. */
public final class TryCast extends Term {
    private final ColumnRef value;
    private final Term cast;

    /** Applies to the operand a {@code cast}, which is a term of the column {@code value}. */
    public TryCast(Term operand, ColumnRef value, Term cast) {
        super(cast.type, List.of(operand), "");
        this.value = value;
        this.cast = cast;
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new TryCast(change.apply(operand()), value, cast);
    }

    @Override
    void compute(Frame frame, Vector out) {
        Vector in = frame.get(operand());
        Frame inner = frame.inner();
        Vector part = frame.take(in.type, out.size);
        for (int from = 0, count = out.size; from < out.size; ) {
            int[] rows = Arrays.copyOfRange(Vector.EVERY_ROW, from, Math.min(out.size, from + count));
            try {
                part.reset(in.type, rows.length);
                part.gather(in, rows);
                Vector result = inner.enter(_ -> part, rows.length).get(cast);
                for (int i = 0; i < rows.length; i++) {
                    out.copy(from++, result, i);
                }
                count = Math.min(out.size, 2 * count);
            } catch (IllegalArgumentException e) {
                if (rows.length == 1) {
                    out.setNull(from++);
                }
                count = 1;
            }
        }
        out.measure();
    }
}
