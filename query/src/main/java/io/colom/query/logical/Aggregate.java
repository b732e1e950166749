package io.colom.query.logical;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;

/**
 * A primitive aggregate that is kept for each group. SQL's aggregates are made of these, and share them: {@code avg(x)}
 * needs the sum of x, the count of its nulls and the count of rows. All but the counts are null if they have no values.
 *
 * @param order the order in which the rows must arrive, if it matters
 */
public record Aggregate(
        Primitive primitive, List<Term> operands, boolean distinct, List<SortKey> order, ColumnRef output) {
    /** What is kept, and of which operands. */
    public enum Primitive {
        ROWS,
        /** The number of nulls, which costs nothing while there are none. */
        NULLS,
        SUM,
        /** The first operand where the second is least. */
        MIN,
        MAX,
        /** The first operand, null or not, in the first row where the second is true. */
        FIRST,
        LAST,
        /** The sum of the products of two doubles' deviations from their means. */
        COMOMENT,
        /** The strings, with the second operand, a constant, between them. */
        CONCAT,
        /** The value at a constant fraction of the way through the sorted values. */
        QUANTILE,
        /** Like QUANTILE, but between the two nearest values. */
        INTERPOLATED_QUANTILE,
        MODE;

        public DataType typeOf(List<Term> operands) {
            if (isCount()) {
                return DataType.LONG;
            }
            DataType type = operands.getFirst().type;
            return this == SUM && !type.isDouble() ? DataType.decimal(DataType.MAX_DIGITS, type.scale()) : type;
        }

        public boolean isCount() {
            return this == ROWS || this == NULLS;
        }

        /** Whether it needs to know how often each value occurs. */
        public boolean needsFrequencies() {
            return this == QUANTILE || this == INTERPOLATED_QUANTILE || this == MODE;
        }

        public boolean dependsOnOrder() {
            return this == FIRST || this == LAST || this == CONCAT;
        }
    }

    /** Makes an aggregate of all rows in any order, with a new column for its result. */
    public static Aggregate of(Primitive primitive, Terms terms, Term... operands) {
        List<Term> list = List.of(operands);
        return new Aggregate(
                primitive, list, false, List.of(), terms.newColumn(nameOf(primitive, list), primitive.typeOf(list)));
    }

    public static String nameOf(Primitive primitive, List<Term> operands) {
        String operand = !operands.isEmpty() && operands.getFirst() instanceof ColumnRef column ? column.name : "";
        return primitive
                .name()
                .toLowerCase(Locale.ROOT)
                .concat("(")
                .concat(operand)
                .concat(")");
    }

    public Term operand() {
        return operands.getFirst();
    }

    /** Gives the operands whose different values it needs, if it is distinct or needs their frequencies. */
    public List<Term> values() {
        return primitive == Primitive.ROWS ? operands : List.of(operand());
    }

    public Aggregate map(UnaryOperator<Term> change) {
        return new Aggregate(primitive, Terms.map(operands, change), distinct, SortKey.map(order, change), output);
    }

    public Aggregate into(ColumnRef column) {
        return new Aggregate(primitive, operands, distinct, order, column);
    }

    /** Gives the same aggregate for an input that is already distinct and in order. */
    public Aggregate plain() {
        return new Aggregate(primitive, operands, false, List.of(), output);
    }

    /** Whether it can follow a window's frame from row to row, without going through the frame again. */
    public boolean slides() {
        return isPlain() && primitive != Primitive.CONCAT;
    }

    /** Whether one pass over the rows, in any order, can compute it. */
    public boolean isPlain() {
        return !distinct && order.isEmpty() && !primitive.needsFrequencies();
    }
}
