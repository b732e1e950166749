package io.colom;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.base.StoreClock;
import io.colom.engine.read.RangeCursor;
import io.colom.engine.read.ReadPath;
import io.colom.engine.store.Store;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One keyspace at the present or at a snapshot. The public views hand over to it. */
final class KeyspaceReader implements View {
    private final Store store;
    private final int keyspace;
    private final @Nullable Snapshot snapshot;
    private final long sequence;

    KeyspaceReader(Store store, int keyspace, @Nullable Snapshot snapshot) {
        this.store = store;
        this.keyspace = keyspace;
        this.snapshot = snapshot;
        sequence = snapshot == null ? ReadPath.PRESENT : snapshot.sequence();
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        Arguments.checkKey(key);
        byte[] value;
        try {
            value = store.reads().get(sequence, StoreClock.NOW, keyspace, key);
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
        checkSnapshotLasted();
        return value;
    }

    @Override
    public byte @Nullable [] getPart(byte[] key, int from, int length) {
        Arguments.checkKey(key);
        Arguments.checkPart(from, length);
        byte[] part;
        try {
            part = store.reads().getPart(sequence, keyspace, key, from, length);
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
        checkSnapshotLasted();
        return part;
    }

    @Override
    public int get(byte[] key, byte[] buffer, int offset) {
        Arguments.checkKey(key);
        Arguments.checkBuffer(buffer, offset);
        int length;
        try {
            length = store.reads().get(sequence, StoreClock.NOW, keyspace, key, buffer, offset);
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
        checkSnapshotLasted();
        return length;
    }

    @Override
    public List<byte @Nullable []> getAll(List<byte[]> keys) {
        Objects.requireNonNull(keys, "the list of keys is null").forEach(Arguments::checkKey);
        List<byte @Nullable []> values =
                Failures.call(store, () -> store.reads().getAll(sequence, StoreClock.NOW, keyspace, keys));
        checkSnapshotLasted();
        return values;
    }

    @Override
    public @Nullable Instant expiry(byte[] key) {
        Arguments.checkKey(key);
        long millis = Failures.call(store, () -> store.reads().expiry(sequence, StoreClock.NOW, keyspace, key));
        checkSnapshotLasted();
        return Lifetimes.toInstant(millis);
    }

    @Override
    public Cursor cursor(KeyRange range) {
        Arguments.checkRange(range);
        RangeCursor cursor = store.reads().cursor(sequence, StoreClock.NOW, keyspace, range.start(), range.end());
        if (snapshot != null && snapshot.isClosed()) {
            cursor.close();
            snapshot.checkOpen();
        }
        return new Cursor(store, cursor);
    }

    /** This comes after a read, because a snapshot closed during it no longer kept merges from dropping its data. */
    private void checkSnapshotLasted() {
        if (snapshot != null) {
            snapshot.checkOpen();
        }
    }
}
