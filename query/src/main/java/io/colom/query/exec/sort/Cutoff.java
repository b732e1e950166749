package io.colom.query.exec.sort;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.scan.ScanOperator;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Condition;
import io.colom.query.syntax.Direction;
import io.colom.query.value.Block;
import io.colom.query.value.Cuts;
import io.colom.query.value.Ranges;
import io.colom.query.value.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * For a sort of which only the first rows are needed, a row that enough others are known to precede or tie. Rows that
 * do not precede it are dropped, in the scan if there is one. Thread-safe.
 */
final class Cutoff {
    private final RowOrder order;
    private final long needed;
    private final @Nullable ScanOperator scan;
    private final Term firstKey;

    /** Rows of the sorted runs, each of which stands for some that come no later; the last in order on top. */
    private final PriorityQueue<Mark> marks;

    private long markedRows;
    private volatile @Nullable Block row;

    private record Mark(Block row, int rows) {}

    Cutoff(RowOrder order, long needed, Operator input, Term firstKey) {
        this.order = order;
        this.needed = needed;
        this.firstKey = firstKey;
        scan = input instanceof ScanOperator own ? own : null;
        marks = new PriorityQueue<>((a, b) -> order.compare(b.row.columns, 0, a.row.columns, 0, 0));
    }

    /** Narrows a frame to the rows that can still be needed. Gives false if there are none. */
    boolean keep(Frame frame, List<Term> keys) {
        Block last = row;
        if (last == null) {
            return true;
        }
        Vector first = frame.get(keys.getFirst());
        long lastPrefix = order.prefix(last.columns[0], 0);
        Vector[] all = null;
        int[] positions = frame.positions();
        int count = 0;
        for (int i = 0; i < first.size; i++) {
            long prefix = order.prefix(first, i);
            if (prefix == lastPrefix && all == null) {
                all = frame.getAll(keys);
            }
            if (prefix < lastPrefix
                    || (prefix == lastPrefix
                            && order.compare(Objects.requireNonNull(all), i, last.columns, 0, 0) < 0)) {
                positions[count++] = i;
            }
        }
        if (count > 0) {
            frame.keep(positions, count);
        }
        return count > 0;
    }

    /** Learns from a run that is being kept: the first {@code count} of some sorted rows. */
    synchronized void addRun(Block block, int[] sorted, int count) {
        for (int end = Selection.MAX_ROWS; needed < Long.MAX_VALUE && end <= count; end += Selection.MAX_ROWS) {
            marks.add(new Mark(keysOf(block, sorted, end - 1), Selection.MAX_ROWS));
            markedRows += Selection.MAX_ROWS;
            while (markedRows - marks.element().rows >= needed) {
                markedRows -= marks.remove().rows;
            }
        }
        if (markedRows >= needed) {
            lower(marks.element().row);
        }
    }

    /** Learns from some sorted rows, which are at least as many as are needed. */
    void addEnough(Block block, int[] sorted) {
        lower(keysOf(block, sorted, (int) needed - 1));
    }

    private Block keysOf(Block block, int[] sorted, int place) {
        return Block.copyOf(Arrays.copyOf(block.columns, order.directions.length), sorted, place, 1);
    }

    private synchronized void lower(Block candidate) {
        Block last = row;
        if (last != null && order.compare(candidate.columns, 0, last.columns, 0, 0) >= 0) {
            return;
        }
        row = candidate;
        Direction direction = order.directions[0];
        Object value = candidate.columns[0].get(0);
        if (scan != null && firstKey instanceof ColumnRef column && (value != null || direction.nullsFirst())) {
            scan.setThreshold(new Condition.OnColumn(
                    column, value == null ? Ranges.NONE : before(Cuts.of(column.type, value)), direction.nullsFirst()));
        }
    }

    /** The values of the first key that a needed row can have. A tie counts only if a further key may break it. */
    private Ranges before(Cuts cuts) {
        boolean keepsTies = order.directions.length > 1;
        if (order.directions[0].descending()) {
            return keepsTies ? cuts.atLeast() : cuts.above();
        }
        return keepsTies ? cuts.atMost() : cuts.below();
    }
}
