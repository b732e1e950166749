package io.colom.query.exec.filter;

import io.colom.codecs.kernel.Selection;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Condition;
import io.colom.records.ScanBatch;
import java.util.List;

/** A {@link Condition}, ready to narrow selections. Immutable. */
public interface RowFilter {
    static RowFilter everything() {
        return AllFilter.EVERYTHING;
    }

    /** Whether a batch may have a matching row: false only if the bounds of its columns rule out every row. */
    default boolean mayMatch(ScanBatch batch) {
        return true;
    }

    /** Drops the rows that fail from a selection, which must not be empty. Focus the frame again afterwards. */
    void keep(Frame frame, Selection rows);

    static RowFilter of(Condition condition) {
        return switch (condition) {
            case Condition.OnColumn on -> on.column().type.isString() ? new StringFilter(on) : new WordFilter(on);
            case Condition.Computed computed -> ColumnPairFilter.of(computed);
            case Condition.All all -> new AllFilter(ofEach(all.parts()));
            case Condition.Any any -> new AnyFilter(ofEach(any.parts()));
        };
    }

    private static RowFilter[] ofEach(List<Condition> conditions) {
        RowFilter[] filters = new RowFilter[conditions.size()];
        for (int i = 0; i < filters.length; i++) {
            filters[i] = of(conditions.get(i));
        }
        return filters;
    }
}
