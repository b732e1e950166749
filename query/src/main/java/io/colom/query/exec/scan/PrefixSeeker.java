package io.colom.query.exec.scan;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.filter.RowFilter;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Condition;
import io.colom.query.logical.KeyRanges;
import io.colom.query.logical.Plan;
import io.colom.query.source.RowPicker;
import io.colom.query.value.Ranges;
import io.colom.records.Keys;
import io.colom.records.ScanBatch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * A skip scan: reads only the first or last row of each key prefix, for aggregates that those rows decide.
 *
 * <p>A prefix whose row fails the {@code decisive} condition is left to a scan, and so are all remaining keys
 * once prefixes prove short. The scan may then meet a row again, which changes no minimum, maximum or group.
 */
final class PrefixSeeker {
    /** About how many rows can be scanned in the time that seeking within one prefix takes. */
    private static final long ROWS_PER_PREFIX = 256;

    /** Seeking is weighed against scanning after this many prefixes, and again whenever their number doubles. */
    private static final int FREE_PREFIXES = 64;

    private final TableRead read;
    private final Seeking seeking;
    private final Ranges ranges;
    private final RowFilter decisive;
    private final RowPicker picker;
    private final Queue<ScanBatch> batches = new ArrayDeque<>();
    private final List<Ranges> unread = new ArrayList<>();
    private int range;
    private byte[] from;
    private long prefixes;

    /**
     * Which rows to pick.
     *
     * @param columns how many key columns a prefix has
     * @param decisive what a picked row must pass to decide its group
     */
    record Seeking(int columns, boolean first, boolean last, Condition decisive) {
        /**
         * Plans a skip scan, or gives null. One applies if the groups are prefixes of the key, and every aggregate
         * looks only for the least or greatest value of the next key column.
         */
        static @Nullable Seeking of(Plan.Group group, Plan.Scan scan) {
            BitSet grouped = new BitSet();
            for (Term key : group.keys()) {
                if (KeyRanges.rankOf(key) < 0) {
                    return null;
                }
                grouped.set(KeyRanges.rankOf(key));
            }
            List<Condition> decisive = new ArrayList<>(List.of(Condition.of(scan.filters())));
            KeyRanges keys = new KeyRanges(scan.table().layout(), decisive.getFirst());
            int columns = 0;
            while (columns < keys.columns() && (grouped.get(columns) || keys.isFixed(columns))) {
                columns++;
            }
            if (columns == keys.columns() || grouped.length() > columns) {
                return null;
            }
            boolean first = group.aggregates().isEmpty();
            boolean last = false;
            for (Aggregate aggregate : group.aggregates()) {
                boolean isLeast = aggregate.primitive() == Aggregate.Primitive.MIN;
                if ((!isLeast && aggregate.primitive() != Aggregate.Primitive.MAX)
                        || KeyRanges.rankOf(aggregate.operands().getLast()) != columns
                        || !(aggregate.operand() instanceof ColumnRef value)) {
                    return null;
                }
                first |= isLeast;
                last |= !isLeast;
                decisive.add(new Condition.OnColumn(value, Ranges.ALL, false));
            }
            return new Seeking(columns, first, last, Condition.join(false, decisive));
        }
    }

    /** Begins to seek through some ranges, at least one. Close it. */
    PrefixSeeker(TableRead read, Seeking seeking, Ranges ranges) {
        this.read = read;
        this.seeking = seeking;
        this.ranges = ranges;
        decisive = RowFilter.of(seeking.decisive());
        from = TableRead.startOf(ranges, 0);
        picker = read.table
                .source()
                .newPicker(read.table.layout(), read.fieldIds, from, TableRead.endOf(ranges, ranges.count() - 1));
    }

    /** Makes the one reader of the picked rows. */
    Operator.Reader newReader(Worker worker) {
        Frame frame = worker.newFrame();
        Selection rows = new Selection();
        return () -> {
            for (ScanBatch batch = nextBatch(); batch != null; batch = nextBatch()) {
                if (select(batch, frame, rows)) {
                    return frame;
                }
            }
            return null;
        };
    }

    /** The keys that are still to be scanned, once the picked rows have been read. */
    Ranges unread() {
        return Ranges.intersection(List.of(ranges, Ranges.union(unread)));
    }

    void close() {
        picker.close();
    }

    private @Nullable ScanBatch nextBatch() {
        while (batches.isEmpty() && range < ranges.count()) {
            read.context.check();
            byte[] end = TableRead.endOf(ranges, range);
            if (Keys.compare(from, end) >= 0) {
                from = ++range < ranges.count() ? TableRead.startOf(ranges, range) : from;
            } else if (++prefixes >= FREE_PREFIXES
                    && Long.bitCount(prefixes) == 1
                    && read.table.source().estimateRows(TableRead.startOf(ranges, 0), from)
                            < prefixes * ROWS_PER_PREFIX) {
                unread.add(Ranges.of(from, null));
                range = ranges.count();
            } else {
                from = picker.seek(from) && Keys.compare(picker.key(), end) < 0 ? pickEnds(end) : end;
            }
        }
        return batches.isEmpty() ? picker.drain() : batches.remove();
    }

    /**
     * Picks the wanted ends of the prefix whose first key the picker is on. Returns where the next prefix can begin.
     */
    private byte[] pickEnds(byte[] rangeEnd) {
        KeyRanges keys = read.keys;
        byte[] first = picker.key();
        byte[] prefix = keys.prefixOf(first, seeking.columns());
        Ranges wanted = keys.within(prefix, seeking.columns());
        if (wanted.count() > 0) {
            byte[] start = TableRead.startOf(wanted, 0);
            byte[] end = Keys.min(TableRead.endOf(wanted, 0), rangeEnd);
            if ((Keys.compare(first, start) >= 0 || picker.seek(start)) && Keys.compare(picker.key(), end) < 0) {
                first = picker.key();
                if (seeking.first()) {
                    pick();
                }
                if (seeking.last()
                        && picker.seekBefore(end)
                        && !(seeking.first() && Arrays.equals(picker.key(), first))) {
                    pick();
                }
            }
        }
        return Keys.prefixEnd(prefix);
    }

    private void pick() {
        if (!picker.pick()) {
            batches.add(Objects.requireNonNull(picker.drain()));
        }
    }

    private boolean select(ScanBatch batch, Frame frame, Selection rows) {
        read.context.counters.rowBatches.increment();
        frame.enter(batch);
        rows.selectAll(batch.size());
        decisive.keep(frame, rows);
        for (int row = 0; row < batch.size(); row++) {
            if (!rows.contains(row)) {
                unread.add(Ranges.withPrefix(read.keys.prefixOf(batch.key(row), seeking.columns())));
            }
        }
        if (!rows.isEmpty()) {
            frame.focus(rows);
        }
        return !rows.isEmpty();
    }
}
