package io.colom.query.exec;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.filter.RowFilter;
import io.colom.query.expr.Frame;
import io.colom.query.logical.KeyRanges;
import io.colom.query.logical.QueryPlan;
import io.colom.query.source.RowPicker;
import io.colom.query.value.Ranges;
import io.colom.records.Keys;
import io.colom.records.ScanBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A skip scan: reads only the first or last row of each key prefix, for aggregates that those rows decide.
 *
 * <p>A prefix whose row fails the plan's {@code decisive} condition is left to a scan, and so are all remaining keys
 * once prefixes prove short. The scan may then meet a row again, which changes no minimum, maximum or group.
 */
final class PrefixSeeker {
    /** About how many rows can be scanned in the time that seeking within one prefix takes. */
    private static final long ROWS_PER_PREFIX = 256;

    /** Seeking is weighed against scanning after this many prefixes, and again whenever their number doubles. */
    private static final int FREE_PREFIXES = 64;

    private final QueryContext context;
    private final QueryPlan.Seeking seeking;
    private final Sink sink;
    private final Frame frame;

    private final RowFilter decisive;
    private final List<Ranges> unread = new ArrayList<>();

    PrefixSeeker(QueryContext context, QueryPlan.Seeking seeking, Sink sink) {
        this.context = context;
        this.seeking = seeking;
        this.sink = sink;
        frame = context.newFrame();

        decisive = RowFilter.of(seeking.decisive());
    }

    /** Seeks through the ranges, feeds the picked rows to the sink, and returns the keys still to be scanned. */
    Ranges run(Ranges ranges) {
        if (ranges.count() > 0) {
            byte[] start = QueryContext.startOf(ranges, 0);
            byte[] end = QueryContext.endOf(ranges, ranges.count() - 1);
            try (RowPicker picker =
                    context.scan.newPicker(context.plan.layout(), context.plan.fieldIds(), start, end)) {
                seek(ranges, start, picker);
                picker.drain(this::visit);
            }
        }
        sink.finish(frame);
        return Ranges.intersection(List.of(ranges, Ranges.union(unread)));
    }

    private void seek(Ranges ranges, byte[] start, RowPicker picker) {
        long prefixes = 0;
        for (int range = 0; range < ranges.count(); range++) {
            byte[] end = QueryContext.endOf(ranges, range);
            byte[] from = QueryContext.startOf(ranges, range);
            while (Keys.compare(from, end) < 0) {
                context.check();
                if (++prefixes >= FREE_PREFIXES
                        && Long.bitCount(prefixes) == 1
                        && context.scan.estimateRows(start, from) < prefixes * ROWS_PER_PREFIX) {
                    unread.add(Ranges.of(from, null));
                    return;
                }
                from = picker.seek(from) && Keys.compare(picker.key(), end) < 0 ? pickEnds(picker, end) : end;
            }
        }
    }

    /**
     * Picks the wanted ends of the prefix whose first key the picker is on. Returns where the next prefix can begin.
     */
    private byte[] pickEnds(RowPicker picker, byte[] rangeEnd) {
        KeyRanges keys = context.plan.keys();
        byte[] first = picker.key();
        byte[] prefix = keys.prefixOf(first, seeking.columns());
        Ranges wanted = keys.within(prefix, seeking.columns());
        if (wanted.count() > 0) {
            byte[] start = QueryContext.startOf(wanted, 0);
            byte[] end = Keys.min(QueryContext.endOf(wanted, 0), rangeEnd);
            if ((Keys.compare(first, start) >= 0 || picker.seek(start)) && Keys.compare(picker.key(), end) < 0) {
                first = picker.key();
                if (seeking.first()) {
                    pick(picker);
                }
                if (seeking.last()
                        && picker.seekBefore(end)
                        && !(seeking.first() && Arrays.equals(picker.key(), first))) {
                    pick(picker);
                }
            }
        }
        return Keys.prefixEnd(prefix);
    }

    private void pick(RowPicker picker) {
        if (!picker.pick()) {
            picker.drain(this::visit);
        }
    }

    private void visit(ScanBatch batch) {
        context.counters.rowBatches.increment();
        frame.enter(batch);
        Selection rows = frame.takeSelection();
        rows.selectAll(batch.size());
        decisive.keep(frame, rows);
        for (int row = 0; row < batch.size(); row++) {
            if (!rows.contains(row)) {
                unread.add(Ranges.withPrefix(context.plan.keys().prefixOf(batch.key(row), seeking.columns())));
            }
        }
        if (!rows.isEmpty()) {
            frame.focus(rows);
            sink.accept(frame);
        }
        frame.releaseSelections(1);
    }
}
