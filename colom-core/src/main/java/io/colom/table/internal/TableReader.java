package io.colom.table.internal;

import io.colom.Cursor;
import io.colom.View;
import io.colom.glue.StoreQuerySource;
import io.colom.glue.TableAccess;
import io.colom.query.exec.Execution;
import io.colom.query.syntax.Select;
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
    private final TableAccess source;
    private final Supplier<RowShape> shape;

    public TableReader(View view, TableAccess source, Supplier<RowShape> shape) {
        this.view = view;
        this.source = source;
        this.shape = shape;
    }

    /** Begins a query of either kind of view. */
    public static Execution execute(TableView table, Select select) {
        TableReader reader = table instanceof StoredTable stored ? stored.reader : (TableReader) table;
        return Execution.start(new StoreQuerySource(reader.source), () -> reader.shape.get().layout, select);
    }

    @Override
    public Schema schema() {
        return shape.get().schema;
    }

    @Override
    public @Nullable Row get(Object... key) {
        byte[] encoded = shape.get().wholeKey(key);
        byte[] value = view.get(encoded);
        return value == null ? null : shape.get().row(encoded, value, source);
    }

    @Override
    public RowCursor cursor(RowRange range) {
        Cursor cursor = view.cursor(shape.get().range(range));
        return new StoredRowCursor(cursor, shape.get(), source);
    }
}
