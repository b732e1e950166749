package io.colom.query.exec.relay;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.Outlet;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Plan;
import io.colom.query.typing.Terms;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Repeats each row some number of times, and numbers the copies. */
public final class SeriesOperator extends Operator {
    private final Plan.Series series;
    private final List<ColumnRef> carried;

    public SeriesOperator(QueryContext context, Operator input, Plan.Series series, List<ColumnRef> carried) {
        super(context, List.of(input));
        this.series = series;
        this.carried = carried;
    }

    @Override
    protected Reader read(Worker worker) {
        return new Repeater(inputs.getFirst().newReader(worker), worker);
    }

    @Override
    protected String describe() {
        return "series of " + series.count();
    }

    private final class Repeater implements Reader {
        private final Reader input;
        private final Outlet outlet;
        private final int[] rows = new int[Selection.MAX_ROWS];
        private final long[] indexes = new long[Selection.MAX_ROWS];
        private @Nullable Frame batch;
        private int row;
        private long index;

        Repeater(Reader input, Worker worker) {
            this.input = input;
            outlet = new Outlet(Terms.concat(carried, List.of(series.index())), worker, this::fill);
        }

        private Vector fill(int column, Vector out) {
            if (column < carried.size()) {
                out.gather(Objects.requireNonNull(batch).get(carried.get(column)), rows);
            } else {
                System.arraycopy(indexes, 0, out.words, 0, out.size);
                out.measure();
            }
            return out;
        }

        @Override
        public @Nullable Frame next() {
            int size = 0;
            while (size == 0) {
                if (batch == null || row == batch.size()) {
                    batch = input.next();
                    row = 0;
                }
                if (batch == null) {
                    return null;
                }
                Vector counts = batch.get(series.count());
                while (row < counts.size && size < rows.length) {
                    if (!counts.isNull(row) && index < counts.words[row]) {
                        rows[size] = row;
                        indexes[size++] = index++;
                    } else {
                        row++;
                        index = 0;
                    }
                }
            }
            return outlet.next(size);
        }
    }
}
