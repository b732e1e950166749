package io.colom.table.internal;

import io.colom.BulkLoad;
import io.colom.codecs.bytes.ByteSink;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import org.jspecify.annotations.Nullable;

/** A bulk load into a table's keyspace, in terms of rows. */
public final class StoredRowLoad implements RowLoad {
    private final BulkLoad load;
    private final RowShape shape;
    private final ByteSink scratch;
    private final @Nullable StoredTable older;

    /** Takes a handle with the rows' schema if that is {@code older} than the table's. */
    public StoredRowLoad(BulkLoad load, RowShape shape, @Nullable StoredTable older) {
        this.older = older;
        this.load = load;
        this.shape = shape;
        scratch = shape.newScratch();
    }

    @Override
    public void put(Row row) {
        shape.encode(older == null ? row : older.completed(row, shape), scratch, load::put);
    }

    @Override
    public long commit() {
        return load.commit();
    }

    @Override
    public void close() {
        load.close();
    }
}
