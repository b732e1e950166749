package io.colom.query.exec.sort;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.Outlet;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.memory.RowBuffer;
import io.colom.query.value.Block;
import io.colom.query.value.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Merges sorted runs, and uses them up. A column is copied only if someone asks for it. */
final class RunMerger implements Operator.Reader {
    /** A batch ends once it has used up so many blocks, which bounds its size where rows are large. */
    private static final int MAX_BLOCKS_PER_BATCH = 4;

    final Outlet outlet;

    private final RowOrder order;

    /** A heap of the runs that have rows left, with the one whose row comes first on top. */
    private final Cursor[] heap;

    private int size;
    private Vector[][] sources = {};
    private int[] rows = {};

    private final class Cursor {
        final RowBuffer run;
        Block block;
        int blocksTaken = 1;
        int row;
        long prefix;

        Cursor(RowBuffer run) {
            this.run = run;
            block = run.take(0);
            prefix = order.prefix(block.columns[0], 0);
        }

        /** Moves to the next row, or gives false if there is none. */
        boolean advance() {
            if (++row == block.size) {
                if (blocksTaken == run.blocks()) {
                    return false;
                }
                block = run.take(blocksTaken++);
                row = 0;
            }
            prefix = order.prefix(block.columns[0], row);
            return true;
        }

        boolean precedes(Cursor other) {
            return prefix != other.prefix
                    ? prefix < other.prefix
                    : order.compare(block.columns, row, other.block.columns, other.row, 0) < 0;
        }
    }

    RunMerger(List<RowBuffer> runs, RowOrder order, List<Term> layout, Worker worker) {
        this.order = order;
        outlet = new Outlet(layout, worker, this::fill);
        heap = runs.stream().map(Cursor::new).toArray(Cursor[]::new);
        size = heap.length;
        for (int at = size / 2 - 1; at >= 0; at--) {
            sink(at);
        }
    }

    @Override
    public @Nullable Frame next() {
        if (size == 0) {
            return null;
        } else if (size == 1 && heap[0].row == 0) {
            Block whole = heap[0].block;
            heap[0].row = whole.size - 1;
            size = heap[0].advance() ? 1 : 0;
            return outlet.next(whole);
        } else if (rows.length == 0) {
            rows = new int[Selection.MAX_ROWS];
            sources = new Vector[rows.length][];
        }
        int count = 0;
        for (int blocks = 0; size > 0 && count < rows.length && blocks < MAX_BLOCKS_PER_BATCH; count++) {
            Cursor first = heap[0];
            sources[count] = first.block.columns;
            rows[count] = first.row;
            if (!first.advance()) {
                heap[0] = heap[--size];
            }
            blocks += first.row == 0 ? 1 : 0;
            sink(0);
        }
        return outlet.next(count);
    }

    private void sink(int from) {
        Cursor moving = heap[from];
        int at = from;
        for (int child = 2 * at + 1; child < size; at = child, child = 2 * at + 1) {
            child += child + 1 < size && heap[child + 1].precedes(heap[child]) ? 1 : 0;
            if (!heap[child].precedes(moving)) {
                break;
            }
            heap[at] = heap[child];
        }
        heap[at] = moving;
    }

    private Vector fill(int column, Vector out) {
        for (int i = 0; i < out.size; i++) {
            out.copy(i, sources[i][column], rows[i]);
        }
        out.measure();
        return out;
    }
}
