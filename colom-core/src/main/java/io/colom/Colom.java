package io.colom;

import io.colom.engine.admin.Checkpoint;
import io.colom.engine.admin.Repair;
import io.colom.engine.base.Durations;
import io.colom.engine.base.Names;
import io.colom.engine.base.StoreSettings;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.store.Store;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.internal.Database;
import io.colom.table.internal.Queries;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An ordered map from byte strings to byte strings, kept in a folder. Thread-safe.
 *
 * <pre>{@code
 * try (Colom db = Colom.open(Path.of("data"))) {
 *     db.put(key, value);
 *     byte[] found = db.get(key);
 * }
 * }</pre>
 *
 * <p>Keys sort as unsigned bytes, and may have up to 64 KiB; values up to 256 MiB, or an eighth of the heap if that is
 * less. Either may be empty. Arrays passed in are copied, and arrays returned are the caller's. The methods that name
 * no {@link Keyspace} use the default one.
 *
 * <p>If the disk fails a write, the store refuses further writes until it is {@linkplain #resume resumed} or reopened,
 * and goes on serving reads. The write that met the failure may or may not be there afterwards.
 */
public final class Colom implements View, AutoCloseable {
    static {
        Queries.findDatabasesBy(db -> db.database);
    }

    private final Store store;
    private final Durability durability;
    private final Keyspace defaultKeyspace;
    private final Tables tables;
    private final Database database;
    private final Runnable unregisterBean;

    private Colom(Store store, Options options) {
        this.store = store;
        durability = options.durability();
        tables = new Tables(store, durability);
        database = new Database(tables);
        defaultKeyspace =
                new Keyspace(store, KeyspaceDefinition.DEFAULT_ID, KeyspaceDefinition.DEFAULT_NAME, durability);
        String jmxName = options.jmxName();
        unregisterBean = jmxName == null ? () -> {} : StatsBean.register(jmxName, () -> new Stats(store.report()));
    }

    Store store() {
        return store;
    }

    /** Opens a store with the default options. */
    public static Colom open(Path folder) {
        return open(folder, Options.builder().build());
    }

    /**
     * Opens the store in a folder, recovering it if it was not closed, or creates one if the folder is absent or empty.
     *
     * @throws IllegalArgumentException if the options give a keyspace another merge operator than it has
     * @throws StoreLockedException if a writer has it open, in this process or another, and the options are not
     *     read-only
     * @throws CorruptionException if a file is missing or damaged
     * @throws UnsupportedFormatException if a newer release wrote it
     * @throws ColomException if the folder holds something else, or the disk fails
     */
    public static Colom open(Path folder, Options options) {
        Objects.requireNonNull(folder, "the folder is null");
        Objects.requireNonNull(options, "the options are null");
        try {
            StoreSettings settings = options.toSettings();
            Store store = Store.open(folder, settings);
            try {
                return new Colom(store, options);
            } catch (RuntimeException | Error e) {
                store.close();
                throw e;
            }
        } catch (IOException | RuntimeException | InternalError e) {
            throw Failures.translate(folder, e);
        }
    }

    /** Repairs with the default options. */
    public static RepairReport repair(Path source, Path target) {
        return repair(source, target, Options.builder().build());
    }

    /**
     * Salvages all that is sound in a damaged store into a new one, and changes nothing in the old. Where newer data is
     * lost, older values and deleted keys can come back, so read the report before using the new store.
     *
     * @param target must be absent or empty
     * @param options for writing the new store
     * @throws StoreLockedException if the source is open
     * @throws UnsupportedFormatException if a newer release wrote it
     * @throws ColomException if it is no store or cannot be locked, or a disk fails; the target then holds no store
     */
    public static RepairReport repair(Path source, Path target, Options options) {
        Objects.requireNonNull(source, "the source is null");
        Objects.requireNonNull(target, "the target is null");
        Objects.requireNonNull(options, "the options are null");
        try {
            return new RepairReport(Repair.run(source, target, options.toSettings()));
        } catch (IOException | RuntimeException | InternalError e) {
            throw Failures.translate(target, e);
        }
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return defaultKeyspace.get(key);
    }

    @Override
    public byte @Nullable [] getPart(byte[] key, int from, int length) {
        return defaultKeyspace.getPart(key, from, length);
    }

    @Override
    public int get(byte[] key, byte[] buffer, int offset) {
        return defaultKeyspace.get(key, buffer, offset);
    }

    @Override
    public List<byte @Nullable []> getAll(List<byte[]> keys) {
        return defaultKeyspace.getAll(keys);
    }

    @Override
    public @Nullable Instant expiry(byte[] key) {
        return defaultKeyspace.expiry(key);
    }

    @Override
    public Cursor cursor(KeyRange range) {
        return defaultKeyspace.cursor(range);
    }

    /** Sets a key's value. */
    public void put(byte[] key, byte[] value) {
        defaultKeyspace.put(key, value);
    }

    /** Sets a key's value for so long. Then the key is absent. */
    public void put(byte[] key, byte[] value, Duration timeToLive) {
        defaultKeyspace.put(key, value, timeToLive);
    }

    /** Sets a key's value until an instant, as {@link Keyspace#put(byte[], byte[], Instant)} does. */
    public void put(byte[] key, byte[] value, Instant expiry) {
        defaultKeyspace.put(key, value, expiry);
    }

    /** Changes when a key expires, as {@link Keyspace#setExpiry} does. */
    public boolean setExpiry(byte[] key, Instant expiry) {
        return defaultKeyspace.setExpiry(key, expiry);
    }

    /** Changes a key's value without reading it, as {@link Keyspace#merge} does. */
    public void merge(byte[] key, byte[] operand) {
        defaultKeyspace.merge(key, operand);
    }

    /** Replaces a key's value atomically, as {@link Keyspace#compute} does. */
    public byte @Nullable [] compute(byte[] key, Function<byte @Nullable [], byte @Nullable []> function) {
        return defaultKeyspace.compute(key, function);
    }

    /** Removes a key, if it is there. */
    public void delete(byte[] key) {
        defaultKeyspace.delete(key);
    }

    /** Removes all keys in a range, as one small write however many they are. */
    public void deleteRange(KeyRange range) {
        defaultKeyspace.deleteRange(range);
    }

    /** Applies a batch with the store's default durability. */
    public void write(WriteBatch batch) {
        write(batch, durability);
    }

    /**
     * Applies a batch in order and atomically: no reader sees part of it, and no crash keeps part of it. The batch is
     * left as it is.
     *
     * @throws IllegalArgumentException if it names a keyspace of another store
     */
    public void write(WriteBatch batch, Durability durability) {
        Objects.requireNonNull(batch, "the batch is null");
        Objects.requireNonNull(durability, "the durability is null");
        batch.writeTo(store, durability);
    }

    /** Begins a transaction. Close it, since it keeps overwritten data on disk as a snapshot does. */
    public Transaction begin() {
        return new Transaction(store, durability);
    }

    /**
     * Runs a function in a transaction and commits that, and does both again after a conflict, up to 100 times in all.
     * So the function must be safe to repeat. If it throws, nothing is applied.
     *
     * @return what the function gave when the transaction committed
     * @throws ConflictException if every attempt met a conflict
     */
    public <T extends @Nullable Object> T transact(Function<Transaction, T> work) {
        return Transaction.retrying(this, Objects.requireNonNull(work, "the function is null"));
    }

    /**
     * The keyspace of this name, which is created, durably, on first use. The default keyspace is named "default".
     *
     * @param name 1 to 255 characters of valid Unicode
     * @throws IllegalArgumentException if the name is a table's
     */
    public Keyspace keyspace(String name) {
        Names.check(name, "keyspace");
        KeyspaceDefinition definition =
                Failures.call(store, () -> store.keyspaces().findOrCreate(name, null));
        return tables.keyspaceOf(name, definition);
    }

    /** The keyspace of this name, or null if there is none. It creates nothing, and refuses a table's name. */
    public @Nullable Keyspace findKeyspace(String name) {
        KeyspaceDefinition definition = store.find(Names.check(name, "keyspace"));
        return definition == null ? null : tables.keyspaceOf(name, definition);
    }

    /**
     * The same, with a merge operator as {@link Options.Builder#mergeOperator} would have given it. One of the
     * application's own must be given again after each opening.
     *
     * @throws IllegalArgumentException if the keyspace has an operator of another name
     */
    public Keyspace keyspace(String name, MergeOperator operator) {
        Names.check(name, "keyspace");
        Objects.requireNonNull(operator, "the merge operator is null");
        Failures.run(store, () -> store.keyspaces().setOperator(name, old -> Callbacks.withOperator(old, operator)));
        return keyspace(name);
    }

    /** The names of all keyspaces that are not tables, sorted. */
    public List<String> keyspaces() {
        return tables.names(KeyspaceDefinition::isPlainKeyspace);
    }

    /**
     * The table of this name, which is created, durably, if there is none. Tables and keyspaces share their names.
     * The schema may lack the columns that have been added to the table since it was created; see {@link Table#put}.
     *
     * @throws IllegalArgumentException if it has another schema, which is left as it is, or the name is a keyspace's
     */
    public Table table(String name, Schema schema) {
        return tables.openOrCreate(name, schema);
    }

    /**
     * An existing table.
     *
     * @throws IllegalArgumentException if there is none of this name
     */
    public Table table(String name) {
        return tables.open(name);
    }

    /** The names of all tables, sorted. */
    public List<String> tables() {
        return tables.names(definition -> definition.layout() != null);
    }

    /**
     * Removes a keyspace and all that it holds, durably. Its handles stop working, at snapshots too, though open
     * cursors go on; the name is free for a new one. It syncs the writes before it, and holds other writers up only
     * if the change feed is on.
     *
     * @throws IllegalArgumentException if there is none of this name, or it is the default one
     */
    public void dropKeyspace(String name) {
        KeyspaceDefinition definition = store.find(Names.check(name, "keyspace"));
        if (definition == null || !definition.isPlainKeyspace()) {
            throw new IllegalArgumentException(
                    definition == null
                            ? "there is no keyspace '" + name + "'"
                            : "'" + name + "' is " + definition.kind() + ", not a keyspace");
        }
        if (definition.id() == KeyspaceDefinition.DEFAULT_ID) {
            throw new IllegalArgumentException("the default keyspace cannot be dropped: delete its range instead");
        }
        Failures.run(store, () -> store.keyspaces().drop(definition.id()));
    }

    /**
     * Removes a table, with its indexes, in the same way.
     *
     * @throws IllegalArgumentException if there is none of this name
     */
    public void dropTable(String name) {
        tables.drop(name);
    }

    /** Starts a bulk load. Close it. */
    public BulkLoad load() {
        return defaultKeyspace.load();
    }

    /**
     * Starts a bulk load into a table, which is created, if need be, only when the load commits. Close it.
     *
     * @throws IllegalArgumentException as {@link #table(String, Schema)} does
     */
    public RowLoad load(String table, Schema schema) {
        return Failures.call(store, () -> tables.load(table, schema));
    }

    /** A view of every keyspace as it is now. Close it, since it keeps overwritten data on disk. */
    public Snapshot snapshot() {
        return new Snapshot(store);
    }

    /**
     * Turns the {@linkplain #changes change feed} on, or changes its retention, durably. Old commits also give way
     * where the feed would take more than a quarter of its size plus the disk's free space.
     *
     * @param retention how long each commit is kept at least; null turns the feed off, and ends all its positions
     */
    public void retainChanges(@Nullable Duration retention) {
        long millis = retention == null ? 0 : Durations.toMillis(retention, "retention");
        Failures.run(store, () -> store.feedEditor().retain(millis, 0));
    }

    /** The same with a limit on the feed's size in place of that share. Its newest file is kept whatever the limit. */
    public void retainChanges(Duration retention, long maxBytes) {
        long millis = Durations.toMillis(retention, "retention");
        if (maxBytes <= 0) {
            throw new IllegalArgumentException("the limit on the feed's size must be positive, not " + maxBytes);
        }
        Failures.run(store, () -> store.feedEditor().retain(millis, maxBytes));
    }

    /**
     * The position of the latest commit, or 0 in an empty store. Positions ascend, with gaps, and outlast reopening.
     * They mean something only in a replica, or while the feed is on.
     */
    public long position() {
        return store.changes().position();
    }

    /**
     * The commits after a position, in order, and then those to come. Close it.
     *
     * @throws PositionException if the position has aged out, or is from another store or an abandoned history
     * @throws IllegalStateException if the feed is not {@linkplain #retainChanges on}
     */
    public ChangeFeed changes(long position) {
        return new ChangeFeed(store, Failures.call(store, () -> store.readFeed(position)));
    }

    /**
     * Applies a commit of another store, atomically with its {@linkplain #position position}; one that this store has
     * already does nothing. This store begins as a checkpoint or a backup of the other, or empty at position 0. It
     * becomes a replica, which refuses writes of its own until it is {@linkplain #promote promoted}.
     *
     * @throws PositionException if the commit is not the next, as after a gap
     */
    public void apply(Commit commit) {
        Objects.requireNonNull(commit, "the commit is null").applyTo(store, durability == Durability.SYNC);
    }

    /** Lets a replica take writes of its own, durably. Its history goes on from its position. Others ignore it. */
    public void promote() {
        Failures.run(store, store.replicator()::promote);
    }

    /**
     * Brings a {@linkplain Options.Builder#readOnly read-only} store up to date with all that its writer has logged,
     * reading only what is new. Handles stay valid, and open cursors, snapshots and results keep their view. In a store
     * that takes writes it does nothing.
     *
     * @throws ColomException if the folder now holds another store, or one that has lost what this one has seen
     */
    public void refresh() {
        Failures.run(store, store.follower()::refresh);
    }

    /** Returns once everything written so far, at any durability, would survive power loss. */
    public void sync() {
        Failures.run(store, store::sync);
    }

    /** Returns once everything written so far has gone from the memtables to runs. */
    public void flush() {
        Failures.run(store, store::flush);
    }

    /** Flushes, and returns once all runs have been merged into the last level and rid of what no reader can see. */
    public void compact() {
        vouchFor(store.settings().clock().millis());
        Failures.run(store, store::compact);
    }

    /**
     * Makes a store that refuses writes, because the disk failed one, take them again. Call it once the cause is gone,
     * as when there is room. It makes all that readers see durable in new files, and so needs space for the memtables.
     * Cursors and snapshots stay open. If the store takes writes, it does nothing.
     *
     * @throws ColomException if the disk still fails; the store is then as before, and this may be tried again
     */
    public void resume() {
        Failures.run(store, store::resume);
    }

    /** Returns once no flush or merge is under way or due. It may not return while other threads write. */
    public void awaitMerges() {
        vouchFor(store.settings().clock().millisWithoutJump());
        Failures.run(store, store::awaitCompactions);
    }

    private void vouchFor(long millis) {
        store.reads().allConfigs().forEach(config -> config.vouchFor(millis));
    }

    /**
     * Makes a copy that holds everything written so far, and opens as a store of its own. On the same disk it shares
     * the run files through hard links, and so takes almost no time or space.
     *
     * @param folder must be absent or empty
     */
    public void checkpoint(Path folder) {
        Objects.requireNonNull(folder, "the folder is null");
        Failures.run(store, () -> Checkpoint.write(store, folder));
    }

    /**
     * Reads every byte of the store from its files, and checks it.
     *
     * @throws CorruptionException at the first damage
     */
    public void verify() {
        Failures.run(store, store::verify);
    }

    /** What the store holds now, and what it has done since it was opened. */
    public Stats stats() {
        return new Stats(store.report());
    }

    /**
     * The size and the encodings of each of a table's columns, in the schema's order. It reads the whole table.
     *
     * @throws IllegalArgumentException if the table belongs to another store
     */
    public List<ColumnStats> columnStats(Table table) {
        return Failures.call(store, () -> store.reads().undisturbed(() -> tables.columnStats(table)));
    }

    /**
     * Makes every write durable, closes the store's cursors, snapshots, results and loads, and releases the folder.
     * Closing again does nothing.
     *
     * <p>A call that another thread is in the midst of either ends as usual or throws {@link IllegalStateException}.
     *
     * @throws ColomException if the disk fails; the store is closed all the same, as if its process had been killed
     */
    @Override
    public void close() {
        unregisterBean.run();
        try {
            store.close();
        } catch (IOException | RuntimeException | InternalError e) {
            throw Failures.translate(store.path(), e);
        }
    }
}
