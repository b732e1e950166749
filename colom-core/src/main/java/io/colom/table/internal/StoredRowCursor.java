package io.colom.table.internal;

import io.colom.Cursor;
import io.colom.codecs.bytes.MalformedDataException;
import io.colom.glue.TableAccess;
import io.colom.records.Keys;
import io.colom.table.Row;
import io.colom.table.RowCursor;

/** A cursor over a table's keyspace, in terms of rows. */
public final class StoredRowCursor implements RowCursor {
    private final Cursor cursor;
    private final RowShape shape;
    private final TableAccess source;

    StoredRowCursor(Cursor cursor, RowShape shape, TableAccess source) {
        this.cursor = cursor;
        this.shape = shape;
        this.source = source;
    }

    @Override
    public boolean first() {
        return cursor.first();
    }

    @Override
    public boolean last() {
        return cursor.last();
    }

    @Override
    public boolean next() {
        return cursor.next();
    }

    @Override
    public boolean previous() {
        return cursor.previous();
    }

    @Override
    public boolean seek(Object... key) {
        return cursor.seek(shape.prefix(Row.of(key)));
    }

    @Override
    public boolean seekFloor(Object... key) {
        byte[] end = Keys.prefixEnd(shape.prefix(Row.of(key)));
        return Keys.isEnd(end) ? cursor.last() : seekBefore(end);
    }

    @Override
    public boolean nextPrefix(int keyColumns) {
        byte[] end = Keys.prefixEnd(prefix(keyColumns));
        // No key follows the greatest prefix, and that bound is too long to seek: step off the end instead.
        return Keys.isEnd(end) ? cursor.last() && cursor.next() : cursor.seek(end);
    }

    @Override
    public boolean previousPrefix(int keyColumns) {
        return seekBefore(prefix(keyColumns));
    }

    private byte[] prefix(int keyColumns) {
        try {
            return shape.prefix(cursor.key(), keyColumns);
        } catch (MalformedDataException e) {
            throw source.damageTo(cursor.key(), cursor.value(), e);
        }
    }

    private boolean seekBefore(byte[] bound) {
        return cursor.seekFloor(bound) && (Keys.compare(cursor.key(), bound) < 0 || cursor.previous());
    }

    @Override
    public Row key() {
        try {
            return shape.key(cursor.key());
        } catch (MalformedDataException e) {
            throw source.damageTo(cursor.key(), cursor.value(), e);
        }
    }

    @Override
    public Row row() {
        return shape.row(cursor.key(), cursor.value(), source);
    }

    @Override
    public void close() {
        cursor.close();
    }
}
