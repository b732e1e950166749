package io.colom.engine;

import io.colom.compaction.Tree;
import io.colom.engine.scan.TableScan;
import io.colom.memtable.DeadKeys;
import io.colom.memtable.Memtable;
import io.colom.run.DamagedFileException;
import io.colom.run.Entry;
import io.colom.run.FileCursor;
import io.colom.run.Keys;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gets and cursors, at the present or at a snapshot. Thread-safe, and waits for no lock. */
public final class ReadPath {
    /** In place of a snapshot's sequence number: whatever has been written when the read begins. */
    public static final long PRESENT = -1;

    final Versions versions;
    final Health health;
    final Meter meter;
    final ReadDebt runDebt;
    final ReadDebt memtableDebt;
    private final Sequences sequences;
    private final WritePath writes;

    /** Whoever holds a mark owns its slot's reader. Unlike thread locals, they stay few under virtual threads. */
    private final @Nullable PointReader[] readers = new PointReader[ReadMarks.LENGTH];

    ReadPath(Versions versions, Sequences sequences, Health health, Meter meter, ReadDebt runDebt, WritePath writes) {
        this.versions = versions;
        this.sequences = sequences;
        this.health = health;
        this.meter = meter;
        this.runDebt = runDebt;
        this.writes = writes;
        memtableDebt = writes.memtableDebt;
    }

    public byte @Nullable [] get(long snapshot, int keyspace, byte[] key) {
        Version version = versions.tryMark();
        if (version == null) {
            return getAll(snapshot, keyspace, List.of(key)).getFirst();
        }
        try {
            int slot = ReadMarks.slotOfThisThread();
            PointReader reader = readers[slot];
            if (reader == null) {
                reader = new PointReader(runDebt, memtableDebt);
                readers[slot] = reader;
            }
            byte[] value = reader.get(version, resolve(snapshot), keyspace, key);
            if (reader.isSampled()) {
                meter.gets(keyspace, Meter.SAMPLE, value == null ? 0 : Meter.SAMPLE);
            }
            return value;
        } finally {
            versions.unmark();
        }
    }

    public List<byte @Nullable []> getAll(long snapshot, int keyspace, List<byte[]> keys) {
        Version version = versions.visit();
        try {
            long sequence = resolve(snapshot);
            PointReader reader = new PointReader(runDebt, memtableDebt);
            List<byte @Nullable []> values = new ArrayList<>(keys.size());
            for (byte[] key : keys) {
                health.checkOpen();
                values.add(reader.get(version, sequence, keyspace, key));
            }
            meter.gets(keyspace, values.size(), values.size() - Collections.frequency(values, null));
            return values;
        } finally {
            versions.leave(version);
        }
    }

    public RangeCursor cursor(long snapshot, int keyspace, byte[] start, byte[] end) {
        Version version = versions.pin();
        return new RangeCursor(this, version, resolve(snapshot), keyspace, start, end);
    }

    /** Opens a table for scanning. Close it. */
    public TableScan scan(long snapshot, int keyspace) {
        Version version = versions.pin();
        long sequence = resolve(snapshot);
        List<Memtable> memtables =
                version.flushing == null ? List.of(version.active) : List.of(version.active, version.flushing);
        return new TableScan(keyspace, sequence, memtables, version.tree(keyspace), new TableScan.Pin() {
            private final AtomicBoolean begun = new AtomicBoolean();

            @Override
            public RangeCursor cursor(byte[] start, byte[] end) {
                if (!version.tryPin()) {
                    throw new IllegalStateException("the scan is closed");
                }
                return new RangeCursor(ReadPath.this, version, sequence, keyspace, start, end);
            }

            @Override
            public void count(long rows, double columnShare) {
                if (!begun.getAndSet(true)) {
                    meter.scan(keyspace);
                }
                meter.scanned(keyspace, rows, columnShare);
            }

            @Override
            public void release() {
                versions.unpin(version);
            }
        });
    }

    /** Makes a read that has no handle of its own, with closing held off until it ends. */
    public <T> T undisturbed(Supplier<T> read) {
        Version version = versions.visit();
        try {
            return read.get();
        } finally {
            versions.leave(version);
        }
    }

    /** Names the file that holds a row which does not decode, or else the store's folder. */
    public DamagedFileException damageTo(int keyspace, byte[] key, byte[] value, RuntimeException cause) {
        Version version = versions.visit();
        try {
            FileCursor cursor = new FileCursor(new Entry());
            for (RunFile file :
                    version.tree(keyspace).overlapping(0, Tree.LAST_LEVEL, key, Keys.successor(key, key.length))) {
                cursor.open(file);
                for (boolean found = cursor.find(key); found; found = cursor.olderVersion()) {
                    if (Arrays.equals(cursor.value(), value)) {
                        return file.damage(cursor.block(), cause);
                    }
                }
            }
            return health.damage(cause);
        } finally {
            versions.leave(version);
        }
    }

    /** Replaces a memtable's dead keys, unless a writer is busy or another reader has been quicker. */
    void replaceDeadKeys(Memtable memtable, @Nullable DeadKeys old, LongFunction<DeadKeys> asOfNow) {
        writes.tryBetweenWrites(() -> {
            if (Objects.equals(memtable.deadKeys(), old)) {
                memtable.watch(asOfNow.apply(sequences.visible()));
            }
        });
    }

    private long resolve(long snapshot) {
        return snapshot == PRESENT ? sequences.visible() : snapshot;
    }
}
