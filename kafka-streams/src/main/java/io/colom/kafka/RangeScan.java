package io.colom.kafka;

import io.colom.Cursor;
import org.jspecify.annotations.Nullable;

/** All the entries of a cursor, in one direction. */
record RangeScan(Cursor cursor, boolean forward) implements Scan {
    @Override
    public byte @Nullable [] nextKey() {
        return (forward ? cursor.next() : cursor.previous()) ? cursor.key() : null;
    }

    @Override
    public byte[] value() {
        return cursor.value();
    }

    @Override
    public void close() {
        cursor.close();
    }
}
