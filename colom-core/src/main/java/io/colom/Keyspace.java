package io.colom;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.store.Store;
import io.colom.engine.txn.KeyUpdate;
import io.colom.engine.txn.WriteCoordinator;
import io.colom.run.EntryKind;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An ordered map of its own within a store. Keyspaces share the store's log, batches and snapshots. Thread-safe, and
 * needs no closing. Once it has been dropped, every use throws {@link IllegalStateException}.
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
    private final WriteCoordinator updates;

    Keyspace(Store store, int id, String name, Durability durability) {
        this.store = store;
        this.id = id;
        this.name = name;
        this.durability = durability;
        reader = new KeyspaceReader(store, id, null);
        updates = store.writes();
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
    public byte @Nullable [] getPart(byte[] key, int from, int length) {
        return reader.getPart(key, from, length);
    }

    @Override
    public int get(byte[] key, byte[] buffer, int offset) {
        return reader.get(key, buffer, offset);
    }

    @Override
    public List<byte @Nullable []> getAll(List<byte[]> keys) {
        return reader.getAll(keys);
    }

    @Override
    public @Nullable Instant expiry(byte[] key) {
        return reader.expiry(key);
    }

    @Override
    public Cursor cursor(KeyRange range) {
        return reader.cursor(range);
    }

    /** Sets a key's value. */
    public void put(byte[] key, byte[] value) {
        write(EntryKind.PUT, Arguments.checkKey(key), Arguments.checkValue(value), 0);
    }

    /** Sets a key's value for so long, whatever the keyspace's own time to live. Then the key is absent. */
    public void put(byte[] key, byte[] value, Duration timeToLive) {
        write(
                EntryKind.PUT,
                Arguments.checkKey(key),
                Arguments.checkValue(value),
                Arguments.checkTimeToLive(timeToLive));
    }

    /**
     * Sets a key's value until an instant, whatever the keyspace's own time to live. Then the key is absent.
     *
     * @param expiry {@link Instant#MAX} for never; one that has passed leaves the key absent at once
     */
    public void put(byte[] key, byte[] value, Instant expiry) {
        write(EntryKind.PUT, Arguments.checkKey(key), Arguments.checkValue(value), Lifetimes.until(expiry));
    }

    /**
     * Changes when a key expires, and keeps its value. It reads the value and puts it again, atomically.
     *
     * @param expiry {@link Instant#MAX} for never; one that has passed leaves the key absent at once
     * @return false if the key is absent, and so nothing was written
     */
    public boolean setExpiry(byte[] key, Instant expiry) {
        long lifetime = Lifetimes.until(expiry);
        try (KeyUpdate update = new KeyUpdate(store.writes(), id, Arguments.checkKey(key))) {
            while (true) {
                byte[] value = read(update);
                if (value == null || tryWrite(update, value, lifetime)) {
                    return value != null;
                }
            }
        }
    }

    /**
     * Changes a key's value by the keyspace's {@link MergeOperator}, without reading it.
     *
     * @throws IllegalStateException if the keyspace has never been given an operator
     * @throws IllegalArgumentException if the key's value and operands together would pass the limit on a value
     */
    public void merge(byte[] key, byte[] operand) {
        write(EntryKind.MERGE, Arguments.checkKey(key), Arguments.checkValue(operand), 0);
    }

    /**
     * Replaces a key's value, atomically, with what a function makes of it. Null stands for an absent key, both ways.
     * The function is called again if the key is written or expires in between, and other writers of the key then wait
     * for it. If it throws, nothing changes. The key keeps its {@linkplain #expiry expiry}; one that was absent gets
     * the keyspace's time to live.
     *
     * @return the new value
     */
    public byte @Nullable [] compute(byte[] key, Function<byte @Nullable [], byte @Nullable []> function) {
        Objects.requireNonNull(function, "the function is null");
        try (KeyUpdate update = new KeyUpdate(store.writes(), id, Arguments.checkKey(key))) {
            while (true) {
                byte[] value = function.apply(read(update));
                if (tryWrite(update, value == null ? null : Arguments.checkValue(value), update.keptLifetime())) {
                    return value;
                }
            }
        }
    }

    private byte @Nullable [] read(KeyUpdate update) {
        try {
            return update.read();
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
    }

    private boolean tryWrite(KeyUpdate update, byte @Nullable [] value, long lifetime) {
        return Failures.call(
                store,
                () -> update.tryWrite(value, lifetime, durability != Durability.NONE, durability == Durability.SYNC));
    }

    /** Removes a key, if it is there. */
    public void delete(byte[] key) {
        write(EntryKind.DELETE, Arguments.checkKey(key), NO_VALUE, 0);
    }

    /** Removes all keys in a range, as one small write however many they are. */
    public void deleteRange(KeyRange range) {
        new WriteBatch().deleteRange(this, range).writeTo(store, durability);
    }

    /** Starts a bulk load. Close it. */
    public BulkLoad load() {
        return new BulkLoad(store, Failures.call(store, () -> store.loads().start(id)));
    }

    /** How long a write lives that has no time to live of its own, or null for ever. */
    public @Nullable Duration timeToLive() {
        store.checkOpen();
        return store.reads().config(id).definition().life();
    }

    /**
     * Sets that, durably, for the puts and operands that follow. Each of them expires by itself.
     *
     * @param timeToLive positive, or null for ever
     */
    public void setTimeToLive(@Nullable Duration timeToLive) {
        long millis = timeToLive == null ? 0 : Arguments.checkTimeToLive(timeToLive);
        Failures.run(store, () -> store.keyspaces().setTimeToLive(id, millis));
    }

    /** Does what {@link Colom#compact} does, for the files that a range overlaps. */
    public void compact(KeyRange range) {
        Arguments.checkRange(range);
        store.checkOpen();
        store.reads().config(id).vouchFor(store.settings().clock().millis());
        Failures.run(store, () -> store.compact(id, range.start(), range.end()));
    }

    /** About how much a range holds. It reads a few thousand keys of each run at most. */
    public Estimate estimate(KeyRange range) {
        Arguments.checkRange(range);
        return new Estimate(Failures.call(store, () -> store.reads().estimate(id, range.start(), range.end())));
    }

    private void write(EntryKind kind, byte[] key, byte[] value, long lifetime) {
        try {
            updates.write(kind, id, key, value, lifetime, durability != Durability.NONE, durability == Durability.SYNC);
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
