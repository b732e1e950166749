package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.List;

/**
 * A typed expression. Immutable, and shared by a query's threads. A query has one instance of equal terms, so a
 * {@link Frame} computes each once for a batch.
 */
public abstract class Term {
    public final DataType type;
    final List<Term> operands;

    /** What distinguishes this term from others of the same class, type and operands. */
    private final Object detail;

    int id;

    Term(DataType type, List<Term> operands, Object detail) {
        this.type = type;
        this.operands = operands;
        this.detail = detail;
    }

    /** Computes this term for the frame's rows, into a vector that was just reset, and sets the vector's bounds. */
    abstract void compute(Frame frame, Vector out);

    public final List<Term> operands() {
        return operands;
    }

    public final Term operand() {
        return operands.getFirst();
    }

    /** Whether this term can be null: false only if it is known never to be. */
    public boolean mayBeNull() {
        return true;
    }

    final Object identity() {
        return List.of(getClass(), type, operands, detail);
    }
}
