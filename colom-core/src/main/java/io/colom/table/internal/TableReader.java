package io.colom.table.internal;

import io.colom.Cursor;
import io.colom.View;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.TableView;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows from a view of a table's keyspace. It decodes them under a shape that it takes after the read, which so
 * knows every version that the read can have met. Keys are the same under all shapes.
 */
public final class TableReader implements TableView {
    private final View view;
    private final Supplier<RowShape> shape;

    public TableReader(View view, Supplier<RowShape> shape) {
        this.view = view;
        this.shape = shape;
    }

    @Override
    public Schema schema() {
        return shape.get().schema;
    }

    @Override
    public @Nullable Row get(Object... key) {
        byte[] encoded = shape.get().wholeKey(key);
        byte[] value = view.get(encoded);
        return value == null ? null : shape.get().row(encoded, value);
    }

    @Override
    public RowCursor cursor(RowRange range) {
        Cursor cursor = view.cursor(shape.get().range(range));
        return new StoredRowCursor(cursor, shape.get());
    }
}
