package io.colom;

import io.colom.engine.Store;
import io.colom.run.Entry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An ordered map of its own within a store. Keyspaces share the store's log, batches and snapshots. Thread-safe, and
 * needs no closing.
 *
 * @see Colom#keyspace
 */
public final class Keyspace implements View {
    static final byte[] NO_VALUE = {};

    private final Store store;
    private final int id;
    private final String name;
    private final Durability durability;
    private final KeyspaceReader reader;

    Keyspace(Store store, int id, String name, Durability durability) {
        this.store = store;
        this.id = id;
        this.name = name;
        this.durability = durability;
        reader = new KeyspaceReader(store, id, null);
    }

    /** The name that it was created with. */
    public String name() {
        return name;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return reader.get(key);
    }

    @Override
    public List<byte @Nullable []> getAll(List<byte[]> keys) {
        return reader.getAll(keys);
    }

    @Override
    public Cursor cursor(KeyRange range) {
        return reader.cursor(range);
    }

    /** Sets a key's value. */
    public void put(byte[] key, byte[] value) {
        write(Entry.PUT, Arguments.checkKey(key), Arguments.checkValue(value));
    }

    /** Removes a key, if it is there. */
    public void delete(byte[] key) {
        write(Entry.DELETE, Arguments.checkKey(key), NO_VALUE);
    }

    /** Removes all keys in a range, as one small write however many they are. */
    public void deleteRange(KeyRange range) {
        new WriteBatch().deleteRange(this, range).writeTo(store, durability);
    }

    /** Starts a bulk load. Close it. */
    public BulkLoad load() {
        return new BulkLoad(store, Failures.call(store, () -> store.load(name, null)));
    }

    private void write(int kind, byte[] key, byte[] value) {
        try {
            store.write(kind, id, key, value, durability != Durability.NONE, durability == Durability.SYNC);
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
    }

    Store store() {
        return store;
    }

    int id() {
        return id;
    }

    /** Two are equal if they are the same keyspace of the same open store. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Keyspace keyspace && keyspace.store == store && keyspace.id == id;
    }

    @Override
    public int hashCode() {
        return 31 * store.hashCode() + id;
    }

    @Override
    public String toString() {
        return name;
    }
}
