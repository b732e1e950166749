package io.colom.query.logical;

import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Term;
import io.colom.query.syntax.WindowShape;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A primitive window function. SQL's window functions are made of these. */
public record WindowCall(
        Primitive primitive,
        List<Term> operands,
        Extent frame,
        @Nullable Aggregate aggregate,
        ColumnRef output) {
    /** What is computed for each row. */
    public enum Primitive {
        ROW_NUMBER,
        RANK,
        DENSE_RANK,
        /** The row number of the row's last peer. */
        LAST_PEER,
        PARTITION_ROWS,
        /** The row's place among the rows of all partitions, from zero. The next two are such places too. */
        POSITION,
        FRAME_START,
        FRAME_END,
        /** The first operand, as many rows later as the second says; or the third, if there is no such row. */
        LEAD,
        /** The first operand, in the row of the frame that the second numbers from one. */
        NTH,
        AGGREGATE
    }

    /**
     * The frame of a row.
     *
     * @param from what an edge of PRECEDING or FOLLOWING goes by: for RANGE, the value of {@code key} at the edge;
     *     otherwise a constant number of rows or of groups
     * @param key for RANGE with such an edge, what the rows are ordered by, in the type of those values
     */
    public record Extent(
            WindowShape.Unit unit,
            WindowShape.Edge start,
            WindowShape.Edge end,
            @Nullable Term from,
            @Nullable Term to,
            @Nullable Term key) {
        public static final Extent PARTITION =
                rows(WindowShape.Edge.UNBOUNDED_PRECEDING, WindowShape.Edge.UNBOUNDED_FOLLOWING);
        public static final Extent SO_FAR = rows(WindowShape.Edge.UNBOUNDED_PRECEDING, WindowShape.Edge.CURRENT_ROW);

        private static Extent rows(WindowShape.Edge start, WindowShape.Edge end) {
            return new Extent(WindowShape.Unit.ROWS, start, end, null, null, null);
        }

        Extent map(UnaryOperator<Term> change) {
            return new Extent(
                    unit,
                    start,
                    end,
                    from == null ? null : change.apply(from),
                    to == null ? null : change.apply(to),
                    key == null ? null : change.apply(key));
        }
    }

    /** Makes a call of a primitive that takes no operands and gives a LONG. */
    public static WindowCall of(Primitive primitive, Extent frame, Terms terms) {
        return new WindowCall(
                primitive,
                List.of(),
                frame,
                null,
                terms.newColumn(primitive.name().toLowerCase(Locale.ROOT), DataType.LONG));
    }

    public static WindowCall of(Aggregate aggregate, Extent frame) {
        return new WindowCall(Primitive.AGGREGATE, List.of(), frame, aggregate, aggregate.output());
    }

    public WindowCall map(UnaryOperator<Term> change) {
        return new WindowCall(
                primitive,
                Terms.map(operands, change),
                frame.map(change),
                aggregate == null ? null : aggregate.map(change),
                output);
    }
}
