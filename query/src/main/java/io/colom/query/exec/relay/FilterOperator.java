package io.colom.query.exec.relay;

import io.colom.query.exec.operator.KeyFilter;
import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.ColumnRef;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import java.util.List;

/** Keeps the rows for which all of some conditions are true. */
public final class FilterOperator extends Operator {
    private final List<Term> conditions;

    public FilterOperator(QueryContext context, Operator input, List<Term> conditions) {
        super(context, List.of(input));
        this.conditions = conditions;
    }

    /** Narrows a frame to the rows that pass. Gives false if there are none. */
    public static boolean keep(Frame frame, List<Term> conditions) {
        for (Term condition : conditions) {
            if (!frame.keepTrue(condition)) {
                return false;
            }
        }
        return true;
    }

    @Override
    protected Reader read(Worker worker) {
        Reader input = inputs.getFirst().newReader(worker);
        return () -> {
            Frame frame = input.next();
            while (frame != null && !keep(frame, conditions)) {
                frame = input.next();
            }
            return frame;
        };
    }

    @Override
    public void restrict(ColumnRef column, KeyFilter filter) {
        inputs.getFirst().restrict(column, filter);
    }

    @Override
    protected String describe() {
        return list("filter ", conditions);
    }
}
