package io.colom.table.internal;

import io.colom.Cursor;
import io.colom.View;
import io.colom.glue.StoreQueryHost;
import io.colom.glue.TableAccess;
import io.colom.query.source.BatchSource;
import io.colom.query.source.PinnedTable;
import io.colom.query.source.QueryHost;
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
    private final String name;
    private final View view;
    private final TableAccess source;
    private final Supplier<RowShape> shape;

    public TableReader(String name, View view, TableAccess source, Supplier<RowShape> shape) {
        this.name = name;
        this.view = view;
        this.source = source;
        this.shape = shape;
    }

    /** Gives the reader of either kind of view. */
    public static TableReader of(TableView table) {
        return table instanceof StoredTable stored ? stored.reader : (TableReader) table;
    }

    public QueryHost host() {
        return new StoreQueryHost(source.store(), source::translate);
    }

    /** Pins the table for a query. The layout is fetched after the pin, so it covers every pinned row. */
    public PinnedTable pin() {
        BatchSource rows = source.pin();
        try {
            return new PinnedTable(name, shape.get().layout, rows);
        } catch (RuntimeException | Error e) {
            rows.close();
            throw e;
        }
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
