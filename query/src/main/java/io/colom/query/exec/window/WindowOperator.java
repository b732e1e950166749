package io.colom.query.exec.window;

import io.colom.query.exec.operator.KeyFilter;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.Outlet;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.Worker;
import io.colom.query.exec.sort.SortOperator;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import io.colom.query.logical.Aggregate;
import io.colom.query.logical.Plan;
import io.colom.query.logical.WindowCall;
import io.colom.query.syntax.Direction;
import io.colom.query.typing.Terms;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes window functions over an input that is sorted by their partitions and their order. The rows are kept or
 * spilled, and cursors read them, so a partition may be larger than memory.
 */
public final class WindowOperator extends Operator {
    private final Plan.Window window;
    private final List<Term> layout;
    private final int keyCount;
    private @Nullable SortedRows rows;

    /**
     * Makes the operator.
     *
     * @param keys the terms of the partition and then of the order, with doubles canonical
     * @param carried the columns of the input that pass through
     */
    public WindowOperator(
            QueryContext context, Operator input, Plan.Window window, List<Term> keys, List<ColumnRef> carried) {
        super(context, List.of(input));
        this.window = window;
        keyCount = keys.size();
        List<Term> operands = new Plan.Window(window.input(), List.of(), List.of(), window.calls()).terms();
        layout = Outlet.layout(keys, Terms.concat(carried, operands));
    }

    @Override
    public void restrict(ColumnRef column, KeyFilter filter) {
        if (window.partition().contains(column)) {
            inputs.getFirst().restrict(column, filter);
        }
    }

    @Override
    protected boolean advance() {
        if (clusteredInput() != null) {
            return super.advance();
        } else if (rows != null) {
            return false;
        }
        SortedRows sorted = newRows();
        rows = sorted;
        context.drain(inputs.getFirst(), 1, () -> sorted);
        return true;
    }

    private @Nullable SortOperator clusteredInput() {
        return inputs.getFirst() instanceof SortOperator sort && sort.isClustered() ? sort : null;
    }

    private SortedRows newRows() {
        return new SortedRows(layout, window.partition().size(), keyCount, memory);
    }

    @Override
    public int parallelism() {
        return clusteredInput() == null ? 1 : super.parallelism();
    }

    @Override
    protected Reader read(Worker worker) {
        SortOperator clusters = clusteredInput();
        if (clusters == null) {
            return read(Objects.requireNonNull(rows), worker);
        }
        return Reader.chain(() -> {
            Reader cluster = clusters.nextCluster(worker);
            if (cluster == null) {
                return null;
            }
            SortedRows sorted = newRows();
            for (Frame frame = cluster.next(); frame != null; frame = cluster.next()) {
                sorted.accept(frame);
            }
            sorted.finish();
            return read(sorted, worker);
        });
    }

    private Reader read(SortedRows sorted, Worker worker) {
        RowPositions places = new RowPositions(sorted);
        List<ObjIntConsumer<Vector>> functions = window.calls().stream()
                .map(call -> functionOf(call, sorted, places))
                .toList();
        Outlet outlet = new Outlet(Terms.concat(layout, window.outputs()), worker, (index, out) -> {
            if (index < layout.size()) {
                return places.columns[index];
            }
            ObjIntConsumer<Vector> function = functions.get(index - layout.size());
            for (int row = 0; row < out.size; row++) {
                function.accept(out, row);
            }
            out.measure();
            return out;
        });
        PrimitiveIterator.OfInt blocks =
                IntStream.range(0, sorted.buffer.blocks()).iterator();
        return () -> {
            if (blocks.hasNext()) {
                return outlet.next(places.enter(blocks.nextInt()));
            }
            sorted.buffer.clear();
            return null;
        };
    }

    /** Gives what sets a row of a call's results. It is asked for rows in their order. */
    private ObjIntConsumer<Vector> functionOf(WindowCall call, SortedRows sorted, RowPositions places) {
        Direction direction = window.order().isEmpty()
                ? Direction.ASCENDING
                : window.order().getFirst().direction();
        FrameEdge start = new FrameEdge(sorted, places, call.frame(), false, direction);
        FrameEdge end = new FrameEdge(sorted, places, call.frame(), true, direction);
        return switch (call.primitive()) {
            case ROW_NUMBER -> (out, row) -> out.words[row] = places.first + row - places.partitionStarts[row] + 1;
            case RANK -> (out, row) -> out.words[row] = places.peerStarts[row] - places.partitionStarts[row] + 1;
            case DENSE_RANK -> (out, row) -> out.words[row] = places.denseRanks[row];
            case LAST_PEER -> (out, row) -> out.words[row] = places.peerEnds[row] - places.partitionStarts[row];
            case PARTITION_ROWS ->
                (out, row) -> out.words[row] = places.partitionEnds[row] - places.partitionStarts[row];
            case POSITION -> (out, row) -> out.words[row] = places.first + row;
            case FRAME_START -> (out, row) -> out.words[row] = start.of(row);
            case FRAME_END -> (out, row) -> out.words[row] = end.of(row);
            case LEAD, NTH -> otherRow(call, sorted, places, start, end);
            case AGGREGATE -> {
                Aggregate aggregate = Objects.requireNonNull(call.aggregate());
                if (aggregate.primitive() == Aggregate.Primitive.ROWS) {
                    yield (out, row) -> out.words[row] = Math.max(0, end.of(row) - start.of(row));
                }
                SlidingAggregate sliding = new SlidingAggregate(aggregate, sorted);
                yield (out, row) -> sliding.compute(start.of(row), end.of(row), out, row);
            }
        };
    }

    /** Gives the function of a call that takes its value from another row. */
    private static ObjIntConsumer<Vector> otherRow(
            WindowCall call, SortedRows sorted, RowPositions places, FrameEdge start, FrameEdge end) {
        int[] operands = call.operands().stream().mapToInt(sorted::indexOf).toArray();
        boolean leads = call.primitive() == WindowCall.Primitive.LEAD;
        SortedRows.Cursor cursor = sorted.newCursor();
        return (out, row) -> {
            Vector steps = places.columns[operands[1]];
            long from = leads ? places.partitionStarts[row] : start.of(row);
            long to = leads ? places.partitionEnds[row] : end.of(row);
            long position = (leads ? places.first + row : from - 1) + steps.words[row];
            if (!steps.isNull(row) && position >= from && position < to) {
                int found = cursor.seek(position);
                out.copy(row, cursor.columns[operands[0]], found);
            } else if (leads && !steps.isNull(row)) {
                out.copy(row, places.columns[operands[2]], row);
            } else {
                out.setNull(row);
            }
        };
    }

    @Override
    protected void release() {
        rows = null;
    }

    @Override
    protected String describe() {
        return list("window ", window.outputs());
    }
}
