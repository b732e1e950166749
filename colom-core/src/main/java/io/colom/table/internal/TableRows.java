package io.colom.table.internal;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.engine.base.StoreClock;
import io.colom.engine.read.IndexLookup;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.store.Store;
import io.colom.engine.txn.OptimisticTransaction;
import io.colom.records.Field;
import io.colom.records.IndexCodec;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A table and its indexes as they were defined at one moment, for statements that read rows without a query. A row is
 * an array with a value for each column. Thread-safe.
 */
public final class TableRows {
    public final StoredTable table;
    public final Layout layout;

    /** The columns, in the order of a row's values. */
    public final List<Field> columns;

    /** The positions of the key's columns, in the key's order. */
    public final List<Integer> key;

    /** The indexes that have been built. */
    public final List<IndexRows> indexes;

    final int id;
    final RowShape shape;
    final List<IndexConfig> uniques;

    private final Store store;
    private final KeyspaceConfig config;
    private final AtomicLong lastRowId;

    /** An index of the table. */
    public static final class IndexRows {
        /** The positions of its columns. */
        public final List<Integer> columns;

        final IndexConfig config;

        private IndexRows(IndexConfig config, RowShape shape) {
            this.config = config;
            columns =
                    config.definition().fields().stream().map(shape::positionOf).toList();
        }

        public boolean isUnique() {
            return config.definition().unique();
        }
    }

    TableRows(Store store, StoredTable table, AtomicLong lastRowId) {
        this.store = store;
        this.table = table;
        this.lastRowId = lastRowId;
        id = table.id();
        KeyspaceConfigs configs = store.reads().configs();
        config = configs.of(id);
        layout = Objects.requireNonNull(config.definition.layout());
        shape = table.shapeOf(layout);
        columns = layout.live();
        key = layout.key().stream().map(columns::indexOf).toList();
        indexes = configs.indexesOf(id).stream()
                .filter(index -> index.definition().isBuilt())
                .map(index -> new IndexRows(index, shape))
                .toList();
        uniques = indexes.stream()
                .filter(IndexRows::isUnique)
                .map(index -> index.config)
                .toList();
    }

    public Schema schema() {
        return shape.schema;
    }

    public boolean hasHiddenKey() {
        return columns.get(key.getFirst()).traits().hidden();
    }

    /**
     * The row with a key, if there is one, in a transaction that is older than this or else at the present. Gives null
     * if the table has changed.
     */
    public @Nullable List<@Nullable Object[]> get(@Nullable RowTransaction transaction, Object[] values) {
        byte[] encoded = shape.codec.keys().encode(values.length, rank -> values[rank]);
        byte[] row = transaction == null
                ? store.reads().get(ReadPath.PRESENT, StoreClock.NOW, id, encoded)
                : transaction.attempt.get(id, encoded);
        if (!config.equals(store.reads().config(id)) || isNewerThan(transaction)) {
            return null;
        }
        List<@Nullable Object[]> rows = new ArrayList<>(1);
        if (row != null) {
            rows.add(decode(encoded, row));
        }
        return rows;
    }

    /**
     * The rows with some values, none null, in an index's first columns, in key order. Gives null if only a query can
     * find them: they are many, the transaction has written to the table, or that has changed.
     */
    public @Nullable List<@Nullable Object[]> find(
            @Nullable RowTransaction transaction, IndexRows index, Object[] values) {
        OptimisticTransaction attempt = transaction == null ? null : transaction.attempt;
        byte[] prefix = index.config.codec().prefix(values);
        if (prefix.length > Keys.MAX_BYTES
                || isNewerThan(transaction)
                || (attempt != null && attempt.writes().writesTo(id))) {
            return null;
        }
        List<Map.Entry<byte[], byte[]>> found = new ArrayList<>();
        boolean isWhole = values.length == index.columns.size();
        IndexLookup lookup = new IndexLookup(
                store.reads(),
                index.config,
                attempt == null ? StoreClock.NOW : attempt.millis(),
                prefix,
                (rowKey, row) -> found.add(Map.entry(rowKey, row)));
        if (!lookup.run(attempt == null ? ReadPath.PRESENT : attempt.snapshot(), isWhole)) {
            return null;
        }
        if (!isWhole) {
            found.sort(Map.Entry.comparingByKey(Keys::compare));
        }
        if (attempt != null) {
            attempt.noteEntries(index.config, prefix, IndexCodec.endOf(prefix));
            found.forEach(row -> attempt.noteKey(id, row.getKey()));
        }
        List<@Nullable Object[]> rows = new ArrayList<>(found.size());
        for (Map.Entry<byte[], byte[]> row : found) {
            rows.add(decode(row.getKey(), row.getValue()));
        }
        return rows;
    }

    /** Whether this has a column that a transaction does not see. */
    private boolean isNewerThan(@Nullable RowTransaction transaction) {
        return transaction != null && transaction.attempt.layoutOf(id).version() < layout.version();
    }

    @Nullable
    Object[] decode(byte[] rowKey, byte[] row) {
        try {
            return shape.codec.decode(rowKey, row);
        } catch (MalformedDataException e) {
            throw table.source.damageTo(rowKey, row, e);
        }
    }

    <T> T undisturbed(Supplier<T> read) {
        return store.reads().undisturbed(read);
    }

    /** Gives out the next hidden key. After {@code taken}, or at first, it looks up the greatest that is stored. */
    long nextRowId(boolean taken) {
        if (taken || lastRowId.get() == 0) {
            try (RowCursor rows = table.cursor(RowRange.all())) {
                lastRowId.accumulateAndGet(rows.last() && rows.key().get(0) instanceof Long last ? last : 0, Math::max);
            }
        }
        return lastRowId.incrementAndGet();
    }
}
