package io.colom;

import io.colom.engine.store.Store;
import org.jspecify.annotations.Nullable;

/** Writes to be {@linkplain Colom#write applied} together, in order. For one thread at a time. */
public final class WriteBatch extends Writes<WriteBatch> {
    private @Nullable Store owner;

    /** An empty batch. */
    public WriteBatch() {}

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
            store.writes().write(batch, durability != Durability.NONE, durability == Durability.SYNC);
        } catch (RuntimeException | InternalError e) {
            throw Failures.translate(store, e);
        }
    }

    @Override
    void checkTarget(@Nullable Keyspace keyspace) {
        if (keyspace != null) {
            keyspace.store().checkOpen();
            Arguments.checkOwner(keyspace.store(), owner == null ? keyspace.store() : owner);
        }
    }

    @Override
    WriteBatch added(@Nullable Keyspace keyspace) {
        owner = keyspace == null ? owner : keyspace.store();
        return this;
    }
}
