package io.colom.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Gets and cursors, at the present or at a snapshot. Thread-safe, and takes no lock. */
public final class ReadPath {
    /** In place of a snapshot's sequence number: whatever has been written when the read begins. */
    public static final long PRESENT = -1;

    final Versions versions;
    final Health health;
    final ReadDebt runDebt;
    final ReadDebt memtableDebt;
    private final Sequences sequences;

    /** Idle readers, by thread id. Unlike thread locals, they stay few under virtual threads, and go with the store. */
    private final AtomicReferenceArray<@Nullable PointReader> idle = new AtomicReferenceArray<>(ReadMarks.LENGTH);

    ReadPath(Versions versions, Sequences sequences, Health health, ReadDebt runDebt, ReadDebt memtableDebt) {
        this.versions = versions;
        this.sequences = sequences;
        this.health = health;
        this.runDebt = runDebt;
        this.memtableDebt = memtableDebt;
    }

    public byte @Nullable [] get(long snapshot, int keyspace, byte[] key) {
        Version version = versions.tryMark();
        if (version == null) {
            return getAll(snapshot, keyspace, List.of(key)).getFirst();
        }
        try {
            return get(version, resolve(snapshot), keyspace, key);
        } finally {
            versions.unmark();
        }
    }

    public List<byte @Nullable []> getAll(long snapshot, int keyspace, List<byte[]> keys) {
        Version version = versions.pin();
        try {
            long sequence = resolve(snapshot);
            List<byte @Nullable []> values = new ArrayList<>(keys.size());
            for (byte[] key : keys) {
                values.add(get(version, sequence, keyspace, key));
            }
            return values;
        } finally {
            versions.unpin(version);
        }
    }

    public RangeCursor cursor(long snapshot, int keyspace, byte[] start, byte[] end) {
        Version version = versions.pin();
        return new RangeCursor(this, version, resolve(snapshot), keyspace, start, end);
    }

    private long resolve(long snapshot) {
        return snapshot == PRESENT ? sequences.visible() : snapshot;
    }

    private byte @Nullable [] get(Version version, long sequence, int keyspace, byte[] key) {
        int slot = ReadMarks.slotOfThisThread();
        PointReader borrowed = idle.getAndSet(slot, null);
        PointReader reader = borrowed == null ? new PointReader(runDebt) : borrowed;
        byte[] value = reader.get(version, sequence, keyspace, key);
        // One that threw is not returned, since it may have stopped in any state.
        idle.setRelease(slot, reader);
        return value;
    }
}
