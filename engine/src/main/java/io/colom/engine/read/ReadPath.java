package io.colom.engine.read;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.compaction.Tree;
import io.colom.engine.base.Health;
import io.colom.engine.base.Latencies;
import io.colom.engine.base.ReadDebt;
import io.colom.engine.base.ReadFeedback;
import io.colom.engine.base.StoreClock;
import io.colom.engine.base.UsageMeter;
import io.colom.engine.merge.StoreParts;
import io.colom.engine.state.Catalog;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.ReadMarks;
import io.colom.engine.state.Sequences;
import io.colom.engine.state.Version;
import io.colom.engine.state.Versions;
import io.colom.engine.write.CommitPipeline;
import io.colom.memtable.DeadKeys;
import io.colom.records.Keys;
import io.colom.run.ArrayValue;
import io.colom.run.DamagedFileException;
import io.colom.run.Entry;
import io.colom.run.FileCursor;
import io.colom.run.RunFile;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Serves gets and cursors, at the present or at a snapshot. Thread-safe. Reads wait for no lock, except the one under
 * which a memtable's first cursors put its keys in order.
 */
public final class ReadPath {
    /** Stands for a snapshot's sequence number in a read that sees whatever has been written when it begins. */
    public static final long PRESENT = -1;

    /**
     * The most keys that {@code getAll} reads under a {@linkplain ReadMarks mark}. Freeing a version waits for its
     * marks, so a longer call takes a pin, and a reader of its own.
     */
    private static final int MAX_KEYS_UNDER_A_MARK = 1024;

    public final Versions versions;
    public final Health health;
    public final UsageMeter meter;
    public final FilterCounts filterCounts = new FilterCounts();
    public final Latencies getLatencies;
    final ReadDebt runDebt;
    final ReadDebt memtableDebt;

    /** How many dead keys cursors have stepped over, one by one. */
    public final LongAdder deadKeySteps = new LongAdder();

    /** How many cursors have been opened. */
    public final LongAdder cursorCount = new LongAdder();

    /**
     * The keys looked up by {@code getAll} and {@code getPart}. Single gets count in their readers, which is quicker.
     */
    private final LongAdder batchedGets = new LongAdder();

    final SpareCursors spareCursors = new SpareCursors();

    private final Sequences sequences;
    private final Catalog catalog;
    private final CommitPipeline writes;

    /**
     * A reader for each slot of the {@link ReadMarks}, owned by the thread that holds the slot's mark. Unlike thread
     * locals, they stay few under virtual threads.
     */
    private final @Nullable PointReader[] readers = new PointReader[ReadMarks.LENGTH];

    public ReadPath(StoreParts parts, ReadFeedback feedback, CommitPipeline writes, Latencies getLatencies) {
        this.writes = writes;
        this.getLatencies = getLatencies;
        versions = parts.versions();
        sequences = parts.sequences();
        catalog = parts.catalog();
        health = parts.health();
        meter = feedback.meter();
        runDebt = feedback.runDebt();
        memtableDebt = feedback.memtableDebt();
    }

    public byte @Nullable [] get(long snapshot, long millis, int keyspace, byte[] key) {
        Version version = tryMark(snapshot);
        if (version == null) {
            return getAll(snapshot, millis, keyspace, List.of(key)).getFirst();
        }
        try {
            long start = getLatencies.start();
            PointReader reader = readerOfThisThread(snapshot, millis, keyspace);
            byte[] value = reader.get(version, key);
            count(reader, keyspace, value != null, start);
            return value;
        } finally {
            versions.unmark();
        }
    }

    /** Copies a key's value into the buffer if it fits. Returns the value's length, or -1 if the key is absent. */
    public int get(long snapshot, long millis, int keyspace, byte[] key, byte[] buffer, int offset) {
        Version version = tryMark(snapshot);
        if (version == null) {
            return copyIfItFits(get(snapshot, millis, keyspace, key), buffer, offset);
        }
        try {
            long start = getLatencies.start();
            PointReader reader = readerOfThisThread(snapshot, millis, keyspace);
            int length = reader.get(version, key, buffer, offset);
            count(reader, keyspace, length != PointReader.ABSENT, start);
            return length;
        } finally {
            versions.unmark();
        }
    }

    /** Up to {@code length} bytes of a key's value, from {@code from} on; or null if the key is absent. */
    public byte @Nullable [] getPart(long snapshot, int keyspace, byte[] key, int from, int length) {
        batchedGets.increment();
        return lookUp(
                        snapshot,
                        StoreClock.NOW,
                        keyspace,
                        (reader, version) -> Optional.ofNullable(reader.getPart(version, key, from, length)))
                .orElse(null);
    }

    /** When a key will be absent: {@code Aging.FOREVER} if never, and {@code Lifetimes.ABSENT} if it is already. */
    public long expiry(long snapshot, long millis, int keyspace, byte[] key) {
        return lookUp(snapshot, millis, keyspace, (reader, version) -> reader.expiry(version, key));
    }

    /** Shows a visitor the parts of a key's value that are live now. */
    public void visit(long snapshot, int keyspace, byte[] key, PointReader.Visitor visitor) {
        lookUp(snapshot, StoreClock.NOW, keyspace, (reader, version) -> {
            reader.visit(version, key, visitor);
            return visitor;
        });
    }

    /** Makes a lookup of one key that is not a plain get. */
    <T> T lookUp(long snapshot, long millis, int keyspace, BiFunction<PointReader, Version, T> lookup) {
        Version marked = tryMark(snapshot);
        Version version = marked == null ? versions.visit(snapshot) : marked;
        try {
            PointReader reader = marked == null
                    ? bind(newReader(), snapshot, millis, keyspace)
                    : readerOfThisThread(snapshot, millis, keyspace);
            return lookup.apply(reader, version);
        } finally {
            if (marked == null) {
                versions.leave(version);
            } else {
                versions.unmark();
            }
        }
    }

    /** Marks the current version, if the read may use it: a snapshot may have a version of its own. */
    private @Nullable Version tryMark(long snapshot) {
        return versions.tryMark(snapshot);
    }

    public static int copyIfItFits(byte @Nullable [] value, byte[] buffer, int offset) {
        return value == null ? PointReader.ABSENT : ArrayValue.of(value).copyIfItFits(buffer, offset);
    }

    private PointReader readerOfThisThread(long snapshot, long millis, int keyspace) {
        int slot = ReadMarks.slotOfThisThread();
        PointReader reader = readers[slot];
        if (reader == null) {
            reader = newReader();
            readers[slot] = reader;
        }
        return bind(reader, snapshot, millis, keyspace);
    }

    private PointReader bind(PointReader reader, long snapshot, long millis, int keyspace) {
        long sequence = sequenceOf(snapshot);
        KeyspaceConfig config = config(keyspace);
        return reader.bind(config, sequence, millis == StoreClock.NOW ? StoreClock.NOW : config.timeOfRead(millis));
    }

    public PointReader newReader() {
        return new PointReader(runDebt, memtableDebt, writes);
    }

    /**
     * Returns a keyspace's configuration. A read takes it after its version and its sequence number. Then it has the
     * layout of every row that the read sees, and the read cannot take a dropped keyspace for an empty one.
     */
    public KeyspaceConfig config(int keyspace) {
        return catalog.configs().of(keyspace);
    }

    public KeyspaceConfigs configs() {
        return catalog.configs();
    }

    /** The configuration of every keyspace and table. */
    public List<KeyspaceConfig> allConfigs() {
        KeyspaceConfigs configs = catalog.configs();
        return configs.definitions().values().stream()
                .map(definition -> configs.of(definition.id()))
                .toList();
    }

    /** How many keys have been looked up. */
    public long getCount() {
        return batchedGets.sum()
                + Arrays.stream(readers)
                        .mapToLong(reader -> reader == null ? 0 : reader.gets)
                        .sum();
    }

    private void count(PointReader reader, int keyspace, boolean hit, long start) {
        reader.gets++;
        if (hit) {
            reader.reportTime(meter.times);
        }
        getLatencies.end(start);
        if (reader.isSampled()) {
            meter.gets(keyspace, UsageMeter.SAMPLE, hit ? UsageMeter.SAMPLE : 0);
            reader.filterCounts.handTo(filterCounts);
        }
    }

    public List<byte @Nullable []> getAll(long snapshot, long millis, int keyspace, List<byte[]> keys) {
        Version marked = keys.size() <= MAX_KEYS_UNDER_A_MARK ? tryMark(snapshot) : null;
        if (marked != null) {
            try {
                return getAll(readerOfThisThread(snapshot, millis, keyspace), marked, keyspace, keys);
            } finally {
                versions.unmark();
            }
        }
        Version version = versions.visit(snapshot);
        try {
            return getAll(bind(newReader(), snapshot, millis, keyspace), version, keyspace, keys);
        } finally {
            versions.leave(version);
        }
    }

    private List<byte @Nullable []> getAll(PointReader reader, Version version, int keyspace, List<byte[]> keys) {
        List<byte @Nullable []> values = new MultiReader(reader, version, keys).read(keyspace, health::checkOpen);
        batchedGets.add(values.size());
        meter.gets(keyspace, values.size(), values.size() - Collections.frequency(values, null));
        reader.filterCounts.handTo(filterCounts);
        return values;
    }

    /** Opens a cursor from {@code start} up to {@code end}. Close it. */
    public RangeCursor cursor(long snapshot, long millis, int keyspace, byte[] start, byte[] end) {
        cursorCount.increment();
        return pin(
                snapshot,
                millis,
                keyspace,
                (version, sequence, config, nowMillis) ->
                        new RangeCursor(this, version, sequence, config, nowMillis, start, end));
    }

    /** Makes a reader that takes over a pin on a version. */
    public interface PinnedReader<T> {
        T open(Version version, long sequence, KeyspaceConfig config, long nowMillis);
    }

    /** Pins the current version for a long read of one keyspace, and unpins it again if the reader fails to open. */
    public <T> T pin(long snapshot, long millis, int keyspace, PinnedReader<T> reader) {
        Version version = versions.pin(snapshot);
        try {
            long sequence = sequenceOf(snapshot);
            KeyspaceConfig config = config(keyspace);
            return reader.open(version, sequence, config, config.timeOfRead(millis));
        } catch (RuntimeException | Error e) {
            versions.unpin(version);
            throw e;
        }
    }

    /** Returns the value of a present key whose newest version, as the reader is bound, is a merge operand. */
    public static byte[] resolve(PointReader reader, Version version, byte[] key) {
        byte[] value = reader.get(version, key);
        if (value == null) {
            throw new MalformedDataException("a lookup does not find the operand of " + Keys.show(key));
        }
        return value;
    }

    /** Shows an action the current version, and configurations that are no older than it. */
    public void inspect(BiConsumer<Version, KeyspaceConfigs> action) {
        Version version = versions.visit();
        try {
            action.accept(version, catalog.configs());
        } finally {
            versions.leave(version);
        }
    }

    public SizeEstimator.Size estimate(int keyspace, byte[] start, byte[] end) {
        Version version = versions.visit();
        try {
            return SizeEstimator.estimate(version, config(keyspace).id, start, end);
        } finally {
            versions.leave(version);
        }
    }

    /** Runs a read that has no handle of its own, and keeps the store from closing until it ends. */
    public <T> T undisturbed(Supplier<T> read) {
        Version version = versions.visit();
        try {
            return read.get();
        } finally {
            versions.leave(version);
        }
    }

    /**
     * Makes the exception for a row that does not decode. It names the file that holds the row, or else the store's
     * folder.
     */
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

    /** Makes the walk by which a cursor on a pinned version uses, and adds to, what is known of dead keys. */
    DeadKeyWalk deadKeyWalk(Version version, DeadKeys.Reader reader) {
        // A version that went stale before the sequence number was read lacks writes that others saw at that number.
        boolean whole =
                version == versions.current() || reader.snapshot() <= version.active.lastSequence(reader.keyspace());
        return whole
                ? new DeadKeyWalk(version.active.deadKeys(), reader, this::tryBetweenWrites, deadKeySteps)
                : new DeadKeyWalk(new DeadKeys(0), reader, _ -> {}, deadKeySteps);
    }

    private void tryBetweenWrites(LongConsumer action) {
        writes.tryBetweenWrites(() -> action.accept(sequences.visible()));
    }

    private long sequenceOf(long snapshot) {
        return snapshot == PRESENT ? sequences.visible() : snapshot;
    }
}
