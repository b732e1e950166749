package io.colom.query.exec;

import io.colom.query.exec.filter.RowFilter;
import io.colom.query.expr.Frame;
import io.colom.query.logical.QueryPlan;
import io.colom.query.memory.QueryMemory;
import io.colom.query.source.BatchSource;
import io.colom.query.source.QuerySource;
import io.colom.query.source.Split;
import io.colom.query.value.Ranges;
import io.colom.records.Keys;
import java.util.List;

/** What all threads of a running query share. Thread-safe. */
final class QueryContext {
    /** With fewer rows than this for each key range, most sections would be read for several ranges. */
    private static final long MIN_ROWS_PER_RANGE = 2048;

    private static final int FEW_RANGES = 16;

    final QueryPlan plan;
    final BatchSource scan;
    final QueryMemory memory;
    final QueryThreads threads;
    final RowFilter where;
    final QueryCounters counters = new QueryCounters();
    private final QuerySource source;
    private volatile boolean stopped;

    QueryContext(QuerySource source, QueryPlan plan, BatchSource scan, QueryMemory memory) {
        this.source = source;
        this.plan = plan;
        this.scan = scan;
        this.memory = memory;
        threads = new QueryThreads(source);
        where = RowFilter.of(plan.where());
    }

    /** Makes every thread throw at its next {@link #check}. */
    void stop() {
        stopped = true;
    }

    void check() {
        source.checkOpen();
        if (stopped) {
            throw new IllegalStateException("the result is closed");
        }
    }

    Frame newFrame() {
        return new Frame(memory.newAccount("its expressions"), this::check);
    }

    /** Gives the ranges, or one around them all if they lie so close together that reading it is quicker. */
    Ranges worthReading(Ranges ranges) {
        if (ranges.count() <= FEW_RANGES) {
            return ranges;
        }
        long rows = scan.estimateRows(startOf(ranges, 0), endOf(ranges, ranges.count() - 1));
        return rows / ranges.count() < MIN_ROWS_PER_RANGE ? ranges.hull() : ranges;
    }

    List<List<Split>> sortedRuns(Ranges ranges, int range) {
        check();
        byte[] start = startOf(ranges, range);
        byte[] end = endOf(ranges, range);
        return Keys.compare(start, end) < 0 ? scan.splits(start, end) : List.of();
    }

    /** Gives a range's start, capped at {@link Keys#END}, which a constant longer than any key may lie beyond. */
    static byte[] startOf(Ranges ranges, int range) {
        return Keys.min(ranges.start(range), Keys.END);
    }

    static byte[] endOf(Ranges ranges, int range) {
        byte[] end = ranges.end(range);
        return end == null ? Keys.END : Keys.min(end, Keys.END);
    }
}
