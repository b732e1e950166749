package io.colom.table.internal;

import io.colom.BulkLoad;
import io.colom.codecs.bytes.ByteSink;
import io.colom.table.Row;
import io.colom.table.RowLoad;

/** A bulk load into a table's keyspace, in terms of rows. */
public final class StoredRowLoad implements RowLoad {
    private final BulkLoad load;
    private final RowShape shape;
    private final ByteSink scratch;

    public StoredRowLoad(BulkLoad load, RowShape shape) {
        this.load = load;
        this.shape = shape;
        scratch = shape.newScratch();
    }

    @Override
    public void put(Row row) {
        shape.encode(row, scratch, load::put);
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
