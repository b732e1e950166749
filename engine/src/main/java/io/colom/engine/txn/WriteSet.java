package io.colom.engine.txn;

import io.colom.engine.base.Lifetimes;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.read.RangeCursor;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.records.Keys;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.run.Fragment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes that are not committed yet, and can be read: a batch, an index of it that is made when a read needs that, and
 * the runs to which earlier ones have been spilled. For one thread.
 *
 * <p>Only a set that is written through its own methods spills, so spilled writes are puts and deletions.
 */
public final class WriteSet implements AutoCloseable {
    private static final long MAX_HEAP_BYTES = Runtime.getRuntime().maxMemory() / 32;

    final Batch batch;

    private final WriteCoordinator writes;
    private final long snapshot;
    private final long nowMillis;
    private final BatchReader reader = new BatchReader();
    private Map<Integer, PendingWrites> pendingByKeyspace = new LinkedHashMap<>();

    /** How many bytes of the batch have been added to the pending writes. The rest are added only if a read follows. */
    private int indexedBytes;

    /**
     * How many of the batch's first writes are to ascending keys of one keyspace, and the last of those. While that is
     * all of them, a get of a greater key, as before each of a series of inserts, needs no index.
     */
    private int ascendingCount;

    private int ascendingKeyspace;
    private byte[] greatestKey = Keys.START;

    private @Nullable SpilledRuns spilled;
    private @Nullable Savepoint savepoint;

    /**
     * The writes to go back to.
     *
     * @param copy has those of the batch, if that has been spilled since
     */
    private record Savepoint(
            int count, int sizeBytes, @Nullable Batch copy) {}

    /** Makes a set whose range deletions remove what a snapshot sees at a time. Its owner may add to the batch. */
    WriteSet(WriteCoordinator writes, long snapshot, long nowMillis, Batch batch) {
        this.writes = writes;
        this.snapshot = snapshot;
        this.nowMillis = nowMillis;
        this.batch = batch;
    }

    public boolean isEmpty() {
        return batch.count() == 0 && !hasSpilled();
    }

    boolean hasSpilled() {
        return spilled != null && !spilled.isEmpty();
    }

    /** Whether any write is to a keyspace. */
    public boolean writesTo(int keyspace) {
        return pending().containsKey(keyspace) || (spilled != null && spilled.has(keyspace));
    }

    /** The ids of the keyspaces that it writes to. */
    IntStream keyspaces() {
        return IntStream.concat(
                pending().keySet().stream().mapToInt(id -> id),
                spilled == null ? IntStream.empty() : spilled.keyspaces());
    }

    /** Adds a put or, given no value, a deletion. The key must not change afterwards. */
    public void set(int keyspace, byte[] key, byte @Nullable [] value) {
        if (followsBatch(keyspace, key)) {
            ascendingCount = batch.count() + 1;
            ascendingKeyspace = keyspace;
            greatestKey = key;
        }
        batch.add(
                value == null ? EntryKind.DELETE : EntryKind.PUT, keyspace, key, value == null ? Keys.START : value, 0);
        spillIfFull();
    }

    /** Whether it is plain to see that no write is to a key, because the key follows them all. */
    boolean isBeyondAll(int keyspace, byte[] key) {
        return spilled == null && followsBatch(keyspace, key);
    }

    private boolean followsBatch(int keyspace, byte[] key) {
        return batch.count() == 0
                || (ascendingCount == batch.count()
                        && keyspace == ascendingKeyspace
                        && Keys.compare(key, greatestKey) > 0);
    }

    public void deleteRange(int keyspace, byte[] start, byte[] end) {
        batch.deleteRange(keyspace, start, end);
        spillIfFull();
    }

    /** A key's value after these writes. Asks for the {@code stored} value only if need be. */
    byte @Nullable [] get(KeyspaceConfig config, byte[] key, Supplier<byte @Nullable []> stored) {
        SpilledRuns runs = spilled;
        Supplier<byte @Nullable []> below = runs == null ? stored : () -> runs.get(config.id, key, stored);
        PendingWrites pending = followsBatch(config.id, key) ? null : pending().get(config.id);
        return pending == null ? below.get() : pending.get(key, pending.count(), config, below);
    }

    /** The writes of the batch, by keyspace. */
    Map<Integer, PendingWrites> pending() {
        if (indexedBytes < batch.sizeBytes()) {
            SizeLimits.checkReadableWrites(batch.count(), batch.sizeBytes());
            for (reader.over(batch.array(), indexedBytes, batch.sizeBytes()); reader.next(); ) {
                if (Lifetimes.hasEnded(reader.millis, nowMillis)) {
                    reader.takeAsDeletion();
                }
                pendingByKeyspace
                        .computeIfAbsent(reader.keyspace, _ -> new PendingWrites())
                        .add(reader);
            }
            indexedBytes = batch.sizeBytes();
        }
        return pendingByKeyspace;
    }

    /** The writes to a keyspace so far, which later ones do not change. Close the result. */
    public OwnWrites view(int keyspace) {
        return new OwnWrites(
                writes.reads.config(keyspace)::operator,
                Objects.requireNonNullElseGet(pending().get(keyspace), PendingWrites::new),
                spilled == null ? List.of() : spilled.hold(keyspace));
    }

    void spillIfFull() {
        long heapBytes = SizeLimits.readableBytes(batch.count(), batch.sizeBytes()) + batch.sizeBytes();
        if (heapBytes > Math.min(MAX_HEAP_BYTES, writes.parts.settings().shape().memtableBytes())) {
            spill();
        }
    }

    /** Moves the batch to disk, and gives all that is there. */
    SpilledRuns spill() {
        SpilledRuns runs = spilled == null ? new SpilledRuns(writes.loads) : spilled;
        spilled = runs;
        if (savepoint != null && savepoint.copy == null) {
            Batch copy = new Batch();
            copy.addAll(batch);
            copy.truncate(savepoint.count, savepoint.sizeBytes);
            savepoint = new Savepoint(savepoint.count, savepoint.sizeBytes, copy);
            runs.save();
        }
        pending().forEach((keyspace, pending) -> spill(keyspace, pending, runs));
        batch.clear();
        ascendingCount = 0;
        forgetIndex();
        return runs;
    }

    /** Spills one keyspace. Runs hold no range deletions, so each of those becomes a tombstone for each of its keys. */
    private void spill(int keyspace, PendingWrites pending, SpilledRuns runs) {
        List<Fragment> deleted = pending.deletedRanges(Keys.START, Keys.END, pending.count());
        List<SpilledRuns.Layer> rewritten = deleted.isEmpty() ? List.of() : runs.hold(keyspace);
        try (OwnWrites own = new OwnWrites(() -> writes.reads.config(keyspace).operator(), pending, rewritten)) {
            runs.add(keyspace, rewritten.size(), own::writeTo);
        }
        if (!deleted.isEmpty()) {
            runs.addOldest(keyspace, out -> {
                for (Fragment range : deleted) {
                    try (RangeCursor rows =
                            writes.reads.cursor(snapshot, nowMillis, keyspace, range.start, range.end)) {
                        for (boolean found = rows.first(); found; found = rows.next()) {
                            out.add(rows.key(), null, Entry.NEVER);
                        }
                    }
                }
            });
        }
    }

    private void forgetIndex() {
        pendingByKeyspace = new LinkedHashMap<>();
        indexedBytes = 0;
    }

    /** Marks the writes so far as those that {@link #rollBack} keeps. */
    void save() {
        if (spilled != null) {
            spilled.forgetSaved();
        }
        savepoint = new Savepoint(batch.count(), batch.sizeBytes(), null);
    }

    void rollBack() {
        Savepoint saved = Objects.requireNonNull(savepoint);
        if (saved.copy != null) {
            Objects.requireNonNull(spilled).restore();
            batch.clear();
            batch.addAll(saved.copy);
        }
        batch.truncate(saved.count, saved.sizeBytes);
        ascendingCount = 0;
        if (saved.copy != null || indexedBytes > saved.sizeBytes) {
            forgetIndex();
        }
        savepoint = null;
    }

    @Override
    public void close() {
        if (spilled != null) {
            spilled.close();
        }
    }
}
