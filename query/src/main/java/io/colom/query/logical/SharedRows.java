package io.colom.query.logical;

import io.colom.query.expr.ColumnRef;
import io.colom.query.typing.Terms;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are computed once and read by several scans, such as a table that WITH defines. They use no column of a
 * query around them. Each step of planning replaces their definition.
 */
public final class SharedRows {
    public final String name;
    public Projection definition;

    /** Of a recursive table, what makes more rows of those that {@link #latest} holds, until it makes none. */
    public @Nullable Projection step;

    /** Of a recursive table, the stand-in for the rows that the last step has made. */
    public @Nullable SharedRows latest;

    /** The positions of the values that some scan uses. The others are never computed. */
    public final BitSet used = new BitSet();

    public SharedRows(String name, Projection definition) {
        this.name = name;
        this.definition = definition;
    }

    /** Shares all the columns of a plan. Scans give them under their old ids, so each must be hidden from the next. */
    public static Plan scanOf(Plan plan, Terms terms) {
        List<ColumnRef> columns = terms.pool.columns(plan.columns());
        return new Plan.SharedScan(new SharedRows("rows", new Projection(plan, List.copyOf(columns))), columns);
    }
}
