package io.colom.engine.read;

import io.colom.compaction.Tree;
import io.colom.cost.Part;
import io.colom.engine.base.Lifetimes;
import io.colom.engine.base.OperationTimes;
import io.colom.engine.base.ReadDebt;
import io.colom.engine.base.StoreClock;
import io.colom.engine.base.UsageMeter;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.OperandSummary;
import io.colom.engine.state.Version;
import io.colom.engine.write.CommitPipeline;
import io.colom.memtable.Memtable;
import io.colom.memtable.RangeDeletions;
import io.colom.records.Keys;
import io.colom.run.Aging;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import io.colom.run.EntryKind;
import io.colom.run.FileCursor;
import io.colom.run.RunFile;
import io.colom.run.RunFormat;
import io.colom.run.Value;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Looks up one key, newest source first. For one thread at a time. It allocates only the value that it returns, unless
 * it meets merge operands.
 */
@SuppressWarnings("NullAway.Init") // Nothing may be called before bind.
public final class PointReader {
    static final int ABSENT = -1;

    /** Stands for the time of a read at which nothing has expired. */
    public static final long TIMELESS = Long.MIN_VALUE;

    /**
     * After this many hits in a row in the oldest run, its filter is not asked: that would only add a cache miss to
     * each hit.
     */
    private static final int TRUSTED_STREAK = 16;

    /** The get of each sample that is timed, which is not the one that is counted. */
    private static final int TIMED_SAMPLE = UsageMeter.SAMPLE / 2;

    final FilterCounts.Share filterCounts = new FilterCounts.Share();
    private final Entry entry = new Entry();
    private final FileCursor cursor = new FileCursor(entry);
    private final InMemtable inMemtable = new InMemtable();
    private final Operands operands = new Operands();
    private final CommitPipeline writes;
    private final ReadDebt runDebt;
    private final ReadDebt memtableDebt;
    private KeyspaceConfig config;
    private long snapshot;
    private long nowMillis;
    private boolean metExpiry;

    /** The live put that has settled the key, if one has. */
    private @Nullable Value found;

    private long foundExpiry;

    /**
     * The {@link Version} that a get reads, set only if the get gathers merge operands. If this and the visitor are
     * both null, a lookup ends at the first operand.
     */
    private @Nullable Version gathering;

    private long keyHash;
    private @Nullable Visitor visitor;
    private boolean endedAtOperand;

    /** How many searches of an oldest run, in a row, have found their key. */
    private int hitsInOldestRun;

    /** For each run, the index of its file that may hold the key, or -1. */
    private int[] fileIndexes = {};

    /** What touching filters gave. Storing it keeps the compiler from leaving out the reads. */
    @SuppressWarnings("UnusedVariable")
    private int touched;

    private int untilSample = UsageMeter.SAMPLE;

    /** When this get began to search its oldest run, and that file's format, if the get is timed for the cost model. */
    private long timedFrom;

    private @Nullable RunFormat timedFormat;

    /** Receives the live operands of a key, newest first, and then the live put beneath them. */
    public interface Visitor {
        /**
         * Visits one operand or put, whose expiry is {@link Aging#FOREVER} if it has none. Returns true to end the
         * lookup.
         */
        boolean visit(EntryKind kind, long expiry, Value value);
    }

    PointReader(ReadDebt runDebt, ReadDebt memtableDebt, CommitPipeline writes) {
        this.runDebt = runDebt;
        this.writes = writes;
        this.memtableDebt = memtableDebt;
    }

    /**
     * Points the reader at a keyspace, as of a sequence number and a time. Given {@link StoreClock#NOW}, it reads the
     * clock when it first needs the time.
     */
    public PointReader bind(KeyspaceConfig newConfig, long newSnapshot, long millis) {
        if (config != newConfig) {
            config = newConfig;
        }
        timedFrom = OperationTimes.UNTIMED;
        snapshot = newSnapshot;
        nowMillis = millis;
        return this;
    }

    /** How many gets it has served. The thread that has the reader counts; any other may see an older count. */
    long gets;

    /** Returns true for one call in {@link UsageMeter#SAMPLE}. */
    boolean isSampled() {
        untilSample = (untilSample == 0 ? UsageMeter.SAMPLE : untilSample) - 1;
        return untilSample == 0;
    }

    /** Reports the time of a get that has found its key, if it was timed. */
    void reportTime(OperationTimes times) {
        if (timedFrom != OperationTimes.UNTIMED && timedFormat != null) {
            times.end(timedFrom, config.id, Part.LOOKUPS, timedFormat, 1, false);
        }
    }

    long snapshot() {
        return snapshot;
    }

    public byte @Nullable [] get(Version version, byte[] key) {
        try {
            gather(version, key);
            byte[] put = found == null ? null : found.value();
            return operands.isEmpty() ? put : applyOperands(version.active, key, put);
        } finally {
            forget();
        }
    }

    /** Copies a key's value into the buffer if it fits. Returns the value's length, or {@link #ABSENT}. */
    int get(Version version, byte[] key, byte[] buffer, int offset) {
        try {
            gather(version, key);
            if (operands.isEmpty()) {
                return found == null ? ABSENT : found.copyIfItFits(buffer, offset);
            }
            byte[] value = applyOperands(version.active, key, found == null ? null : found.value());
            return ReadPath.copyIfItFits(value, buffer, offset);
        } finally {
            forget();
        }
    }

    /** Gives some of a key's value, and reads no more than that where it can. */
    byte @Nullable [] getPart(Version version, byte[] key, int from, int length) {
        try {
            gather(version, key);
            if (operands.isEmpty()) {
                return found == null ? null : found.part(from, length);
            }
            byte[] value = applyOperands(version.active, key, found == null ? null : found.value());
            return value == null ? null : ArrayValue.of(value).part(from, length);
        } finally {
            forget();
        }
    }

    /** Shows a visitor the live operands and put of a key, without calling the merge operator. */
    void visit(Version version, byte[] key, Visitor partVisitor) {
        try {
            visitor = partVisitor;
            search(version, key, Keys.hash(key, 0, key.length));
            if (found != null) {
                partVisitor.visit(EntryKind.PUT, foundExpiry, found);
            }
        } finally {
            visitor = null;
            forget();
        }
    }

    /** When the last part of a key's value expires, or {@link Lifetimes#ABSENT}. */
    long expiry(Version version, byte[] key) {
        long[] latest = {Lifetimes.ABSENT};
        visit(version, key, (_, expiry, _) -> {
            latest[0] = Math.max(latest[0], expiry);
            return expiry == Aging.FOREVER;
        });
        return latest[0];
    }

    /** Whether any part of a key's value is live. */
    boolean isPresent(Version version, byte[] key) {
        boolean[] present = {false};
        visit(version, key, (_, _, _) -> {
            present[0] = true;
            return true;
        });
        return present[0];
    }

    /** Clears the last lookup. A reader lives as long as its store, and must keep no memtable or value alive. */
    void forget() {
        metExpiry = false;
        endedAtOperand = false;
        found = null;
        gathering = null;
        inMemtable.memtable = null;
        if (!operands.isEmpty()) {
            operands.clear();
        }
    }

    private void gather(Version version, byte[] key) {
        gathering = version;
        keyHash = Keys.hash(key, 0, key.length);
        search(version, key, keyHash);
    }

    /**
     * Applies the collected operands to the put. After many operands, spares the next read that work by leaving a put
     * in the memtable or, if they expire, a summary in the cache.
     */
    private byte @Nullable [] applyOperands(Memtable memtable, byte[] key, byte @Nullable [] put) {
        boolean isWorthSparing = operands.count() >= Operands.WORTH_SPARING;
        if (isWorthSparing && metExpiry) {
            operands.summarize(put == null ? null : new OperandSummary.Part(put, foundExpiry), nowMillis);
        }
        byte[] value = operands.applyTo(put, nowMillis);
        if (isWorthSparing && !metExpiry && value != null && value.length <= Keys.MAX_BYTES) {
            int newest = memtable.find(config.id, key, keyHash, snapshot);
            if (newest != Memtable.NO_VERSION) {
                writes.tryToResolve(memtable, config.id, key, newest, value);
            }
        }
        return value;
    }

    private void search(Version version, byte[] key, long hash) {
        Memtable flushing = version.flushing;
        if (!settles(version.active, key, hash) && (flushing == null || !settles(flushing, key, hash))) {
            searchRuns(version.tree(config.id), key, hash);
        }
    }

    private void searchRuns(Tree tree, byte[] key, long hash) {
        long lostNanos = -ReadDebt.PROBE_NANOS;
        cursor.findValuesIn(tree.values());
        findFiles(tree, key, hash);
        for (int rank = 0; rank < tree.runCount(); rank++) {
            RunFile file = fileIndexes[rank] < 0 ? null : tree.run(rank).file(fileIndexes[rank]);
            if (file != null) {
                lostNanos += ReadDebt.PROBE_NANOS + ReadDebt.searchNanos(file.deletions());
                if (settles(file, search(file, rank == tree.runCount() - 1, key, hash), key)) {
                    break;
                }
            }
        }
        runDebt.add(lostNanos, config.id, key);
    }

    /** Finds each run's file for a key, and then touches all their filters, so that those cache misses overlap. */
    private void findFiles(Tree tree, byte[] key, long hash) {
        int runs = tree.runCount();
        if (fileIndexes.length < runs) {
            fileIndexes = new int[2 * runs];
        }
        for (int rank = 0; rank < runs; rank++) {
            fileIndexes[rank] = tree.run(rank).indexHolding(key);
        }
        int probed = hitsInOldestRun == TRUSTED_STREAK ? runs - 1 : runs;
        for (int rank = 0; probed > 1 && rank < probed; rank++) {
            touched += fileIndexes[rank] < 0
                    ? 0
                    : tree.run(rank).file(fileIndexes[rank]).touchFilter(hash);
        }
    }

    private boolean search(RunFile file, boolean oldest, byte[] key, long hash) {
        if (oldest && untilSample == TIMED_SAMPLE) {
            timedFormat = file.format();
            timedFrom = System.nanoTime();
        }
        boolean passed = (oldest && hitsInOldestRun == TRUSTED_STREAK) || file.mayContain(hash);
        if (passed) {
            cursor.open(file);
        }
        boolean hit = passed && cursor.find(key);
        filterCounts.note(passed, hit);
        if (oldest) {
            hitsInOldestRun = hit ? Math.min(TRUSTED_STREAK, hitsInOldestRun + 1) : 0;
        }
        return hit;
    }

    /** The reader's file cursor, for a caller that searches the sources in an order of its own. */
    FileCursor cursor() {
        return cursor;
    }

    /** Whether the lookup has ended at a merge operand, so that the key needs a full get. */
    boolean hasOperands() {
        return endedAtOperand;
    }

    /** Returns the value of the put that settled the key, if any and without operands, and clears the lookup. */
    byte @Nullable [] take() {
        try {
            return found == null ? null : found.value();
        } finally {
            forget();
        }
    }

    /**
     * Looks a key up in a memtable, and returns whether that settles it, so that older sources need no search. A
     * visible put, tombstone or range tombstone settles a key.
     */
    boolean settles(Memtable memtable, byte[] key, long hash) {
        RangeDeletions deletions = memtable.deletions(config.id);
        long deletedAt = deletions.newestAt(key, snapshot);
        memtableDebt.add(ReadDebt.searchNanos(deletions), config.id, key);
        for (int version = memtable.find(config.id, key, hash, snapshot);
                version != Memtable.NO_VERSION;
                version = memtable.older(version)) {
            memtable.read(version, inMemtable.entry);
            inMemtable.memtable = memtable;
            inMemtable.version = version;
            if (settles(inMemtable.entry, inMemtable, key, deletedAt, memtableDebt)) {
                return true;
            }
        }
        return deletedAt > 0;
    }

    /** Returns whether a file settles a key. If {@code hit}, the {@link #cursor} must stand on the key in that file. */
    boolean settles(RunFile file, boolean hit, byte[] key) {
        long deletedAt = file.deletions().newestAt(key, snapshot);
        for (boolean more = hit; more; more = cursor.olderVersion()) {
            if (entry.sequence <= snapshot && settles(entry, cursor, key, deletedAt, runDebt)) {
                return true;
            }
        }
        return deletedAt > 0;
    }

    private boolean settles(Entry version, Value value, byte[] key, long deletedAt, ReadDebt debt) {
        if (!Visibility.isLive(version.kind(), version.sequence, deletedAt)) {
            return true;
        }
        boolean expired = config.aging.concerns(version.expiry) && hasExpired(version, value, key);
        if (expired && config.aging.hidesOnceExpired(version)) {
            return true;
        }
        long expiry = version.expiry == Entry.NEVER ? Aging.FOREVER : version.expiry;
        if (version.kind() == EntryKind.PUT) {
            found = value;
            foundExpiry = expiry;
            return true;
        }
        debt.add(ReadDebt.OPERAND_NANOS, config.id, key);
        if (visitor != null) {
            return !expired && visitor.visit(EntryKind.MERGE, expiry, value);
        }
        if (isCovered(version, key)) {
            return true;
        }
        if (expired) {
            operands.addExpired(version.sequence);
        } else {
            operands.addLive(version.sequence, value, expiry);
        }
        return false;
    }

    /**
     * Whether this lookup need not read an operand and the versions before it, because a summary or a later get will
     * give them.
     */
    private boolean isCovered(Entry operand, byte[] key) {
        if (gathering == null) {
            endedAtOperand = true;
            return true;
        }
        if (operands.isEmpty()) {
            operands.begin(config, gathering.tree(config.id), key, keyHash, operand.sequence);
        }
        boolean covered = operands.hasSummary() && operands.tryToCover(operand, now());
        metExpiry |= covered;
        return covered;
    }

    private boolean hasExpired(Entry version, Value value, byte[] key) {
        metExpiry |= version.expiry != Entry.NEVER;
        inMemtable.entry.key = key;
        inMemtable.entry.keyLength = key.length;
        return config.aging.timeOf(version, value) <= config.aging.cutoff(now());
    }

    private long now() {
        if (nowMillis == StoreClock.NOW) {
            nowMillis = config.timeOfRead(StoreClock.NOW);
        }
        return nowMillis;
    }

    private static final class InMemtable implements Value {
        /** The version's entry. Its key is set only when a check of expiry needs it. */
        final Entry entry = new Entry();

        @Nullable
        Memtable memtable;

        int version;

        @Override
        public int valueLength() {
            return Objects.requireNonNull(memtable).valueLength(version);
        }

        @Override
        public void copyValue(byte[] target, int at) {
            Objects.requireNonNull(memtable).copyValue(version, target, at);
        }

        @Override
        public void copyPart(int from, byte[] target) {
            Objects.requireNonNull(memtable).copyPart(version, from, target);
        }
    }
}
