package io.colom.query.exec.relay;

import io.colom.codecs.kernel.Selection;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.Outlet;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Plan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives rows of constants, in their order. */
public final class ValuesOperator extends Operator {
    private final Plan.Values values;
    private boolean hasBegun;

    public ValuesOperator(QueryContext context, Plan.Values values) {
        super(context, List.of());
        this.values = values;
    }

    @Override
    protected boolean advance() {
        boolean isFirst = !hasBegun;
        hasBegun = true;
        return isFirst;
    }

    @Override
    public int parallelism() {
        return 1;
    }

    @Override
    protected Reader read(Worker worker) {
        Frame unit = new Outlet(List.of(), worker).next(1);
        return new Reader() {
            private int first;
            private int end;
            private final Outlet outlet = new Outlet(values.outputs(), worker, (index, out) -> {
                for (int row = first; row < end; row++) {
                    out.copy(row - first, unit.get(values.rows().get(row).get(index)), 0);
                    unit.release(0);
                }
                out.measure();
                return out;
            });

            @Override
            public @Nullable Frame next() {
                first = end;
                end = Math.min(values.rows().size(), first + Selection.MAX_ROWS);
                return first == end ? null : outlet.next(end - first);
            }
        };
    }

    @Override
    protected String describe() {
        return "values";
    }
}
