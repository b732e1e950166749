package io.colom;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.log.Batch;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.run.EntryKind;
import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.Table;
import io.colom.table.internal.RowShape;
import io.colom.table.internal.StoredTable;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes that are gathered to be applied together, in order: those of a {@link WriteBatch} or a {@link Transaction}.
 * For one thread at a time.
 *
 * <p>It copies keys and values as they are added, and holds at most 1 GiB, or a quarter of the heap if that is less,
 * counting a few bytes for each write. A write that is refused leaves it as it was. The methods that name no keyspace
 * use the default one, and all that add a write return this.
 *
 * @param <W> its own type
 */
public abstract sealed class Writes<W extends Writes<W>> permits WriteBatch, Transaction {
    final Batch batch = new Batch();

    Writes() {}

    /** Throws unless a write may be added, to this keyspace or else the default one. */
    abstract void checkTarget(@Nullable Keyspace keyspace);

    /** Notes that one has been, and gives this. */
    abstract W added(@Nullable Keyspace keyspace);

    /** How many writes it holds. An empty range counts as none. */
    public final int count() {
        return batch.count();
    }

    /** The bytes of its keys and values, with a few for each write: what the log takes, and what the limit counts. */
    public final long sizeBytes() {
        return batch.sizeBytes();
    }

    /** Adds a put. */
    public final W put(byte[] key, byte[] value) {
        return add(EntryKind.PUT, null, key, value, 0);
    }

    /** Adds a put to a keyspace. */
    public final W put(Keyspace keyspace, byte[] key, byte[] value) {
        return add(EntryKind.PUT, Arguments.checkKeyspace(keyspace), key, value, 0);
    }

    /** Adds a put that expires so long after it is applied. */
    public final W put(byte[] key, byte[] value, Duration timeToLive) {
        return add(EntryKind.PUT, null, key, value, Arguments.checkTimeToLive(timeToLive));
    }

    /** Adds a put to a keyspace that expires so long after it is applied. */
    public final W put(Keyspace keyspace, byte[] key, byte[] value, Duration timeToLive) {
        return add(EntryKind.PUT, Arguments.checkKeyspace(keyspace), key, value, Arguments.checkTimeToLive(timeToLive));
    }

    /** Adds a put that expires at an instant, or never at {@link Instant#MAX}. */
    public final W put(byte[] key, byte[] value, Instant expiry) {
        return add(EntryKind.PUT, null, key, value, Lifetimes.until(expiry));
    }

    /** Adds a put to a keyspace that expires at an instant, or never at {@link Instant#MAX}. */
    public final W put(Keyspace keyspace, byte[] key, byte[] value, Instant expiry) {
        return add(EntryKind.PUT, Arguments.checkKeyspace(keyspace), key, value, Lifetimes.until(expiry));
    }

    /** Adds an operand for the {@link MergeOperator}. Whether there is one is checked when the writes are applied. */
    public final W merge(byte[] key, byte[] operand) {
        return add(EntryKind.MERGE, null, key, operand, 0);
    }

    /** Adds an operand for a keyspace's {@link MergeOperator}. */
    public final W merge(Keyspace keyspace, byte[] key, byte[] operand) {
        return add(EntryKind.MERGE, Arguments.checkKeyspace(keyspace), key, operand, 0);
    }

    /** Adds a deletion. */
    public final W delete(byte[] key) {
        return add(EntryKind.DELETE, null, key, Keyspace.NO_VALUE, 0);
    }

    /** Adds a deletion from a keyspace. */
    public final W delete(Keyspace keyspace, byte[] key) {
        return add(EntryKind.DELETE, Arguments.checkKeyspace(keyspace), key, Keyspace.NO_VALUE, 0);
    }

    /** Adds a range deletion. */
    public final W deleteRange(KeyRange range) {
        return addRange(null, range);
    }

    /** Adds a range deletion from a keyspace. */
    public final W deleteRange(Keyspace keyspace, KeyRange range) {
        return addRange(Arguments.checkKeyspace(keyspace), range);
    }

    /** Adds a {@linkplain Table#put put} of a row. */
    public final W put(Table table, Row row) {
        StoredTable stored = StoredTable.of(table);
        stored.encode(
                row,
                (key, value) -> put(stored.keyspace(), key, value),
                (key, update) -> merge(stored.keyspace(), key, update));
        return added(stored.keyspace());
    }

    /** Adds an {@linkplain Table#update update} of some columns of a row. */
    public final W update(Table table, Map<String, ? extends @Nullable Object> values, Object... key) {
        StoredTable stored = StoredTable.of(table);
        RowShape shape = stored.shape();
        return merge(stored.keyspace(), shape.wholeKey(key), shape.update(values));
    }

    /** Adds a deletion of the row with this key. */
    public final W delete(Table table, Object... key) {
        StoredTable stored = StoredTable.of(table);
        return delete(stored.keyspace(), stored.shape().wholeKey(key));
    }

    /** Adds a deletion of a range of rows. */
    public final W deleteRange(Table table, RowRange range) {
        StoredTable stored = StoredTable.of(table);
        return deleteRange(stored.keyspace(), stored.shape().range(range));
    }

    private W add(EntryKind kind, @Nullable Keyspace keyspace, byte[] key, byte[] value, long lifetime) {
        batch.add(kind, idOf(keyspace), Arguments.checkKey(key), Arguments.checkValue(value), lifetime);
        return added(keyspace);
    }

    private W addRange(@Nullable Keyspace keyspace, KeyRange range) {
        batch.deleteRange(idOf(keyspace), Arguments.checkRange(range).start(), range.end());
        return added(keyspace);
    }

    private int idOf(@Nullable Keyspace keyspace) {
        checkTarget(keyspace);
        return keyspace == null ? KeyspaceDefinition.DEFAULT_ID : keyspace.id();
    }
}
