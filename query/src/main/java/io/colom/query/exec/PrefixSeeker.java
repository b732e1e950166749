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
 * Reads only the first or last row of each key prefix, for aggregates that those decide. It leaves to a scan each
 * prefix whose row turns out not to count, and all that remains once prefixes prove short. A scan may so meet a row
 * again, which changes no minimum, maximum or group.
 */
final class PrefixSeeker {
    /** About how many rows of columns can be scanned in the time that one prefix takes. */
    private static final long ROWS_PER_PREFIX = 256;

    /** It weighs seeking against scanning after so many, and again whenever they have doubled. */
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

    /** Gives the keys that are still to be scanned. */
    Ranges run(Ranges ranges) {
        if (ranges.count() > 0) {
            byte[] start = QueryContext.startOf(ranges, 0);
            byte[] end = QueryContext.endOf(ranges, ranges.count() - 1);
            try (RowPicker cursor =
                    context.scan.newPicker(context.plan.layout(), context.plan.fieldIds(), start, end)) {
                seek(ranges, start, cursor);
                cursor.drain(this::visit);
            }
        }
        sink.finish(frame);
        return Ranges.intersection(List.of(ranges, Ranges.union(unread)));
    }

    private void seek(Ranges ranges, byte[] start, RowPicker cursor) {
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
                from = cursor.seek(from) && Keys.compare(cursor.key(), end) < 0 ? pickEnds(cursor, end) : end;
            }
        }
    }

    /** Picks from the prefix whose first key the cursor is on, and gives where the next prefix can begin. */
    private byte[] pickEnds(RowPicker cursor, byte[] rangeEnd) {
        KeyRanges keys = context.plan.keys();
        byte[] first = cursor.key();
        byte[] prefix = keys.prefixOf(first, seeking.columns());
        Ranges wanted = keys.within(prefix, seeking.columns());
        if (wanted.count() > 0) {
            byte[] start = QueryContext.startOf(wanted, 0);
            byte[] end = Keys.min(QueryContext.endOf(wanted, 0), rangeEnd);
            if ((Keys.compare(first, start) >= 0 || cursor.seek(start)) && Keys.compare(cursor.key(), end) < 0) {
                first = cursor.key();
                if (seeking.first()) {
                    pick(cursor);
                }
                if (seeking.last()
                        && cursor.seekBefore(end)
                        && !(seeking.first() && Arrays.equals(cursor.key(), first))) {
                    pick(cursor);
                }
            }
        }
        return Keys.prefixEnd(prefix);
    }

    private void pick(RowPicker cursor) {
        if (!cursor.pick()) {
            cursor.drain(this::visit);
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
