package io.colom.query.exec.relay;

import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.Frame;
import io.colom.query.logical.Plan;
import io.colom.query.value.Vector;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Skips some rows, gives some more, and then stops reading. */
public final class LimitOperator extends Operator {
    private final Plan.Limit limit;
    private final AtomicLong seen = new AtomicLong();

    public LimitOperator(QueryContext context, Operator input, Plan.Limit limit) {
        super(context, List.of(input));
        this.limit = limit;
    }

    public boolean isSpent() {
        return limit.limit() == 0 || seen.get() >= limit.end();
    }

    @Override
    protected boolean advance() {
        return !isSpent() && super.advance();
    }

    @Override
    protected Reader read(Worker worker) {
        Reader input = inputs.getFirst().newReader(worker);
        return () -> {
            for (Frame frame; !isSpent() && (frame = input.next()) != null; ) {
                long first = seen.getAndAdd(frame.size());
                int from = Math.clamp(limit.offset() - first, 0, frame.size());
                int to = Math.clamp(limit.end() - first, 0, frame.size());
                if (from < to) {
                    System.arraycopy(Vector.EVERY_ROW, from, frame.positions(), 0, to - from);
                    frame.keep(frame.positions(), to - from);
                    return frame;
                }
            }
            return null;
        };
    }

    @Override
    protected String describe() {
        return (limit.limit() == Long.MAX_VALUE ? "all rows" : "limit " + limit.limit())
                + (limit.offset() == 0 ? "" : " after " + limit.offset());
    }
}
