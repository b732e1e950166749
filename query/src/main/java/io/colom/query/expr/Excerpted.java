package io.colom.query.expr;

import io.colom.codecs.column.Excerpt;
import io.colom.codecs.column.StringColumn;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The operand of a function that depends only on an excerpt of its string. Where the column has a pattern, rows that
 * agree in the excerpt's fields share one string. The function then runs once for them all, and they are grouped by
 * its number.
 */
public final class Excerpted extends Term {
    private final Excerpt excerpt;

    public Excerpted(Term text, Excerpt excerpt) {
        super(text.type, List.of(text), excerpt);
        this.excerpt = excerpt;
    }

    @Override
    public Term map(UnaryOperator<Term> change) {
        return new Excerpted(change.apply(operand()), excerpt);
    }

    @Override
    void compute(Frame frame, Vector out) {
        if (frame.stored(operand()) instanceof StringColumn column && column.hasFields()) {
            ColumnRef.readAlike(column, excerpt, frame, out);
        } else {
            out.gather(frame.get(operand()), Vector.EVERY_ROW);
        }
    }
}
