package io.colom.engine.txn;

import io.colom.codecs.bytes.ByteSink;
import io.colom.engine.base.StoreClock;
import io.colom.engine.log.Batch;
import io.colom.engine.read.RangeCursor;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.IndexConfig;
import io.colom.records.IndexCodec;
import io.colom.records.Keys;
import io.colom.run.EntryKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Adds the missing entries of a table's indexes, and removes stale ones, while writes go on. It reads a few hundred
 * keys without a lock, and then commits what they need as of that moment. For one thread.
 *
 * <p>While an index is due for a sweep it has a <em>mark</em>: a key after all entries, which is committed with
 * whatever made them stale. Marks that a crash leaves have the whole index swept.
 */
final class IndexSweeper {
    private static final int KEYS_AT_ONCE = 512;
    private static final int BYTES_AT_ONCE = 256 << 10;

    private final WriteCoordinator writes;
    private final ReadPath reads;
    private final int table;

    @SuppressWarnings("ArrayRecordComponent") // Pairs are never compared.
    private record Pair(byte[] key, byte[] value) {}

    IndexSweeper(WriteCoordinator writes, int table) {
        this.writes = writes;
        this.table = table;
        reads = writes.reads;
    }

    /** Adds to a batch the put or the deletion of a mark, which has a number, in each index. */
    static void mark(List<IndexConfig> indexes, long number, EntryKind kind, Batch batch) {
        byte[] key =
                new ByteSink().putByte(IndexCodec.AFTER_ENTRIES).putLong(number).toArray();
        indexes.forEach(index -> batch.add(kind, index.id(), key, Keys.START, 0));
    }

    static boolean isMarked(ReadPath reads, long snapshot, IndexConfig index) {
        return reads.undisturbed(() -> {
            try (RangeCursor marks =
                    reads.cursor(snapshot, StoreClock.NOW, index.id(), IndexCodec.endOf(Keys.START), Keys.END)) {
                return marks.first();
            }
        });
    }

    void mark(long number) {
        commit(updater -> mark(indexes(), number, EntryKind.PUT, updater.entries.batch));
    }

    void unmark(long number) {
        commit(updater -> mark(indexes(), number, EntryKind.DELETE, updater.entries.batch));
    }

    /** Removes all the marks of an index. No other sweep may be under way. */
    void unmarkAll(int index) {
        commit(updater -> updater.entries.batch.deleteRange(index, IndexCodec.endOf(Keys.START), Keys.END));
    }

    /**
     * Writes the entry of every row to an index. Rows that are written meanwhile get theirs from their writers.
     *
     * @param cancellation is run often, and throws to stop the work
     */
    void fill(int index, Runnable cancellation) {
        long[] readAt = {writes.parts.sequences().visible()};
        forEachChunk(ReadPath.PRESENT, table, Keys.START, Keys.END, rows -> {
            cancellation.run();
            commit(updater -> {
                IndexConfig config = find(index);
                boolean isCurrent = writes.parts.sequences().visible() == readAt[0];
                for (Pair row : rows) {
                    updater.update(config, row.key, null, isCurrent ? row.value : updater.stored(table, row.key));
                }
            });
            readAt[0] = writes.parts.sequences().visible();
        });
    }

    /** Removes the stale entries of the rows that a snapshot sees in a range. */
    void sweep(long snapshot, byte[] start, byte[] end) {
        forEachChunk(
                snapshot,
                table,
                start,
                end,
                rows -> commit(updater -> {
                    for (IndexConfig index : indexes()) {
                        rows.forEach(row -> removeIfStale(index, index.codec().entryKey(row.key, row.value), updater));
                    }
                }));
    }

    /** Removes all the stale entries of an index. */
    void sweep(int index) {
        forEachChunk(
                ReadPath.PRESENT,
                index,
                Keys.START,
                IndexCodec.endOf(Keys.START),
                entries -> commit(updater -> {
                    IndexConfig config = find(index);
                    entries.forEach(entry -> removeIfStale(config, entry.key, updater));
                }));
    }

    private void removeIfStale(IndexConfig index, byte[] entry, IndexUpdater updater) {
        byte[] value = entry.length > Keys.MAX_BYTES ? null : updater.stored(index.id(), entry);
        byte[] key = value == null ? null : index.codec().rowKey(entry, value);
        if (key != null && !index.isEntryOf(entry, key, updater.stored(table, key))) {
            updater.entries.batch.add(EntryKind.DELETE, index.id(), entry, Keys.START, 0);
        }
    }

    private List<IndexConfig> indexes() {
        return reads.configs().indexesOf(table);
    }

    private IndexConfig find(int index) {
        return indexes().stream()
                .filter(config -> config.id() == index)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("the table has been dropped"));
    }

    /** Commits the entries that an action writes under the write lock. */
    private void commit(Consumer<IndexUpdater> action) {
        writes.pipeline.write(
                new Batch(),
                _ -> {
                    IndexUpdater updater = new IndexUpdater(writes, ReadPath.PRESENT, (_, _, stored) -> stored.get());
                    action.accept(updater);
                    return updater.entries.batch;
                },
                true,
                false);
    }

    private void forEachChunk(long snapshot, int keyspace, byte[] start, byte[] end, Consumer<List<Pair>> action) {
        for (List<Pair> chunk = read(snapshot, keyspace, start, end); !chunk.isEmpty(); ) {
            action.accept(chunk);
            byte[] last = chunk.getLast().key;
            chunk = read(snapshot, keyspace, Keys.successor(last, last.length), end);
        }
    }

    private List<Pair> read(long snapshot, int keyspace, byte[] start, byte[] end) {
        return reads.undisturbed(() -> {
            List<Pair> chunk = new ArrayList<>();
            try (RangeCursor cursor = reads.cursor(snapshot, StoreClock.NOW, keyspace, start, end)) {
                long bytes = 0;
                while (chunk.size() < KEYS_AT_ONCE && bytes < BYTES_AT_ONCE && cursor.next()) {
                    chunk.add(new Pair(cursor.key(), cursor.value()));
                    bytes += chunk.getLast().key.length + chunk.getLast().value.length;
                }
            }
            return chunk;
        });
    }
}
