package io.colom.engine.read;

import io.colom.codecs.bytes.MalformedDataException;
import io.colom.compaction.Tree;
import io.colom.cost.Part;
import io.colom.engine.base.OperationTimes;
import io.colom.engine.base.ReadDebt;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.Version;
import io.colom.memtable.DeadKeys;
import io.colom.memtable.Memtable;
import io.colom.records.Keys;
import io.colom.run.ArrayValue;
import io.colom.run.DeletedRanges;
import io.colom.run.Entry;
import io.colom.run.EntryCursor;
import io.colom.run.EntryKind;
import io.colom.run.FileCursor;
import io.colom.run.Fragment;
import io.colom.run.MergingCursor;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.RunFile;
import io.colom.run.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the live keys of a range as of one sequence number, in both directions. For one thread. It pins its
 * version.
 */
public final class RangeCursor implements KeyCursor {
    /** A cursor that stays open reports its steps to the usage meter after this many. */
    private static final int STEPS_PER_REPORT = 1 << 14;

    /** Looking for a stretch takes a search, so a source must first give this many keys in a row. */
    private static final int STREAK_BEFORE_STRETCH = 3;

    public final ReadPath reads;
    private final Version version;
    private final long snapshot;
    private final KeyspaceConfig config;
    private final int keyspace;
    private final long nowMillis;
    private final long cutoff;
    private final byte[] start;
    private final byte[] end;
    private final boolean boundedAbove;
    private final MergingCursor merged;
    private final DeadKeyWalk walk;
    private final List<Deleter> deleters = new ArrayList<>(0);
    private final List<EntryCursor> sources = new ArrayList<>();
    private final long openerId = Thread.currentThread().threadId();
    private final int memtables;
    private final int runs;
    private CursorState state = CursorState.NEW;
    private @Nullable PointReader resolver;

    /** The value that the current key's merge operands make, once it has been asked for. */
    private @Nullable Value resolved;

    /** Where the cursor last jumped to over dead keys since its seek, if anywhere. */
    private byte @Nullable [] pastDeadKeys;

    /** The source that gave the last key, and how many keys in a row it has given since its last stretch. */
    private int lastRank;

    private int streak;

    /** The file in which the cursor is crossing a stretch: live keys in a row, with no other source's between them. */
    private @Nullable FileCursor stretch;

    private int stepsInStretch;
    private int unreportedSeeks;
    private int unreportedSteps;

    /** When the cursor last sought, and the oldest run's file at that key, if it is timed for the cost model. */
    private long timedFrom;

    private @Nullable RunFile timedFile;

    /** A source that has range deletions, with the fragment that the cursor was last in. */
    private final class Deleter {
        final int rank;
        final DeletedRanges ranges;
        Fragment fragment = Fragment.NONE;

        /**
         * Where this source's range deletions last made older sources jump to, or null if not since all sources jumped.
         */
        byte @Nullable [] skippedTo;

        Deleter(int rank, DeletedRanges ranges) {
            this.rank = rank;
            this.ranges = ranges;
        }

        boolean covers(Entry entry) {
            if (!fragment.contains(entry)) {
                byte[] key = entry.copyKey();
                fragment = ranges.fragmentAt(key, snapshot);
                debtOf(rank).add(ReadDebt.searchNanos(ranges), keyspace, key);
            }
            return fragment.sequence != Fragment.NOT_DELETED;
        }
    }

    public RangeCursor(
            ReadPath reads,
            Version version,
            long snapshot,
            KeyspaceConfig config,
            long nowMillis,
            byte[] start,
            byte[] end) {
        this.reads = reads;
        this.version = version;
        this.snapshot = snapshot;
        this.config = config;
        this.nowMillis = nowMillis;
        keyspace = config.id;
        cutoff = config.aging.cutoff(nowMillis);
        this.start = start;
        this.end = end;
        boundedAbove = !Keys.isEnd(end);
        add(version.active);
        if (version.flushing != null) {
            add(version.flushing);
        }
        memtables = sources.size();
        Tree tree = version.tree(keyspace);
        for (int rank = 0; rank < tree.runCount(); rank++) {
            Run run = tree.run(rank);
            if (run.mayTouch(start, end)) {
                add(reads.spareCursors.take(sources.size() - memtables, run), run);
            }
        }
        runs = sources.size() - memtables;
        merged = new MergingCursor(sources);
        walk = reads.deadKeyWalk(version, new DeadKeys.Reader(keyspace, snapshot, config.aging, cutoff));
    }

    private void add(Memtable memtable) {
        if (memtable.lastSequence(keyspace) > 0) {
            add(memtable.cursor(keyspace), memtable.deletions(keyspace));
        }
    }

    private void add(EntryCursor source, DeletedRanges ranges) {
        if (!ranges.deletesNothing()) {
            deleters.add(new Deleter(sources.size(), ranges));
        }
        sources.add(source);
    }

    @Override
    public boolean first() {
        return seek(start);
    }

    @Override
    public boolean last() {
        return seekBefore(end);
    }

    @Override
    public boolean seek(byte[] bound) {
        unreportedSeeks++;
        byte[] from = Keys.max(bound, start);
        state = CursorState.LOST;
        reportSeek(from);
        return arriveFrom(from, true);
    }

    @Override
    public boolean seekBefore(byte[] bound) {
        unreportedSeeks++;
        byte[] before = Keys.min(bound, end);
        state = CursorState.LOST;
        reportSeek(Keys.isEnd(before) ? start : before);
        return arriveFrom(before, false);
    }

    @Override
    public boolean next() {
        return state == CursorState.FORWARDS ? step(true) : state.turn(this, true);
    }

    @Override
    public boolean previous() {
        return state == CursorState.BACKWARDS ? step(false) : state.turn(this, false);
    }

    /**
     * Steps on in the same direction. The state is stored only if it changes, which spares the garbage collector's
     * write barrier.
     */
    private boolean step(boolean forwards) {
        CursorState after = CursorState.LOST;
        try {
            boolean more;
            if (stretch != null && stepsInStretch > 0) {
                stepsInStretch--;
                unreportedSteps++;
                more = forwards ? stretch.next() : stretch.previous();
            } else {
                more = stepAmongSources(forwards);
            }
            after = CursorState.after(more, forwards);
            return more;
        } finally {
            if (after != state) {
                state = after;
            }
        }
    }

    private boolean stepAmongSources(boolean forwards) {
        leaveStretch();
        boolean more = arrive(merged.advance(), forwards);
        streak = more && merged.currentRank() == lastRank ? streak + 1 : 0;
        lastRank = more ? merged.currentRank() : lastRank;
        if (streak == STREAK_BEFORE_STRETCH) {
            streak = 0;
            enterStretch(forwards);
        }
        return more;
    }

    /** Finds the keys ahead that need no merging and no check, because they are like the current one. */
    private void enterStretch(boolean forwards) {
        if (merged.isAlone() && merged.current() instanceof RunCursor run && isPlainlyLive(run.entry)) {
            Entry rival = merged.runnerUp();
            byte[] limit = forwards ? (boundedAbove ? end : null) : (start.length > 0 ? start : null);
            if (rival != null && (limit == null || (rival.compareKey(limit) < 0) == forwards)) {
                limit = rival.copyKey();
            }
            stretch = run.fileCursor();
            stepsInStretch = stretch.alikeAhead(limit, forwards);
        }
    }

    /** Skipping a needless store skips the garbage collector's write barrier. */
    private void leaveStretch() {
        if (stretch != null) {
            stretch = null;
        }
    }

    @Override
    public Entry entry() {
        state.checkOnEntry();
        return stretch != null ? stretch.entry() : merged.current().entry;
    }

    @Override
    public Value stored() {
        state.checkOnEntry();
        if (stretch != null) {
            return stretch;
        }
        EntryCursor source = merged.current();
        return source.entry.kind() == EntryKind.PUT ? source : resolve();
    }

    private Value resolve() {
        if (resolved == null) {
            resolved = ArrayValue.of(ReadPath.resolve(resolver(), version, key()));
        }
        return resolved;
    }

    private PointReader resolver() {
        resolver = resolver == null ? reads.newReader().bind(config, snapshot, nowMillis) : resolver;
        return resolver;
    }

    /** Whether a key has expired, given its newest visible version. Older ones may outlast an operand. */
    private boolean hasExpired(Entry entry) {
        return config.aging.concerns(entry.expiry)
                && config.aging.timeOf(entry, merged.current()) <= cutoff
                && (config.aging.hidesOnceExpired(entry) || !resolver().isPresent(version, entry.copyKey()));
    }

    private boolean arriveFrom(byte[] bound, boolean forwards) {
        pastDeadKeys = null;
        leaveStretch();
        boolean more = arrive(jump(walk.beginAt(bound, forwards), forwards), forwards);
        walk.end();
        state = CursorState.after(more, forwards);
        return more;
    }

    /** Moves the sources to a bound, unless that is the end of the range. False if they have no key there. */
    private boolean jump(byte[] bound, boolean forwards) {
        for (int i = 0; i < deleters.size(); i++) {
            deleters.get(i).skippedTo = null;
        }
        boolean hasKey = forwards
                ? Keys.compare(bound, end) < 0 && merged.seek(bound)
                : Keys.compare(bound, start) > 0 && merged.seekBefore(bound);
        if (hasKey) {
            checkPassed(bound, forwards);
        }
        return hasKey;
    }

    /**
     * Throws if the sources stand short of a bound that they have jumped to. Among keys that are out of order a jump
     * can lead back, and a scan would then go in circles.
     */
    private void checkPassed(byte[] bound, boolean forwards) {
        if ((merged.current().entry.compareKey(bound) >= 0) != forwards) {
            throw new MalformedDataException("the keys of a run are out of order near " + Keys.show(bound));
        }
    }

    /** Goes on from where the sources stand to the first key that has a value. */
    private boolean arrive(boolean hasKey, boolean forwards) {
        if (++unreportedSteps >= STEPS_PER_REPORT) {
            report();
        }
        return hasKey && isInRange(forwards) && (isPlainlyLive(merged.current().entry) || skipDead(forwards));
    }

    private boolean isInRange(boolean forwards) {
        return forwards
                ? !boundedAbove || merged.current().entry.compareKey(end) < 0
                : start.length == 0 || merged.current().entry.compareKey(start) >= 0;
    }

    private boolean isPlainlyLive(Entry entry) {
        return entry.sequence <= snapshot
                && entry.kind() == EntryKind.PUT
                && deleters.isEmpty()
                && !config.aging.concerns(entry.expiry);
    }

    private boolean skipDead(boolean forwards) {
        resolved = null;
        boolean hasKey;
        do {
            if (!merged.seekVersion(snapshot)) {
                hasKey = leaveDeadKey(null, forwards);
                continue;
            }
            Entry entry = merged.current().entry;
            int rank = merged.currentRank();
            Deleter deleter = newestDeleter(entry, rank);
            if (Visibility.isLive(entry.kind(), entry.sequence, deleter == null ? 0 : deleter.fragment.sequence)
                    && !hasExpired(entry)) {
                walk.end();
                return true;
            }
            int culprit = deleter == null ? rank : deleter.rank;
            debtOf(culprit).addSkip(keyspace, entry);
            hasKey = leaveDeadKey(deleter != null && deleter.rank < rank ? deleter : null, forwards);
        } while (hasKey && isInRange(forwards));
        walk.end();
        return false;
    }

    /**
     * Moves past a dead key, by a jump where possible. A range tombstone of a {@code newer} source hides all that the
     * older sources hold in its range, so they can jump over it.
     */
    private boolean leaveDeadKey(@Nullable Deleter newer, boolean forwards) {
        byte[] pastDead = walk.pass(merged.current().entry, forwards);
        if (pastDead != null) {
            if (pastDeadKeys != null) {
                checkPassed(pastDeadKeys, forwards);
            }
            pastDeadKeys = pastDead;
            return jump(pastDead, forwards);
        }
        return newer == null ? merged.advance() : skipDeleted(newer, forwards);
    }

    private boolean skipDeleted(Deleter deleter, boolean forwards) {
        if (deleter.skippedTo != null) {
            checkPassed(deleter.skippedTo, forwards);
        }
        deleter.skippedTo = forwards ? deleter.fragment.end : deleter.fragment.start;
        return merged.skipDeleted(deleter.rank, deleter.fragment.start, deleter.fragment.end);
    }

    private ReadDebt debtOf(int rank) {
        return rank < memtables ? reads.memtableDebt : reads.runDebt;
    }

    /** The newest source, down to {@code rank}, with a visible range deletion over the entry's key. */
    private @Nullable Deleter newestDeleter(Entry entry, int rank) {
        for (int i = 0; i < deleters.size() && deleters.get(i).rank <= rank; i++) {
            if (deleters.get(i).covers(entry)) {
                return deleters.get(i);
            }
        }
        return null;
    }

    private void reportSeek(byte[] key) {
        timedFrom = runs == 0 ? OperationTimes.UNTIMED : reads.meter.times.startSomeRanges();
        if (timedFrom != OperationTimes.UNTIMED) {
            Tree tree = version.tree(keyspace);
            timedFile = tree.run(tree.runCount() - 1).fileHolding(key);
        }
        reads.runDebt.add((runs - 1L) * ReadDebt.SEEK_NANOS, keyspace, key);
        if (memtables > 0) {
            reads.memtableDebt.add(ReadDebt.seekNanos(version.active.keyCount()), keyspace, key);
        }
    }

    private void report() {
        // Only the start of a long pass counts, or one export would outweigh every query and change the formats.
        if (unreportedSeeks == 1 && timedFile != null) {
            reads.meter.times.end(timedFrom, keyspace, Part.RANGES, timedFile.format(), unreportedSteps, false);
        }
        if (unreportedSeeks > 0) {
            reads.meter.ranges(keyspace, unreportedSeeks, unreportedSteps);
        }
        unreportedSeeks = 0;
        unreportedSteps = 0;
    }

    @Override
    public Version version() {
        return version;
    }

    @Override
    public void close() {
        report();
        // Another thread may be cancelling a query whose own thread has not let go of this cursor yet.
        for (int rank = memtables;
                rank < sources.size() && Thread.currentThread().threadId() == openerId;
                rank++) {
            reads.spareCursors.giveBack(rank - memtables, (RunCursor) sources.get(rank));
        }
        sources.clear();
        reads.versions.unpin(version);
    }
}
