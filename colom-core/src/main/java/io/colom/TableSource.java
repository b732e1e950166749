package io.colom;

import io.colom.engine.scan.TableScan;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.store.Store;
import io.colom.engine.txn.OptimisticTransaction;
import io.colom.glue.OverlaySource;
import io.colom.glue.ScanBatchSource;
import io.colom.glue.TableAccess;
import io.colom.query.source.BatchSource;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What queries read: a table's keyspace, in a transaction, at a snapshot or, given neither, at the present. */
record TableSource(
        Store store,
        int keyspace,
        @Nullable Snapshot snapshot,
        @Nullable Transaction transaction) implements TableAccess {
    TableSource(Store store, int keyspace, @Nullable Snapshot snapshot) {
        this(store, keyspace, snapshot, null);
    }

    @Override
    public BatchSource pin() {
        OptimisticTransaction attempt = transaction == null ? null : transaction.attempt();
        List<IndexConfig> indexes = store.reads().configs().indexesOf(keyspace);
        TableScan scan = scan();
        BatchSource stored = new ScanBatchSource(scan, keyspace, indexes, attempt);
        try {
            if (attempt == null || !attempt.writes().writesTo(keyspace)) {
                return stored;
            }
            KeyspaceConfig config = store.reads().config(keyspace);
            long millis = Objects.requireNonNull(snapshot).millis();
            return new OverlaySource(
                    scan,
                    stored,
                    attempt.writes().view(keyspace),
                    (key, row) -> config.ifLive(key, row, millis) != null);
        } catch (RuntimeException | Error e) {
            stored.close();
            throw e;
        }
    }

    private TableScan scan() {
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
