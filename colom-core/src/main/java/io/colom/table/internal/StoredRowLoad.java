package io.colom.table.internal;

import io.colom.BulkLoad;
import io.colom.codecs.bytes.ByteSink;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Table;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A bulk load into a table's keyspace, in terms of rows. */
public final class StoredRowLoad implements RowLoad {
    private final BulkLoad load;
    private final RowShape shape;
    private final ByteSink scratch;
    private final int declared;
    private BiConsumer<byte[], byte[]> target;

    /** Makes a load whose user knows the shape's first {@code declared} columns. */
    public StoredRowLoad(BulkLoad load, RowShape shape, int declared) {
        this.declared = declared;
        this.load = load;
        target = load::put;
        this.shape = shape;
        scratch = shape.newScratch();
    }

    @Override
    public void put(Row row) {
        shape.encode(declared < shape.ids.length ? widened(row) : row, scratch, target);
    }

    /** Has the coarse values that a caller copies from stored rows into its own keep their error bounds. */
    public void keepIntervalsOf(Table table) {
        StoredTable stored = StoredTable.of(table);
        target = (key, row) -> load.put(key, stored.keepIntervals(key, row));
    }

    /** Gives a row of the declared columns null in the others, which the commit fills from the stored row. */
    private Row widened(Row row) {
        if (Objects.requireNonNull(row, "the row is null").size() != declared) {
            return row;
        }
        @Nullable Object[] values = new @Nullable Object[shape.ids.length];
        for (int position = 0; position < declared; position++) {
            values[position] = row.get(position);
        }
        return Row.of(values);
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
