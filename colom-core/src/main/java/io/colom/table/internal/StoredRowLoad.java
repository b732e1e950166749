package io.colom.table.internal;

import io.colom.BulkLoad;
import io.colom.table.Row;
import io.colom.table.RowLoad;

/** A bulk load into a table's keyspace, in terms of rows. */
public final class StoredRowLoad implements RowLoad {
    private final BulkLoad load;
    private final RowShape shape;

    public StoredRowLoad(BulkLoad load, RowShape shape) {
        this.load = load;
        this.shape = shape;
    }

    @Override
    public void put(Row row) {
        load.put(shape.keyOf(row), shape.valueOf(row));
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
