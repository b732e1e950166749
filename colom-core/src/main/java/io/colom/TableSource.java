package io.colom;

import io.colom.engine.scan.TableScan;
import io.colom.engine.store.Store;
import io.colom.glue.TableAccess;
import org.jspecify.annotations.Nullable;

/** What queries read: a table's keyspace, at a snapshot or, given none, at the present. */
record TableSource(Store store, int keyspace, @Nullable Snapshot snapshot, Runnable beforeScan) implements TableAccess {
    TableSource(Store store, int keyspace, @Nullable Snapshot snapshot) {
        this(store, keyspace, snapshot, () -> {});
    }

    @Override
    public TableScan scan() {
        beforeScan.run();
        TableScan scan = snapshot == null
                ? store.masks().scan(keyspace)
                : TableScan.open(store.reads(), snapshot.sequence(), snapshot.millis(), keyspace);
        // A snapshot that was closed before the pin no longer kept merges from dropping its data.
        if (snapshot != null && snapshot.isClosed()) {
            scan.close();
            snapshot.checkOpen();
        }
        return scan;
    }

    @Override
    public RuntimeException translate(Throwable thrown) {
        return Failures.translate(store, thrown);
    }

    @Override
    public RuntimeException damageTo(byte[] key, byte[] value, RuntimeException cause) {
        return translate(Failures.call(store, () -> store.reads().damageTo(keyspace, key, value, cause)));
    }
}
