package io.colom;

import io.colom.engine.base.StoreClock;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.state.Handles;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.store.Store;
import io.colom.table.Table;
import io.colom.table.TableView;
import io.colom.table.internal.RowShape;
import io.colom.table.internal.StoredTable;
import io.colom.table.internal.TableReader;
import java.lang.ref.Reference;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * All keyspaces of a store as they were at one moment. Its own methods read the default keyspace. Thread-safe.
 *
 * <p>It holds no memory or files, but merges keep the versions that it sees until it is closed. In a read-only
 * store it keeps the memtable and the files of its moment, as a cursor does.
 */
public final class Snapshot implements View, AutoCloseable {
    private final Store store;
    private final long sequence;
    private final long millis;
    private final AtomicBoolean closed = new AtomicBoolean();
    private final KeyspaceConfigs configs;
    private final KeyspaceReader reader;
    private final Handles.Handle handle;

    Snapshot(Store store) {
        this(store, false);
    }

    /** One that {@code holdsTime}, as a transaction's does, also keeps merges from removing what expires later. */
    Snapshot(Store store, boolean holdsTime) {
        this.store = store;
        // The schemas must be those of the sequence number: older ones cannot read its rows, and newer ones may have a
        // column whose values were loaded later.
        KeyspaceConfigs before = store.reads().configs();
        long opened = store.snapshots().open();
        while (!before.equals(store.reads().configs())) {
            store.snapshots().close(opened);
            before = store.reads().configs();
            opened = store.snapshots().open();
        }
        configs = before;
        long held = opened;
        sequence = held;
        long heldMillis = holdsTime ? store.settings().clock().hold() : StoreClock.NOW;
        millis = heldMillis;
        reader = new KeyspaceReader(store, KeyspaceDefinition.DEFAULT_ID, this);
        handle = store.handles().open(Handles.Kind.SNAPSHOT, () -> release(store, held, heldMillis));
        handle.tieTo(this);
    }

    /**
     * Another keyspace at this snapshot. One that was created later is empty.
     *
     * @throws IllegalArgumentException if it belongs to another store
     */
    public View of(Keyspace keyspace) {
        checkOpen();
        Arguments.checkOwner(Arguments.checkKeyspace(keyspace).store(), store);
        return new KeyspaceReader(store, keyspace.id(), this);
    }

    /**
     * A table at this snapshot, in the schema that it had then. One that was created later is empty.
     *
     * @throws IllegalArgumentException if it belongs to another store
     */
    public TableView of(Table table) {
        StoredTable stored = StoredTable.of(table);
        View view = of(stored.keyspace());
        KeyspaceConfig config = configs.find(stored.keyspace().id());
        RowShape shape =
                config == null ? stored.shape() : stored.shapeOf(Tables.layoutOf(table.name(), config.definition));
        return new TableReader(
                table.name(), view, new TableSource(store, stored.keyspace().id(), this), () -> {
                    checkOpen();
                    return shape;
                });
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

    /**
     * The position of the last commit that it sees. The {@linkplain Colom#changes feed} from there has all the rest.
     */
    public long position() {
        checkOpen();
        return store.changes().state().positionOf(sequence);
    }

    /** Releases the snapshot. Cursors that were opened on it stay usable. Closing again does nothing. */
    @Override
    public void close() {
        try {
            if (closed.compareAndSet(false, true)) {
                handle.close();
                release(store, sequence, millis);
            }
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    private static void release(Store store, long sequence, long millis) {
        if (millis != StoreClock.NOW) {
            store.settings().clock().release(millis);
        }
        store.snapshots().close(sequence);
    }

    /** The time that it holds, or {@link StoreClock#NOW}. */
    long millis() {
        return millis;
    }

    KeyspaceConfigs configs() {
        return configs;
    }

    long sequence() {
        return sequence;
    }

    /** Every read asks this once it has its data, and so keeps the snapshot from being collected until then. */
    boolean isClosed() {
        try {
            return closed.get();
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    void checkOpen() {
        store.checkOpen();
        if (isClosed()) {
            throw new IllegalStateException("the snapshot is closed");
        }
    }
}
