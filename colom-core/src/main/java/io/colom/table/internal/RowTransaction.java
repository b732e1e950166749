package io.colom.table.internal;

import io.colom.Transaction;
import io.colom.codecs.bytes.ByteScanner;
import io.colom.codecs.bytes.ByteSink;
import io.colom.codecs.kernel.Selection;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.txn.OptimisticTransaction;
import io.colom.engine.txn.OwnWrites;
import io.colom.engine.txn.WriteSet;
import io.colom.glue.KeyBounds;
import io.colom.query.source.BatchSource;
import io.colom.query.source.PinnedTable;
import io.colom.query.source.Split;
import io.colom.query.source.SplitReader;
import io.colom.query.value.Ranges;
import io.colom.records.Intervals;
import io.colom.records.Keys;
import io.colom.records.ScanBatch;
import io.colom.records.Values;
import io.colom.table.ConstraintException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The transaction of SQL's statements. Its writes spill to disk, and those of one statement can be taken back. Rows are
 * as {@link TableRows} has them, with values that their columns hold exactly. For one thread.
 */
public final class RowTransaction implements AutoCloseable {
    final OptimisticTransaction attempt;

    private final StoreAccess access;
    private final Transaction transaction;
    private final WriteSet writes;
    private final ByteSink scratch = new ByteSink();
    private boolean checksUniques;

    RowTransaction(StoreAccess access, Transaction transaction, OptimisticTransaction attempt) {
        this.access = access;
        this.transaction = transaction;
        this.attempt = attempt;
        writes = attempt.writes();
    }

    /** Has each write check the unique indexes, which otherwise only the commit does. Call it before any write. */
    public void checkUniquesAtOnce() {
        checksUniques = true;
    }

    public boolean hasWritten() {
        return !writes.isEmpty();
    }

    /** Checks its reads now, for the transaction that is to {@link #inherit} them. */
    public void noteConflict() {
        attempt.noteConflict();
    }

    /** Has its commit depend on what an earlier transaction, which wrote nothing, has read. */
    public void inherit(RowTransaction earlier) {
        attempt.inherit(earlier.attempt);
    }

    /** Throws a conflict if rows that are written to a table could not be committed, since it has changed. */
    public void checkWritable(TableRows table) {
        attempt.checkWritable(table.id);
    }

    /** Pins a table, with the writes so far, for a query. */
    public PinnedTable pin(StoredTable table) {
        return TableReader.of(transaction.of(table)).pin();
    }

    /** Adds a row, and gives it a hidden key if the table has one. Throws if its key or unique values are taken. */
    public void insert(TableRows table, @Nullable Object[] row) {
        boolean isNumbered = row[table.key.getFirst()] == null && table.hasHiddenKey();
        for (boolean taken = false; ; taken = true) {
            if (isNumbered) {
                row[table.key.getFirst()] = table.nextRowId(taken);
            }
            byte[] key = keyOf(table, row);
            if (!attempt.has(table.id, key)) {
                put(table, key, valueOf(table, row));
                return;
            } else if (!isNumbered) {
                throw duplicateKey(table, row);
            }
        }
    }

    private static ConstraintException duplicateKey(TableRows table, @Nullable Object[] row) {
        int[] ids = table.key.stream()
                .mapToInt(position -> table.shape.ids[position])
                .toArray();
        return new ConstraintException(
                "table '" + table.table.name() + "' has a row with the key " + Values.describe(table.layout, ids, row)
                        + " already",
                true);
    }

    /** Replaces the row that has the same key. */
    public void replace(TableRows table, @Nullable Object[] row) {
        byte[] key = keyOf(table, row);
        put(table, key, valueAfter(table, key, row));
    }

    /** Replaces a row by one that has another key. Throws if that is taken. */
    public void move(TableRows table, @Nullable Object[] old, @Nullable Object[] row) {
        byte[] key = keyOf(table, row);
        byte[] value = valueAfter(table, keyOf(table, old), row);
        delete(table, old);
        if (attempt.get(table.id, key) != null) {
            throw duplicateKey(table, row);
        }
        put(table, key, value);
    }

    /**
     * Encodes a row that succeeds the one with a key. The coarse values that it leaves as they are keep their
     * intervals.
     */
    private byte[] valueAfter(TableRows table, byte[] oldKey, @Nullable Object[] row) {
        byte[] old = table.layout.isLossy() ? attempt.get(table.id, oldKey) : null;
        return old == null ? valueOf(table, row) : Intervals.keep(table.layout, old, valueOf(table, row));
    }

    private void put(TableRows table, byte[] key, byte[] value) {
        for (int i = 0; checksUniques && i < table.uniques.size(); i++) {
            attempt.claim(table.uniques.get(i), key, value);
        }
        writes.set(table.id, key, value);
    }

    /** Removes the row that has the same key. */
    public void delete(TableRows table, @Nullable Object[] row) {
        writes.set(table.id, keyOf(table, row), null);
    }

    /**
     * The row that has the same key as one to be inserted or, given a unique index, the same values in that; or null.
     */
    public @Nullable Object @Nullable [] rivalOf(
            TableRows table, TableRows.@Nullable IndexRows index, @Nullable Object[] row) {
        byte[] key;
        if (table.hasHiddenKey() && row[table.key.getFirst()] == null) {
            @Nullable Object[] numbered = row.clone();
            numbered[table.key.getFirst()] = Long.MIN_VALUE;
            key = keyOf(table, numbered);
        } else {
            key = keyOf(table, row);
        }
        byte[] value = valueOf(table, row);
        byte[] rival = index == null ? key : attempt.holderOf(index.config, key, value);
        byte[] stored = rival == null ? null : attempt.get(table.id, rival);
        return rival == null || stored == null ? null : table.decode(rival, stored);
    }

    /** Removes the rows of some key ranges, each with one write, and gives their number. */
    public long deleteRanges(TableRows table, Ranges keys, Runnable cancellation) {
        long[] total = {0};
        try (BatchSource pinned = pin(table.table).source()) {
            BatchSource source = pinned.narrow(keys, Map.of());
            SplitReader reader = source.newReader(table.table.shape().layout, new BitSet());
            KeyBounds.forEach(keys, (start, end) -> {
                long rows = source.splits(start, end).stream()
                        .flatMap(List::stream)
                        .mapToLong(split -> table.undisturbed(() -> countLive(split, reader, cancellation)))
                        .sum();
                if (rows > 0) {
                    writes.deleteRange(table.id, start, end);
                }
                total[0] += rows;
            });
        }
        return total[0];
    }

    private static long countLive(Split split, SplitReader reader, Runnable cancellation) {
        Selection live = new Selection();
        long rows = 0;
        try {
            reader.open(split);
            for (ScanBatch batch = reader.next(); batch != null; batch = reader.next()) {
                cancellation.run();
                batch.selectLive(live);
                rows += live.count();
            }
        } catch (RuntimeException e) {
            throw reader.explain(e);
        }
        return rows;
    }

    /** Begins an update that may change keys, or values of unique indexes. Close it. */
    public Exchange newExchange(TableRows table) {
        return new Exchange(table, attempt.newScratch());
    }

    /** Rows that take the place of others all at once, so that keys and unique values can change hands. */
    public final class Exchange implements AutoCloseable {
        private final TableRows table;

        /** The new key and row for each old key. */
        private final WriteSet moves;

        private Exchange(TableRows table, WriteSet moves) {
            this.table = table;
            this.moves = moves;
        }

        /** Notes the row that is to replace another. Of two for the same, the later counts. */
        public void add(@Nullable Object[] old, @Nullable Object[] row) {
            byte[] move = new ByteSink()
                    .putString(keyOf(table, row))
                    .putString(valueAfter(table, keyOf(table, old), row))
                    .toArray();
            moves.set(table.id, keyOf(table, old), move);
        }

        /** Removes all the old rows, adds the new ones, and gives their number. */
        public long apply(Runnable cancellation) {
            long count = 0;
            try (OwnWrites all = moves.view(table.id)) {
                for (OwnWrites.Cursor old = all.from(Keys.START); old.next(); count++) {
                    cancellation.run();
                    writes.set(table.id, old.key(), null);
                }
                for (OwnWrites.Cursor move = all.from(Keys.START); move.next(); ) {
                    cancellation.run();
                    byte[] bytes = Objects.requireNonNull(move.value(_ -> null));
                    ByteScanner in = new ByteScanner(bytes, 0, bytes.length);
                    byte[] key = in.getString();
                    byte[] value = in.getString();
                    if (attempt.get(table.id, key) != null) {
                        throw duplicateKey(table, table.decode(key, value));
                    }
                    put(table, key, value);
                }
            }
            return count;
        }

        @Override
        public void close() {
            moves.close();
        }
    }

    private byte[] keyOf(TableRows table, @Nullable Object[] row) {
        for (int rank = 0; rank < table.key.size(); rank++) {
            if (row[table.key.get(rank)] == null) {
                throw RowShape.nullIn(table.columns.get(table.key.get(rank)).name());
            }
        }
        byte[] key = table.shape.codec.key(position -> row[position], scratch);
        SizeLimits.checkKey(key.length);
        return key;
    }

    private byte[] valueOf(TableRows table, @Nullable Object[] row) {
        IntFunction<@Nullable Object> values = position -> row[position];
        table.shape.checkRequired(values);
        SizeLimits.checkCells(row);
        byte[] value = table.shape.codec.value(values, scratch);
        SizeLimits.checkValue(value.length);
        return value;
    }

    /** Marks the writes so far as those that {@link #rollBack} keeps. */
    public void save() {
        attempt.save();
    }

    public void rollBack() {
        attempt.rollBack();
    }

    /** Applies the writes, and ends the transaction, also if it throws. */
    public void commit() {
        try {
            transaction.commit();
        } catch (KeyspaceConfigs.DroppedException e) {
            throw access.translate(e.toConflict());
        }
    }

    @Override
    public void close() {
        transaction.close();
    }
}
