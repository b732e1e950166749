package io.colom.query.exec.relay;

import io.colom.query.exec.operator.KeyFilter;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.Outlet;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives terms of the rows of each of its inputs in turn, under one set of columns. With one input, it is a projection.
 */
public final class UnionOperator extends Operator {
    private final List<ColumnRef> outputs;
    private final List<List<Term>> values;
    private int current;

    /** {@code values} has, for each input, a term for each output. */
    public UnionOperator(
            QueryContext context, List<Operator> inputs, List<ColumnRef> outputs, List<List<Term>> values) {
        super(context, inputs);
        this.outputs = outputs;
        this.values = values;
    }

    @Override
    protected boolean advance() {
        while (current < inputs.size() && !inputs.get(current).nextRound()) {
            current++;
        }
        return current < inputs.size();
    }

    @Override
    public int parallelism() {
        return inputs.get(current).parallelism();
    }

    @Override
    protected Reader read(Worker worker) {
        Reader input = inputs.get(current).newReader(worker);
        List<Term> terms = values.get(current);
        return new Reader() {
            private @Nullable Frame batch;
            private final Outlet outlet = new Outlet(
                    outputs, worker, (index, _) -> Objects.requireNonNull(batch).get(terms.get(index)));

            @Override
            public @Nullable Frame next() {
                batch = input.next();
                return batch == null ? null : outlet.next(batch.size());
            }
        };
    }

    @Override
    public void restrict(ColumnRef column, KeyFilter filter) {
        int index = outputs.indexOf(column);
        for (int i = 0; index >= 0 && i < inputs.size(); i++) {
            if (values.get(i).get(index) instanceof ColumnRef source) {
                inputs.get(i).restrict(source, filter);
            }
        }
    }

    @Override
    protected String describe() {
        return inputs.size() > 1
                ? "union"
                : "compute"
                        + list(
                                " ",
                                outputs.stream()
                                        .filter(column -> !values.getFirst().contains(column))
                                        .toList());
    }
}
