package io.colom;

import io.colom.engine.base.Sleep;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.store.Store;
import io.colom.engine.txn.OptimisticTransaction;
import io.colom.records.Layout;
import io.colom.table.Table;
import io.colom.table.TableView;
import io.colom.table.internal.StoredTable;
import io.colom.table.internal.TableReader;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes, across keyspaces and tables, that take effect at one moment or not at all. For one thread at a
 * time.
 *
 * <pre>{@code
 * try (Transaction tx = db.begin()) {
 *     tx.put(to, tx.get(from)).delete(from).commit();
 * }
 * }</pre>
 *
 * <p>Transactions are serializable, with each other and with plain writes, and take no locks. One reads the store as it
 * was when it began, with its own writes on top. It commits only if nothing that it read has been written since: no
 * key, present or absent, and nothing in the stretch that a cursor went over. Writes alone never conflict. It reads
 * the clock once too, so an entry that expires meanwhile stays in its reads, and causes no conflict.
 *
 * @see Colom#begin
 */
public final class Transaction extends Writes<Transaction> implements View, AutoCloseable {
    private static final int MAX_ATTEMPTS = 100;
    private static final long FIRST_BACKOFF_NANOS = 10_000;
    private static final int MAX_DOUBLINGS = 10;

    private final Store store;
    private final Durability durability;
    private final Snapshot snapshot;
    private final OptimisticTransaction attempt;
    private final View reader;
    private boolean conflicted;

    Transaction(Store store, Durability durability) {
        this.store = store;
        this.durability = durability;
        snapshot = new Snapshot(store, true);
        attempt = new OptimisticTransaction(
                store.writes(), snapshot.sequence(), snapshot.configs(), snapshot.millis(), batch);
        reader = new TransactionReader(this, KeyspaceDefinition.DEFAULT_ID);
    }

    /** Does what {@link Colom#transact} says. A function that has ended the transaction itself is taken at its word. */
    static <T extends @Nullable Object> T retrying(Colom db, Function<Transaction, T> work) {
        for (int attempts = 1; ; attempts++) {
            try (Transaction transaction = db.begin()) {
                try {
                    T result = work.apply(transaction);
                    if (!transaction.snapshot.isClosed()) {
                        transaction.commit();
                    }
                    return result;
                } catch (ConflictException e) {
                    if (!transaction.conflicted || attempts == MAX_ATTEMPTS) {
                        throw e;
                    }
                }
            }
            // Random and growing waits keep the rivals for one key from meeting again and again.
            long longest = FIRST_BACKOFF_NANOS << Math.min(attempts - 1, MAX_DOUBLINGS);
            Sleep.uninterruptibly(ThreadLocalRandom.current().nextLong(longest));
        }
    }

    /**
     * Another keyspace, as this transaction sees it.
     *
     * @throws IllegalArgumentException if it belongs to another store
     */
    public View of(Keyspace keyspace) {
        checkTarget(Arguments.checkKeyspace(keyspace));
        return new TransactionReader(this, keyspace.id());
    }

    /**
     * A table, as this transaction sees it. A query sees the writes so far, and counts as a read of the key ranges,
     * or the range of an index, that its conditions allow.
     *
     * @throws IllegalArgumentException if it belongs to another store
     */
    public TableView of(Table table) {
        StoredTable stored = StoredTable.of(table);
        int id = stored.keyspace().id();
        View view = of(stored.keyspace());
        return new TableReader(
                table.name(), view, new TableSource(store, id, snapshot, this), () -> stored.shapeOf(layoutOf(id)));
    }

    private Layout layoutOf(int table) {
        store.checkOpen();
        try {
            return attempt.layoutOf(table);
        } catch (StoreFailure.Conflict e) {
            conflicted = true;
            throw Failures.translate(store, e);
        }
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

    /** Commits with the store's default durability. */
    public void commit() {
        commit(durability);
    }

    /**
     * Applies the writes, as one batch. This ends the transaction, also if it throws.
     *
     * @throws ConflictException if something that it read has been written since it began; nothing has been applied
     */
    public void commit(Durability durability) {
        Objects.requireNonNull(durability, "the durability is null");
        OptimisticTransaction open = attempt();
        try (snapshot;
                open) {
            open.commit(durability != Durability.NONE, durability == Durability.SYNC);
        } catch (IOException | RuntimeException | InternalError e) {
            conflicted = e instanceof StoreFailure.Conflict;
            throw Failures.translate(store, e);
        }
    }

    /** Ends the transaction. Unless it was committed, none of its writes is applied. Closing again does nothing. */
    @Override
    public void close() {
        attempt.close();
        snapshot.close();
    }

    Store store() {
        return store;
    }

    OptimisticTransaction attempt() {
        checkOpen();
        return attempt;
    }

    void checkOpen() {
        store.checkOpen();
        if (snapshot.isClosed()) {
            throw new IllegalStateException("the transaction has ended: it was committed or closed");
        }
    }

    @Override
    void checkTarget(@Nullable Keyspace keyspace) {
        checkOpen();
        Arguments.checkOwner(keyspace == null ? store : keyspace.store(), store);
    }

    @Override
    Transaction added(@Nullable Keyspace keyspace) {
        return this;
    }
}
