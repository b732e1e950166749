package io.colom.engine.txn;

import io.colom.compaction.Tree;
import io.colom.engine.base.StoreFailure;
import io.colom.engine.read.ReadPath;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.state.KeyspaceConfigs;
import io.colom.engine.state.Version;
import io.colom.memtable.Memtable;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.records.Values;
import io.colom.run.DeletedRanges;
import io.colom.run.EntryCursor;
import io.colom.run.Fragment;
import io.colom.run.Run;
import io.colom.run.RunCursor;
import io.colom.run.RunFile;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys and ranges that a transaction has read, and whether any has been written since. For one thread, but the
 * threads of its queries may add and withdraw ranges at any time.
 */
final class ReadSet {
    /** A span that has more keys than this in a memtable is checked against the memtable's latest writes instead. */
    private static final int FEW_KEYS = 64;

    private static final int HEAP_BYTES_PER_KEY = 48;
    private static final int MAX_RANGES = 1 << 17;
    private static final long MAX_KEY_HEAP_BYTES = Runtime.getRuntime().maxMemory() / 8;

    private final List<Key> keys = new ArrayList<>();
    private final List<Span> spans = new ArrayList<>(0);

    /** The ranges of queries. Unlike the spans of cursors, they never grow. */
    private final List<Span> ranges = new ArrayList<>(0);

    private long keyHeapBytes;

    @SuppressWarnings("ArrayRecordComponent") // Keys are never compared.
    private record Key(int keyspace, byte[] bytes) {
        Span toSpan() {
            return Span.of(keyspace, bytes, Keys.successor(bytes, bytes.length));
        }
    }

    /** The least range that holds all that one cursor or query has looked at. */
    static final class Span {
        private final int keyspace;
        private byte[] start = Keys.END;
        private byte[] end = Keys.START;

        private Span(int keyspace) {
            this.keyspace = keyspace;
        }

        /** Widens the span to cover a range. The bounds are kept, not copied. */
        void cover(byte[] from, byte[] to) {
            if (Keys.compare(from, to) < 0) {
                start = Keys.min(start, from);
                end = Keys.max(end, to);
            }
        }

        private static Span of(int keyspace, byte[] start, byte[] end) {
            Span span = new Span(keyspace);
            span.cover(start, end);
            return span;
        }
    }

    void addKey(int keyspace, byte[] key) {
        keys.add(new Key(keyspace, key.clone()));
        keyHeapBytes += key.length + HEAP_BYTES_PER_KEY;
        if (keyHeapBytes > MAX_KEY_HEAP_BYTES) {
            spans.addAll(fold(keys.stream().map(Key::toSpan)));
            keys.clear();
            keyHeapBytes = 0;
        }
    }

    /** Adds a range, whose bounds are kept. Very many become one for each keyspace. */
    synchronized Span addRange(int keyspace, byte[] start, byte[] end) {
        if (ranges.size() == MAX_RANGES) {
            Collection<Span> folded = fold(ranges.stream());
            ranges.clear();
            ranges.addAll(folded);
        }
        ranges.add(Span.of(keyspace, start, end));
        return ranges.getLast();
    }

    /** Takes back a range that {@link #addRange} gave. One that has been folded with others still counts. */
    synchronized void withdraw(Span range) {
        range.start = Keys.END;
        range.end = Keys.START;
    }

    /**
     * Gives one span for each keyspace around the given ones. A write between those then conflicts too, which is safe.
     */
    private static Collection<Span> fold(Stream<Span> many) {
        Map<Integer, Span> byKeyspace = new HashMap<>();
        many.forEach(
                span -> byKeyspace.computeIfAbsent(span.keyspace, Span::new).cover(span.start, span.end));
        return byKeyspace.values();
    }

    /** Adds all that another has. */
    synchronized void addAll(ReadSet other) {
        synchronized (other) {
            keys.addAll(other.keys);
            keyHeapBytes += other.keyHeapBytes;
            spans.addAll(other.spans);
            spans.addAll(other.ranges);
        }
    }

    /** Forgets what was read of some keyspaces. */
    synchronized void forget(IntPredicate keyspaces) {
        keys.removeIf(key -> keyspaces.test(key.keyspace));
        spans.removeIf(span -> keyspaces.test(span.keyspace));
        ranges.removeIf(range -> keyspaces.test(range.keyspace));
    }

    Span addSpan(int keyspace) {
        spans.add(new Span(keyspace));
        return spans.getLast();
    }

    /**
     * Gives the conflict if anything read has a write after the snapshot, or else null. Compactions keep the sequence
     * numbers of such writes, tombstones too, for as long as the snapshot is open.
     *
     * @throws KeyspaceConfigs.DroppedException if a keyspace that was read has been dropped
     */
    synchronized StoreFailure.@Nullable Conflict findConflict(ReadPath reads, long snapshot) {
        spans.addAll(ranges);
        ranges.clear();
        try {
            reads.inspect((version, configs) -> check(version, snapshot, configs));
            return null;
        } catch (StoreFailure.Conflict conflict) {
            return conflict;
        }
    }

    private void check(Version version, long snapshot, KeyspaceConfigs configs) {
        for (Key key : keys) {
            KeyspaceConfig config = configs.of(key.keyspace);
            if (wasWritten(version, snapshot, key)) {
                throw conflict(config, describe(config, key.bytes));
            }
        }
        for (Span span : joinedSpans()) {
            KeyspaceConfig config = configs.of(span.keyspace);
            if (Keys.compare(span.start, span.end) < 0 && wasWritten(version, snapshot, span)) {
                throw conflict(config, describe(config, span));
            }
        }
    }

    /** Returns the spans with overlapping ones joined, so that no key is checked twice however often it was read. */
    private List<Span> joinedSpans() {
        if (spans.size() < 2) {
            return spans;
        }
        spans.sort(
                Comparator.<Span>comparingInt(span -> span.keyspace).thenComparing(span -> span.start, Keys::compare));
        List<Span> joined = new ArrayList<>();
        for (Span span : spans) {
            if (joined.isEmpty()
                    || joined.getLast().keyspace != span.keyspace
                    || Keys.compare(joined.getLast().end, span.start) < 0) {
                joined.add(new Span(span.keyspace));
            }
            joined.getLast().cover(span.start, span.end);
        }
        return joined;
    }

    /** What a conflict says before the name. Users never see the keys of a table or an index as bytes. */
    private static String describe(KeyspaceConfig config, byte[] key) {
        Layout layout = config.definition.layout();
        if (layout != null) {
            return "the key " + Values.describeKey(layout, key) + " of table";
        }
        return config.definition.index() == null ? "key " + Keys.show(key) + " of" : "a value of the index";
    }

    private static String describe(KeyspaceConfig config, Span span) {
        if (config.definition.layout() != null) {
            return "a range of table";
        }
        return config.definition.index() == null
                ? "the range from " + Keys.show(span.start) + " up to " + Keys.show(span.end) + " of"
                : "a range of the index";
    }

    private static StoreFailure conflict(KeyspaceConfig config, String what) {
        return StoreFailure.Conflict.since("read " + what + " '" + config.name + "', which has been written");
    }

    private static boolean wasWritten(Version version, long snapshot, Key key) {
        long hash = Keys.hash(key.bytes, 0, key.bytes.length);
        for (Memtable memtable : version.memtables()) {
            if (memtable.lastSequence(key.keyspace) > snapshot) {
                int newest = memtable.find(key.keyspace, key.bytes, hash, Long.MAX_VALUE);
                if ((newest != Memtable.NO_VERSION && memtable.sequence(newest) > snapshot)
                        || memtable.deletions(key.keyspace).newestAt(key.bytes, Long.MAX_VALUE) > snapshot) {
                    return true;
                }
            }
        }
        Tree tree = version.tree(key.keyspace);
        for (int rank = 0; rank < tree.runCount(); rank++) {
            Run run = tree.run(rank);
            RunFile file = run.fileHolding(key.bytes);
            if (file != null
                    && file.greatestSequence() > snapshot
                    && (file.mayContain(hash) || !file.deletions().deletesNothing())
                    && wasWritten(
                            RunCursor.inPlace(run),
                            run,
                            snapshot,
                            key.bytes,
                            Keys.successor(key.bytes, key.bytes.length))) {
                return true;
            }
        }
        return false;
    }

    private static boolean wasWritten(Version version, long snapshot, Span span) {
        for (Memtable memtable : version.memtables()) {
            if (memtable.lastSequence(span.keyspace) > snapshot
                    && wasWritten(
                            candidates(memtable, snapshot, span),
                            memtable.deletions(span.keyspace),
                            snapshot,
                            span.start,
                            span.end)) {
                return true;
            }
        }
        for (RunFile file : version.tree(span.keyspace).overlapping(0, Tree.LAST_LEVEL, span.start, span.end)) {
            if (file.greatestSequence() > snapshot
                    && wasWritten(
                            RunCursor.inPlace(new Run(0, List.of(file))),
                            file.deletions(),
                            snapshot,
                            span.start,
                            span.end)) {
                return true;
            }
        }
        return false;
    }

    /** A cursor that meets at least those of a span's keys in a memtable that were written after the snapshot. */
    private static EntryCursor candidates(Memtable memtable, long snapshot, Span span) {
        EntryCursor all = memtable.cursor(span.keyspace);
        int keys = 0;
        for (boolean found = all.seek(span.start); found && all.entry.compareKey(span.end) < 0; found = all.nextKey()) {
            if (++keys > FEW_KEYS) {
                Supplier<EntryCursor> recent =
                        memtable.writtenBetween(span.keyspace, snapshot, memtable.lastSequence(span.keyspace));
                return recent == null ? all : recent.get();
            }
        }
        return all;
    }

    private static boolean wasWritten(
            EntryCursor entries, DeletedRanges deletions, long snapshot, byte[] start, byte[] end) {
        for (byte[] from = start; !deletions.deletesNothing() && Keys.compare(from, end) < 0; ) {
            Fragment fragment = deletions.fragmentAt(from, Long.MAX_VALUE);
            if (fragment.sequence > snapshot) {
                return true;
            }
            from = fragment.end;
        }
        for (boolean found = entries.seek(start);
                found && entries.entry.compareKey(end) < 0;
                found = entries.nextKey()) {
            if (entries.entry.sequence > snapshot) {
                return true;
            }
        }
        return false;
    }
}
