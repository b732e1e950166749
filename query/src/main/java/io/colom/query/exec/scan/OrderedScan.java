package io.colom.query.exec.scan;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.RowStream;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Plan;
import io.colom.query.logical.Projection;
import io.colom.query.logical.SortKey;
import io.colom.query.source.Split;
import io.colom.query.typing.Terms;
import io.colom.query.value.Ranges;
import io.colom.records.Keys;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Streams rows in the order of their keys, or its reverse, without a sort: each sorted run is filtered by itself, and
 * the rows that pass are merged. The read-ahead grows with the chunks already read, so a LIMIT wastes little.
 */
public final class OrderedScan implements RowStream {
    private static final int MAX_SPLITS_PER_JOB = 32;
    private static final int FEW_ROWS = 128;

    private final TableRead read;
    private final Plan.Scan scan;
    private final Ranges ranges;
    private final boolean backwards;
    private final ReadAhead readAhead;
    private final Comparator<byte[]> order;
    private final PriorityQueue<ChunkCursor> waiting;

    /** The runs whose current chunk is used up. They read on only when more rows are asked for. */
    private final List<ChunkCursor> spent = new ArrayList<>();

    /**
     * The keys of the rows that were merged last, if the source can be confined to the keys that the result rests on.
     */
    private final @Nullable List<byte[]> mergedKeys;

    /** Whether it runs within a query's operators, whose threads it leaves alone, only to find {@link #lastKey}. */
    private boolean isProbe;

    /** The key of the row that has used up the limit, if one has and there are {@link #mergedKeys}. */
    private byte @Nullable [] lastKey;

    private int rangesBegun;
    private long toSkip;
    private long toGive;

    /** A cursor over the result rows of one sorted run, within one key range. */
    private final class ChunkCursor {
        private final List<Split> splits;
        private final boolean keyed;
        private final Deque<ReadAhead.Job> jobs = new ArrayDeque<>();
        private int splitsAssigned;
        private int splitsPerJob = 1;
        private int chunksRead;
        private List<@Nullable Object[]> rows = List.of();
        private List<byte[]> keys = List.of();
        private int next;

        ChunkCursor(List<Split> splits, boolean keyed) {
            this.splits = backwards ? splits.reversed() : splits;
            this.keyed = keyed;
        }

        /** Moves to the run's next chunk that has rows, or returns false at the end of the run. */
        boolean refill() {
            while (!jobs.isEmpty() || splitsAssigned < splits.size()) {
                ReadAhead.Job job = jobs.isEmpty() ? nextJob() : jobs.remove();
                while (!isProbe
                        && jobs.size() < chunksRead - 1
                        && splitsAssigned < splits.size()
                        && readAhead.hasRoom()) {
                    jobs.add(nextJob());
                    readAhead.offer(jobs.getLast());
                }
                Chunk chunk = readAhead.await(job);
                chunksRead++;
                if (!chunk.unread.isEmpty()) {
                    jobs.addFirst(readAhead.newJob(chunk.unread, keyed));
                }
                // Where a filter leaves little, one split is too small a job to hand to another thread.
                splitsPerJob = chunk.rows.size() < FEW_ROWS ? Math.min(2 * splitsPerJob, MAX_SPLITS_PER_JOB) : 1;
                rows = chunk.rows;
                keys = chunk.keys;
                next = 0;
                if (!rows.isEmpty()) {
                    return true;
                }
            }
            return false;
        }

        private ReadAhead.Job nextJob() {
            int first = splitsAssigned;
            splitsAssigned = Math.min(splits.size(), first + splitsPerJob);
            return readAhead.newJob(splits.subList(first, splitsAssigned), keyed);
        }

        byte[] key() {
            return keys.get(next);
        }
    }

    /** Gives the stream of a query that only filters, computes and limits a table's rows in key order; or else null. */
    public static @Nullable OrderedScan of(QueryContext context, Projection query) {
        Plan.Limit limit =
                query.plan() instanceof Plan.Limit own ? own : new Plan.Limit(query.plan(), Long.MAX_VALUE, 0);
        Plan rows = limit.input() instanceof Plan.Sort sort ? sort.input() : limit.input();
        if (!(rows instanceof Plan.Scan scan)) {
            return null;
        }
        TableRead read = new TableRead(context, scan, Terms.columnsOf(query.values()), List.of());
        KeyOrder order = KeyOrder.of(read.keys, limit.input() instanceof Plan.Sort sort ? sort.order() : List.of());
        return order == null
                ? null
                : new OrderedScan(read, scan, new Chunk.Shape(query.values(), limit.end(), order.backwards()), limit);
    }

    /** The keys that decide which are a scan's first rows in an order. Its source must be one that can be confined. */
    static Ranges keysOfFirst(TableRead read, Plan.Scan scan, List<SortKey> terms, long rows) {
        KeyOrder order = KeyOrder.of(read.keys, terms);
        if (order == null || rows == 0) {
            return Ranges.ALL;
        }
        Chunk.Shape shape = new Chunk.Shape(List.of(terms.getFirst().term()), rows, order.backwards());
        OrderedScan probe = new OrderedScan(read, scan, shape, new Plan.Limit(scan, 1, rows - 1));
        probe.isProbe = true;
        while (probe.next() != null) {
            read.context.check();
        }
        // A sort may give any of the rows that tie with the last.
        return probe.lastKey == null
                ? Ranges.ALL
                : probe.keysThrough(read.keys.prefixOf(probe.lastKey, order.columns()));
    }

    /** The keys from where the order begins to the last that has a prefix. */
    private Ranges keysThrough(byte[] prefix) {
        return backwards
                ? Ranges.of(prefix, null)
                : Ranges.of(Keys.START, Ranges.withPrefix(prefix).end(0));
    }

    private OrderedScan(TableRead read, Plan.Scan scan, Chunk.Shape shape, Plan.Limit limit) {
        this.read = read;
        this.scan = scan;
        ranges = read.worthReading(read.keys.ranges());
        read.context.counters.keyRanges.add(ranges.count());
        backwards = shape.backwards();
        toSkip = limit.offset();
        toGive = limit.limit();
        readAhead = new ReadAhead(read, shape);
        mergedKeys = read.table.source().canConfine() && toGive != Long.MAX_VALUE ? new ArrayList<>() : null;
        order = backwards ? (a, b) -> Keys.compare(b, a) : Keys::compare;
        waiting = new PriorityQueue<>(Comparator.comparing(ChunkCursor::key, order));
    }

    @Override
    public void print(boolean hasRun, List<String> lines) {
        lines.add("stream in " + (backwards ? "descending " : "") + "key order: " + read.describe()
                + (scan.filters().isEmpty()
                        ? ""
                        : scan.filters().stream()
                                .map(Term::toString)
                                .collect(Collectors.joining(", ", " where ", ""))));
    }

    @Override
    public void close() {
        waiting.clear();
        spent.clear();
    }

    @Override
    public boolean isSpent() {
        return toGive == 0;
    }

    @Override
    public @Nullable List<@Nullable Object[]> next() {
        List<@Nullable Object[]> rows = toGive == 0 ? null : nextMerged();
        if (rows == null) {
            return null;
        }
        int skipped = (int) Math.min(toSkip, rows.size());
        int given = (int) Math.min(toGive, rows.size() - skipped);
        toSkip -= skipped;
        toGive -= given;
        if (toGive == 0 && mergedKeys != null) {
            lastKey = mergedKeys.get(skipped + given - 1);
            if (!isProbe) {
                read.confine(keysThrough(lastKey));
            }
        }
        return rows.subList(skipped, skipped + given);
    }

    private @Nullable List<@Nullable Object[]> nextMerged() {
        while (true) {
            for (ChunkCursor run : spent) {
                if (run.refill()) {
                    waiting.add(run);
                }
            }
            spent.clear();
            if (!waiting.isEmpty()) {
                return merge();
            } else if (rangesBegun == ranges.count()) {
                return null;
            }
            beginRange(backwards ? ranges.count() - 1 - rangesBegun : rangesBegun);
            rangesBegun++;
        }
    }

    private void beginRange(int range) {
        List<List<Split>> runs = new ArrayList<>(read.sortedRuns(ranges, range));
        runs.removeIf(List::isEmpty);
        if (runs.size() == 1 && toSkip > Selection.MAX_ROWS) {
            runs.set(0, backwards ? skipWhole(runs.getFirst().reversed()).reversed() : skipWhole(runs.getFirst()));
        }
        for (List<Split> splits : runs) {
            spent.add(new ChunkCursor(splits, runs.size() > 1 || mergedKeys != null));
        }
    }

    /** Leaves out the first splits that lie wholly within the offset. Their rows are only counted. */
    private List<Split> skipWhole(List<Split> splits) {
        Worker worker = new Worker(read.context);
        try (worker) {
            SplitFilter filter = new SplitFilter(read, worker);
            for (int first = 0; first < splits.size(); first++) {
                long rows = 0;
                Operator.Reader reader = filter.reading(splits.get(first));
                for (Frame frame = reader.next(); frame != null; frame = reader.next()) {
                    rows += frame.size();
                }
                if (rows > toSkip) {
                    return splits.subList(first, splits.size());
                }
                toSkip -= rows;
            }
            return List.of();
        } catch (RuntimeException e) {
            throw worker.explain(e);
        }
    }

    /** Merges the runs' rows by key, until one run has used up its chunk. */
    private List<@Nullable Object[]> merge() {
        List<@Nullable Object[]> merged = new ArrayList<>();
        if (mergedKeys != null) {
            mergedKeys.clear();
        }
        while (true) {
            ChunkCursor run = waiting.remove();
            ChunkCursor rival = waiting.peek();
            do {
                if (mergedKeys != null) {
                    mergedKeys.add(run.key());
                }
                merged.add(run.rows.get(run.next++));
            } while (run.next < run.rows.size() && (rival == null || order.compare(run.key(), rival.key()) < 0));
            if (run.next == run.rows.size()) {
                spent.add(run);
                return merged;
            }
            waiting.add(run);
        }
    }
}
