package io.colom.engine;

import io.colom.compaction.Tree;
import io.colom.memtable.Memtable;
import io.colom.memtable.RangeDeletions;
import io.colom.run.Aging;
import io.colom.run.ArrayValue;
import io.colom.run.Entry;
import io.colom.run.FileCursor;
import io.colom.run.Keys;
import io.colom.run.RunFile;
import io.colom.run.Value;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Looks up one key, newest source first. For one thread at a time. It allocates only the value that it returns, unless
 * it meets operands.
 */
@SuppressWarnings("NullAway.Init") // Nothing may be called before bind.
final class PointReader {
    static final int ABSENT = -1;

    /** In place of a time: that of the clock, once an entry that can expire is met. */
    static final long CLOCK = Long.MAX_VALUE;

    /** In place of a time: nothing has expired. */
    static final long TIMELESS = Long.MIN_VALUE;

    /** After so many, the oldest run's filter is not asked: it would only add a cache miss to each hit. */
    private static final int TRUSTED_STREAK = 16;

    /** A read that has had to apply so many operands leaves its result in the memtable, for the next. */
    private static final int OPERANDS_WORTH_SPARING = 16;

    final FilterCounts.Share filterCounts = new FilterCounts.Share();
    private final Entry entry = new Entry();
    private final FileCursor cursor = new FileCursor(entry);
    private final InMemtable inMemtable = new InMemtable();
    private final ArrayValue made = new ArrayValue();
    private final Operands operands = new Operands();
    private final WritePath writes;
    private final ReadDebt runDebt;
    private final ReadDebt memtableDebt;
    private Rules rules;
    private long snapshot;
    private long nowMillis;
    private boolean metExpiry;

    /** The latest expiry of the live versions that have been met. */
    private long latestExpiry = Lifetimes.ABSENT;

    /** The put that has settled the key, if one has. */
    private @Nullable Value found;

    /** How many searches of an oldest run, in a row, have found their key. */
    private int hitsInOldestRun;

    private int untilSample = Meter.SAMPLE;

    PointReader(ReadDebt runDebt, WritePath writes) {
        this.runDebt = runDebt;
        this.writes = writes;
        memtableDebt = writes.memtableDebt;
    }

    /** Turns to a keyspace, as of a sequence number and a time. */
    PointReader bind(Rules newRules, long newSnapshot, long millis) {
        if (rules != newRules) {
            rules = newRules;
        }
        snapshot = newSnapshot;
        nowMillis = millis;
        return this;
    }

    /** True at one call in {@link Meter#SAMPLE}. */
    boolean isSampled() {
        untilSample = (untilSample == 0 ? Meter.SAMPLE : untilSample) - 1;
        return untilSample == 0;
    }

    byte @Nullable [] get(Version version, byte[] key) {
        try {
            Value value = find(version, key);
            return value == null ? null : value.value();
        } finally {
            forget();
        }
    }

    /** Gives the value's length, or {@link #ABSENT}, and copies it if it fits. */
    int get(Version version, byte[] key, byte[] buffer, int offset) {
        try {
            Value value = find(version, key);
            return value == null ? ABSENT : value.copyIfItFits(buffer, offset);
        } finally {
            forget();
        }
    }

    /** When the last of the versions that make up a key's value expires, or {@link Lifetimes#ABSENT}. */
    long expiry(Version version, byte[] key) {
        try {
            search(version, key, Keys.hash(key, 0, key.length));
            return latestExpiry;
        } finally {
            forget();
        }
    }

    /** A reader lives as long as its store, and must keep no memtable or value alive. */
    void forget() {
        metExpiry = false;
        latestExpiry = Lifetimes.ABSENT;
        found = null;
        inMemtable.memtable = null;
        if (!operands.isEmpty()) {
            operands.clear();
            made.clear();
        }
    }

    private @Nullable Value find(Version version, byte[] key) {
        long hash = Keys.hash(key, 0, key.length);
        search(version, key, hash);
        if (operands.isEmpty()) {
            return found;
        }
        made.bytes = operands.applyTo(key, found == null ? null : found.value(), rules.operator());
        if (operands.count() >= OPERANDS_WORTH_SPARING && !metExpiry && made.bytes.length <= Keys.MAX_BYTES) {
            int newest = version.active.find(rules.id, key, hash, snapshot);
            if (newest != Memtable.NO_VERSION) {
                writes.tryToResolve(version.active, rules.id, key, newest, made.bytes);
            }
        }
        return made;
    }

    private void search(Version version, byte[] key, long hash) {
        Memtable flushing = version.flushing;
        if (!settles(version.active, key, hash) && (flushing == null || !settles(flushing, key, hash))) {
            searchRuns(version.tree(rules.id), key, hash);
        }
    }

    private void searchRuns(Tree tree, byte[] key, long hash) {
        long lostNanos = -ReadDebt.PROBE_NANOS;
        for (int rank = 0; rank < tree.runCount(); rank++) {
            RunFile file = tree.run(rank).fileHolding(key);
            if (file != null) {
                lostNanos += ReadDebt.PROBE_NANOS + ReadDebt.searchNanos(file.deletions());
                if (settles(file, search(file, rank == tree.runCount() - 1, key, hash), key)) {
                    break;
                }
            }
        }
        runDebt.add(lostNanos, rules.id, key);
    }

    private boolean search(RunFile file, boolean oldest, byte[] key, long hash) {
        boolean passed = (oldest && hitsInOldestRun == TRUSTED_STREAK) || file.mayContain(hash);
        if (passed) {
            cursor.open(file);
            if (untilSample == 1) {
                file.sampleGet();
            }
        }
        boolean hit = passed && cursor.find(key);
        filterCounts.note(passed, hit);
        if (oldest) {
            hitsInOldestRun = hit ? Math.min(TRUSTED_STREAK, hitsInOldestRun + 1) : 0;
        }
        return hit;
    }

    /** For whoever visits the sources in an order of its own. */
    FileCursor cursor() {
        return cursor;
    }

    /** Whether the sources that it has been shown have given the key an operand. */
    boolean hasOperands() {
        return !operands.isEmpty();
    }

    /** The value that a source has settled the key with, leaving out any operands. Then it is ready for another. */
    byte @Nullable [] take() {
        try {
            return found == null ? null : found.value();
        } finally {
            forget();
        }
    }

    /** A source settles a key with any visible version but an operand, or range deletion: all after it are older. */
    boolean settles(Memtable memtable, byte[] key, long hash) {
        RangeDeletions deletions = memtable.deletions(rules.id);
        long deletedAt = deletions.newestAt(key, snapshot);
        memtableDebt.add(ReadDebt.searchNanos(deletions), rules.id, key);
        for (int version = memtable.find(rules.id, key, hash, snapshot);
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

    /** The same for a file, in which the {@link #cursor} stands on the key if that is a {@code hit}. */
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
        if (!Visibility.isLive(version.kind(), version.sequence, deletedAt)
                || (rules.aging.concerns(version.expiry) && hasExpired(version, value, key))) {
            return true;
        }
        latestExpiry = Math.max(latestExpiry, version.expiry == Entry.NEVER ? Aging.FOREVER : version.expiry);
        if (version.kind() == Entry.PUT) {
            found = value;
            return true;
        }
        operands.addOlder(key, value.value(), rules.operator());
        debt.add(ReadDebt.OPERAND_NANOS, rules.id, key);
        return false;
    }

    private boolean hasExpired(Entry version, Value value, byte[] key) {
        metExpiry |= version.expiry != Entry.NEVER;
        inMemtable.entry.key = key;
        inMemtable.entry.keyLength = key.length;
        nowMillis = nowMillis == CLOCK ? rules.nowMillis() : nowMillis;
        return rules.aging.timeOf(version, value) <= rules.aging.cutoff(nowMillis);
    }

    private static final class InMemtable implements Value {
        /** It has its key only once that is needed. */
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
    }
}
