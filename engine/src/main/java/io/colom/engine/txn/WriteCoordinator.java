package io.colom.engine.txn;

import io.colom.engine.base.DebugLog;
import io.colom.engine.base.SizeLimits;
import io.colom.engine.base.Stalls;
import io.colom.engine.base.StoreClock;
import io.colom.engine.log.Batch;
import io.colom.engine.log.BatchReader;
import io.colom.engine.read.ReadPath;
import io.colom.engine.read.Snapshots;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.write.BulkLoads;
import io.colom.engine.write.CommitPipeline;
import io.colom.engine.write.LoadedRun;
import io.colom.engine.write.WriteLock;
import io.colom.engine.write.WriteParts;
import io.colom.records.Keys;
import io.colom.run.EntryKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The way in for every write. Before the {@link CommitPipeline} it takes the steps that may wait or read, and so cannot
 * run under the write lock: the {@link KeyClaims} on the write's keys, and the {@link OperandLimits}. A write
 * to a table with indexes goes on as an {@link IndexedWrite} or an {@link IndexedLoad}. Thread-safe.
 */
public final class WriteCoordinator {
    private static final int KEYS_OF_A_BATCH = 1 << 12;

    final ReadPath reads;
    final Snapshots snapshots;
    final StoreClock clock;
    final KeyClaims claims = new KeyClaims();

    final WriteParts parts;
    final BulkLoads loads;
    final CommitPipeline pipeline;

    /** The tables whose retention is being changed, so that their index entries must not expire. */
    final Set<Integer> timelessTables = ConcurrentHashMap.newKeySet();

    private final OperandLimits limits;
    private volatile Runnable recovery = () -> {};

    /** A key in a batch. */
    private record Target(KeyspaceConfig config, ByteBuffer key) {
        @SuppressWarnings("ByteBufferBackingArray") // The buffer wraps a whole array, to give it equality.
        byte[] keyBytes() {
            return key.array();
        }
    }

    /** What a batch does to the size of one key. */
    private static final class Growth {
        long bytes;

        /** Whether the batch has overwritten or deleted the key, so that its stored size plays no part. */
        boolean replaces;

        boolean folds;
    }

    public WriteCoordinator(
            WriteParts parts, CommitPipeline pipeline, ReadPath reads, Snapshots snapshots, BulkLoads loads) {
        this.parts = parts;
        this.loads = loads;
        this.pipeline = pipeline;
        this.reads = reads;
        this.snapshots = snapshots;
        clock = parts.settings().clock();
        limits = new OperandLimits(reads, parts.settings());
    }

    /** Has an action run, with no lock held, before each write to a store that has indexes. */
    void beforeIndexedWrites(Runnable action) {
        recovery = action;
    }

    private void recoverIndexes() {
        if (reads.configs().hasConstraints) {
            recovery.run();
        }
    }

    /** Keeps all other writers waiting until the result is closed, by the same thread. */
    public WriteLock.Hold excludeWriters() {
        recoverIndexes();
        return parts.lock().hold(Stalls.Cause.FLUSH);
    }

    /** Writes one entry, with a {@code lifetime} as {@code Lifetimes} encodes it. */
    public void write(
            EntryKind kind, int keyspace, byte[] key, byte[] value, long lifetime, boolean logged, boolean synced) {
        if (!claims.isEmpty()) {
            claims.awaitTurn(claim -> claim.keyspace == keyspace && Arrays.equals(claim.key, key));
        }
        KeyspaceConfig config =
                kind == EntryKind.MERGE || value.length >= OperandLimits.NOTICED_BYTES ? configOf(keyspace) : null;
        boolean folds =
                config != null && config.limitsOperands && kind == EntryKind.MERGE && admitOperand(config, key, value);
        if (!pipeline.tryWrite(kind, keyspace, key, value, lifetime, logged, synced)) {
            Batch batch = new Batch();
            batch.add(kind, keyspace, key, value, lifetime);
            commit(batch, null, () -> {}, logged, synced);
        }
        if (config != null && config.limitsOperands) {
            afterWrite(config, key, kind == EntryKind.PUT, folds, logged);
        }
    }

    public void write(Batch batch, boolean logged, boolean synced) {
        write(batch, null, () -> {}, logged, synced);
    }

    /**
     * Writes a batch. The {@code condition} runs when no other write can come between it and the batch, and throws to
     * refuse the batch.
     *
     * @param known the set that the batch belongs to, if any
     */
    void write(Batch batch, @Nullable WriteSet known, Runnable condition, boolean logged, boolean synced) {
        if (!claims.isEmpty()) {
            claims.awaitTurn(claim -> writes(batch, claim.keyspace, claim.key));
        }
        if (batch.isPlain() && batch.sizeBytes() < OperandLimits.NOTICED_BYTES) {
            commit(batch, known, condition, logged, synced);
            return;
        }
        Map<Target, Growth> growths = growthsOf(batch);
        growths.forEach((target, growth) -> {
            try {
                if (growth.replaces) {
                    OperandLimits.check(target.keyBytes(), growth.bytes);
                } else {
                    growth.folds = limits.admit(target.config, target.keyBytes(), growth.bytes);
                }
            } catch (OperandLimits.TooLarge e) {
                checkRowExactly(target.config, target.keyBytes(), batch, e);
            }
        });
        commit(batch, known, condition, logged, synced);
        growths.forEach((target, growth) -> afterWrite(
                target.config,
                target.keyBytes(),
                growth.replaces && growth.bytes >= OperandLimits.NOTICED_BYTES,
                growth.folds,
                logged));
    }

    private void commit(Batch batch, @Nullable WriteSet known, Runnable condition, boolean logged, boolean synced) {
        recoverIndexes();
        try (IndexedWrite write = new IndexedWrite(this, known, condition)) {
            pipeline.write(batch, write, logged, synced);
            write.sweep();
        }
    }

    /** Commits the runs of a load, with their index entries. The {@code condition} is as for a batch. */
    public void commit(List<LoadedRun> runs, Runnable condition) throws IOException {
        recoverIndexes();
        new IndexedLoad(this, runs, condition).commit();
        noteLoad();
    }

    /** Drops the tallies of key sizes after a bulk load, which may have given any key any value. */
    public void noteLoad() {
        limits.forgetAll();
    }

    /** Counts one operand against the limit of its key, and gives whether the key should then be folded. */
    private boolean admitOperand(KeyspaceConfig config, byte[] key, byte[] operand) {
        try {
            return limits.admit(config, key, operand.length + KeySize.overheadBytes(config));
        } catch (OperandLimits.TooLarge e) {
            // Not by way of a batch: that would copy an operand that may be an eighth of the heap, twice.
            byte[] row = config.operator().apply(key, storedRow(config, key, e), List.of(operand));
            SizeLimits.checkValue(row == null ? 0 : row.length);
            return false;
        }
    }

    /**
     * Confirms a refusal, unless the key is a row that the batch leaves within the limit. An update replaces cells, so
     * the sum of a row and its updates only bounds the row's size.
     */
    private void checkRowExactly(KeyspaceConfig config, byte[] key, Batch batch, OperandLimits.TooLarge refusal) {
        byte[] row = storedRow(config, key, refusal);
        for (BatchReader write = new BatchReader().over(batch.array(), 0, batch.sizeBytes()); write.next(); ) {
            if (touches(write, config.id, key)) {
                byte[] value =
                        write.kind().hasValue() ? Arrays.copyOfRange(write.array, write.value, write.valueEnd) : null;
                row = value != null && write.kind() == EntryKind.MERGE
                        ? config.operator().apply(key, row, List.of(value))
                        : value;
                SizeLimits.checkValue(row == null ? 0 : row.length);
            }
        }
    }

    /** Gives a key's row, or throws the refusal if the keyspace is no table. */
    private byte @Nullable [] storedRow(KeyspaceConfig config, byte[] key, OperandLimits.TooLarge refusal) {
        if (config.definition.layout() == null) {
            throw refusal;
        }
        return reads.get(ReadPath.PRESENT, StoreClock.NOW, config.id, key);
    }

    private KeyspaceConfig configOf(int keyspace) {
        reads.health.checkOpen();
        return reads.config(keyspace);
    }

    /**
     * What a batch does to keys in the keyspaces that limit operands. To take little memory, the map has only the first
     * {@link #KEYS_OF_A_BATCH} keys, and after those the ones that are {@linkplain OperandLimits#isNoticed noticed}.
     */
    private Map<Target, Growth> growthsOf(Batch batch) {
        Map<Target, Growth> growths = new HashMap<>();
        KeyspaceConfig config = null;
        for (BatchReader write = new BatchReader().over(batch.array(), 0, batch.sizeBytes()); write.next(); ) {
            config = config != null && config.id == write.keyspace ? config : configOf(write.keyspace);
            if (config.limitsOperands && write.kind() != EntryKind.DELETE_RANGE) {
                count(write, config, growths);
            }
        }
        return growths;
    }

    private static void count(BatchReader write, KeyspaceConfig config, Map<Target, Growth> growths) {
        boolean isOperand = write.kind() == EntryKind.MERGE;
        int bytes = write.valueEnd - write.value + (isOperand ? KeySize.overheadBytes(config) : 0);
        Target target = new Target(config, ByteBuffer.wrap(Arrays.copyOfRange(write.array, write.key, write.keyEnd)));
        Growth growth = growths.size() < KEYS_OF_A_BATCH || OperandLimits.isNoticed(bytes)
                ? growths.computeIfAbsent(target, _ -> new Growth())
                : growths.get(target);
        if (growth != null) {
            growth.replaces |= !isOperand;
            growth.bytes = isOperand ? growth.bytes + bytes : bytes;
        }
    }

    private void afterWrite(KeyspaceConfig config, byte[] key, boolean isLargeNow, boolean folds, boolean logged) {
        if (isLargeNow) {
            limits.forget(config, key);
        } else if (folds) {
            try {
                fold(config, key, logged);
            } catch (RuntimeException e) {
                // The caller's own write has succeeded. The operands stay, and the next read or write meets the cause.
                DebugLog.note("operands were kept as they are", e);
            }
        }
    }

    /** Replaces a key's put and operands with one put of its value, unless one of them expires. */
    private void fold(KeyspaceConfig config, byte[] key, boolean logged) {
        try (KeyUpdate update = new KeyUpdate(this, config.id, key)) {
            while (true) {
                byte[] value = update.read();
                KeySize size = new KeySize(config, key);
                update.visit(size);
                if (value == null || !size.isFoldable()) {
                    return;
                }
                SizeLimits.checkValue(value.length);
                if (update.tryWrite(value, update.keptLifetime(), logged, false)) {
                    return;
                }
            }
        }
    }

    private static boolean writes(Batch batch, int keyspace, byte[] key) {
        for (BatchReader write = new BatchReader().over(batch.array(), 0, batch.sizeBytes()); write.next(); ) {
            if (touches(write, keyspace, key)) {
                return true;
            }
        }
        return false;
    }

    private static boolean touches(BatchReader write, int keyspace, byte[] key) {
        return write.keyspace == keyspace
                && switch (write.kind()) {
                    case PUT, DELETE, MERGE -> Arrays.equals(write.array, write.key, write.keyEnd, key, 0, key.length);
                    case DELETE_RANGE ->
                        Keys.compare(write.rangeStart, key) <= 0 && Keys.compare(key, write.rangeEnd) < 0;
                };
    }
}
