package io.colom.query.expr;

import io.colom.query.value.DataType;
import io.colom.query.value.Vector;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A typed expression. Immutable, and shared by a query's threads. A query has one instance of equal terms, so a
 * {@link Frame} computes each once for a batch.
 */
public abstract class Term {
    /** Bounds the recursion of whoever walks a term. Subqueries can nest terms more deeply than their text shows. */
    private static final int MAX_DEPTH = 1200;

    private static final BitSet NO_COLUMNS = new BitSet();

    public final DataType type;
    final List<Term> operands;

    /** What distinguishes this term from others of the same class, type and operands. */
    private final Object detail;

    private final int depth;
    BitSet columns = NO_COLUMNS;
    int id;

    Term(DataType type, List<Term> operands, Object detail) {
        this.type = type;
        this.operands = operands;
        this.detail = detail;
        int deepest = 0;
        for (Term operand : operands) {
            deepest = Math.max(deepest, operand.depth);
            if (columns.isEmpty()) {
                columns = operand.columns;
            } else if (!operand.usesOnly(columns)) {
                columns = (BitSet) columns.clone();
                columns.or(operand.columns);
            }
        }
        depth = deepest + 1;
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("the query's expressions are nested too deeply");
        }
    }

    /** Computes this term for the frame's rows, into a vector that was just reset, and sets the vector's bounds. */
    abstract void compute(Frame frame, Vector out);

    /** Makes the same term of other operands, which keep their types. The result is not interned yet. */
    public abstract Term map(UnaryOperator<Term> change);

    /**
     * Gives this term as a function of its only operand's words, if a greater word never gives a lesser one. The
     * function may throw an {@link ArithmeticException} at the ends of its range.
     */
    public @Nullable LongUnaryOperator asAscendingFunction() {
        return null;
    }

    public final List<Term> operands() {
        return operands;
    }

    public final Term operand() {
        return operands.getFirst();
    }

    /** The ids of the columns that this term reads. Never change the set. */
    public final BitSet columns() {
        return columns;
    }

    public final boolean usesAny(BitSet others) {
        return columns.intersects(others);
    }

    public final boolean usesOnly(BitSet available) {
        for (int column = columns.nextSetBit(0); column >= 0; column = columns.nextSetBit(column + 1)) {
            if (!available.get(column)) {
                return false;
            }
        }
        return true;
    }

    final List<Term> mapOperands(UnaryOperator<Term> change) {
        List<Term> changed = new ArrayList<>(operands);
        changed.replaceAll(change);
        return changed;
    }

    final Object identity() {
        return List.of(getClass(), type, operands, detail);
    }

    /** Spells the term much as SQL would, and cuts a long one short. */
    @Override
    public final String toString() {
        return TermPrinter.print(this);
    }
}
