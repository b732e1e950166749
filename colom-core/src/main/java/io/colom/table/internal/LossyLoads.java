package io.colom.table.internal;

import io.colom.Colom;
import io.colom.records.Field;
import io.colom.records.Layout;
import io.colom.table.LossTarget;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What an import needs of loads into lossy tables, beyond the public API. */
public final class LossyLoads {
    private LossyLoads() {}

    /**
     * Starts a load that creates its table when it commits, with a disk budget unless that is zero, and with built-in
     * targets for some lossy columns.
     */
    public static RowLoad startNew(Colom db, String name, Schema schema, long budget, Map<String, LossTarget> targets) {
        Layout plain = RowShape.layoutOf(schema);
        List<Field> fields = new ArrayList<>(plain.fields());
        targets.forEach((column, target) -> {
            Field field = plain.field(schema.indexOf(column));
            fields.set(schema.indexOf(column), field.with(RowShape.aiming(field.traits(), target)));
        });
        Layout layout = new Layout(plain.version(), plain.tradeoff(), fields, budget);
        return Queries.databaseOf(db).loadNew(name, new Database.NewTable(layout, null, 0));
    }

    /**
     * Has the coarse values that a caller copies from a table's rows into a load keep their error bounds. It waits for
     * the recodings that are due, so that no value changes between the caller's read and the load's.
     */
    public static void keepErrorBounds(Colom db, Table table, RowLoad load) {
        if (StoredTable.of(table).shape().layout.isLossy()) {
            db.awaitMerges();
            ((StoredRowLoad) load).keepIntervalsOf(table);
        }
    }
}
