package io.colom;

import io.colom.engine.Batch;
import io.colom.engine.Store;
import io.colom.run.Entry;
import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.Table;
import io.colom.table.internal.StoredTable;
import org.jspecify.annotations.Nullable;

/**
 * Writes to be {@linkplain Colom#write applied} together, in order. For one thread at a time.
 *
 * <p>It copies keys and values as they are added, and holds at most 1 GiB, counting a few bytes for each write. A write
 * that is refused leaves it as it was. The methods that name no keyspace use the default one.
 */
public final class WriteBatch {
    private final Batch batch = new Batch();
    private @Nullable Store owner;

    /** An empty batch. */
    public WriteBatch() {}

    /** Adds a put, and returns this batch. */
    public WriteBatch put(byte[] key, byte[] value) {
        batch.add(Entry.PUT, Store.DEFAULT_KEYSPACE, Arguments.checkKey(key), Arguments.checkValue(value));
        return this;
    }

    /** Adds a put to a keyspace, and returns this batch. */
    public WriteBatch put(Keyspace keyspace, byte[] key, byte[] value) {
        batch.add(Entry.PUT, idOf(keyspace), Arguments.checkKey(key), Arguments.checkValue(value));
        return ownedBy(keyspace);
    }

    /** Adds a deletion, and returns this batch. */
    public WriteBatch delete(byte[] key) {
        batch.add(Entry.DELETE, Store.DEFAULT_KEYSPACE, Arguments.checkKey(key), Keyspace.NO_VALUE);
        return this;
    }

    /** Adds a deletion from a keyspace, and returns this batch. */
    public WriteBatch delete(Keyspace keyspace, byte[] key) {
        batch.add(Entry.DELETE, idOf(keyspace), Arguments.checkKey(key), Keyspace.NO_VALUE);
        return ownedBy(keyspace);
    }

    /** Adds a range deletion, and returns this batch. */
    public WriteBatch deleteRange(KeyRange range) {
        batch.deleteRange(Store.DEFAULT_KEYSPACE, Arguments.checkRange(range).start(), range.end());
        return this;
    }

    /** Adds a range deletion from a keyspace, and returns this batch. */
    public WriteBatch deleteRange(Keyspace keyspace, KeyRange range) {
        batch.deleteRange(idOf(keyspace), Arguments.checkRange(range).start(), range.end());
        return ownedBy(keyspace);
    }

    /** Adds a put of a row, in the schema that its table has now, and returns this batch. */
    public WriteBatch put(Table table, Row row) {
        StoredTable stored = StoredTable.of(table);
        stored.shape().encode(row, (key, value) -> put(stored.keyspace(), key, value));
        return this;
    }

    /** Adds a deletion of the row with this key, and returns this batch. */
    public WriteBatch delete(Table table, Object... key) {
        StoredTable stored = StoredTable.of(table);
        return delete(stored.keyspace(), stored.shape().wholeKey(key));
    }

    /** Adds a deletion of a range of rows, and returns this batch. */
    public WriteBatch deleteRange(Table table, RowRange range) {
        StoredTable stored = StoredTable.of(table);
        return deleteRange(stored.keyspace(), stored.shape().range(range));
    }

    /** Empties the batch for reuse, with any store, and returns it. */
    public WriteBatch clear() {
        batch.clear();
        owner = null;
        return this;
    }

    /** Whether writing it would change nothing. */
    public boolean isEmpty() {
        return batch.count() == 0;
    }

    void writeTo(Store store, Durability durability) {
        store.checkOpen();
        if (owner != null) {
            Arguments.checkOwner(owner, store);
        }
        try {
            store.write(batch, durability != Durability.NONE, durability == Durability.SYNC);
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
    }

    private int idOf(Keyspace keyspace) {
        Arguments.checkKeyspace(keyspace).store().checkOpen();
        if (owner != null) {
            Arguments.checkOwner(keyspace.store(), owner);
        }
        return keyspace.id();
    }

    private WriteBatch ownedBy(Keyspace keyspace) {
        owner = keyspace.store();
        return this;
    }
}
