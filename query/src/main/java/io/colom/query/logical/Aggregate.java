package io.colom.query.logical;

import io.colom.query.expr.Term;
import io.colom.query.value.DataType;

/**
 * A primitive aggregate that is kept for each group. SQL's aggregates are made of these, and share them: {@code avg(x)}
 * needs the sum of x, the count of its nulls and the count of rows.
 */
public sealed interface Aggregate {
    /** The number of rows. */
    record Rows() implements Aggregate {}

    /** The number of nulls, which costs nothing while there are none. */
    record Nulls(Term operand) implements Aggregate {}

    /** The sum, which is zero if there are no values. */
    record Sum(Term operand) implements Aggregate {}

    /** The number of different values. Doubles must be canonical. */
    record Distinct(Term operand) implements Aggregate {}

    /** The {@code value} where {@code by} is least or greatest. For min and max they are the same. */
    record Extreme(Term value, Term by, boolean greatest) implements Aggregate {}

    default DataType type() {
        return switch (this) {
            case Rows _, Nulls _, Distinct _ -> DataType.LONG;
            case Sum(Term operand) ->
                operand.type.isDouble() ? operand.type : DataType.decimal(DataType.MAX_DIGITS, operand.type.scale());
            case Extreme extreme -> extreme.value.type;
        };
    }
}
