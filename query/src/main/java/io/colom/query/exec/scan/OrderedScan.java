package io.colom.query.exec;

import io.colom.query.source.Split;
import io.colom.query.value.Ranges;
import io.colom.records.Keys;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Streams rows in the order of their keys, or its reverse, without a sort: each sorted run is filtered by itself, and
 * the rows that pass are merged. The read-ahead grows with the chunks already read, so a LIMIT wastes little.
 */
final class OrderedScan implements RowStream {
    private static final int MAX_SPLITS_PER_JOB = 32;
    private static final int FEW_ROWS = 128;

    private final QueryContext context;
    private final Ranges ranges;
    private final boolean backwards;
    private final ReadAhead readAhead;
    private final Comparator<byte[]> order;
    private final PriorityQueue<RunCursor> waiting;

    /** The runs whose current chunk is used up. They read on only when more rows are asked for. */
    private final List<RunCursor> spent = new ArrayList<>();

    private int rangesBegun;

    /** A cursor over the result rows of one sorted run, within one key range. */
    private final class RunCursor {
        private final List<Split> splits;
        private final boolean keyed;
        private final Deque<ReadAhead.Job> jobs = new ArrayDeque<>();
        private int splitsAssigned;
        private int splitsPerJob = 1;
        private int chunksRead;
        private List<@Nullable Object[]> rows = List.of();
        private List<byte[]> keys = List.of();
        private int next;

        RunCursor(List<Split> splits, boolean keyed) {
            this.splits = backwards ? splits.reversed() : splits;
            this.keyed = keyed;
        }

        /** Moves to the run's next chunk that has rows, or returns false at the end of the run. */
        boolean refill() {
            while (!jobs.isEmpty() || splitsAssigned < splits.size()) {
                ReadAhead.Job job = jobs.isEmpty() ? nextJob() : jobs.remove();
                while (jobs.size() < chunksRead - 1 && splitsAssigned < splits.size() && readAhead.hasRoom()) {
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

    OrderedScan(QueryContext context, Ranges ranges) {
        this.context = context;
        this.ranges = ranges;
        backwards = context.plan.backwards();
        readAhead = new ReadAhead(context);
        order = backwards ? (a, b) -> Keys.compare(b, a) : Keys::compare;
        waiting = new PriorityQueue<>(Comparator.comparing(RunCursor::key, order));
    }

    @Override
    public @Nullable List<@Nullable Object[]> next() {
        while (true) {
            for (RunCursor run : spent) {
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
        List<List<Split>> runs = new ArrayList<>(context.sortedRuns(ranges, range));
        runs.removeIf(List::isEmpty);
        for (List<Split> splits : runs) {
            spent.add(new RunCursor(splits, runs.size() > 1));
        }
    }

    /** Merges the runs' rows by key, until one run has used up its chunk. */
    private List<@Nullable Object[]> merge() {
        List<@Nullable Object[]> merged = new ArrayList<>();
        while (true) {
            RunCursor run = waiting.remove();
            RunCursor rival = waiting.peek();
            do {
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
