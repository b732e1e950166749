package io.colom.query.exec;

import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.RowStream;
import io.colom.query.exec.operator.Worker;
import io.colom.query.exec.relay.LimitOperator;
import io.colom.query.expr.Frame;
import io.colom.query.expr.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Reads a tree of operators as Java values. It goes in waves: all of a round's readers run in parallel until some rows
 * are ready, and then wait where they are until more are asked for.
 */
final class OperatorStream implements RowStream {
    private static final int ENOUGH_ROWS = 1024;

    private final QueryContext context;
    private final Operator root;
    private final List<Term> values;
    private final List<Pipeline> pipelines = new ArrayList<>();

    /** A reader that has not ended, and the rows that it has read in this wave. */
    private final class Pipeline {
        final Worker worker = new Worker(context);
        final Operator.Reader reader = root.newReader(worker);
        final List<@Nullable Object[]> rows = new ArrayList<>();
        boolean hasEnded;

        void read(AtomicInteger ready) {
            try {
                do {
                    Frame frame = reader.next();
                    hasEnded = frame == null;
                    if (frame != null) {
                        rows.addAll(RowStream.compute(values, frame));
                        ready.addAndGet(frame.size());
                    }
                } while (!hasEnded && ready.get() < ENOUGH_ROWS / values.size());
            } catch (RuntimeException e) {
                throw worker.explain(e);
            }
        }
    }

    OperatorStream(QueryContext context, Operator root, List<Term> values) {
        this.context = context;
        this.root = root;
        this.values = values;
    }

    @Override
    public @Nullable List<@Nullable Object[]> next() {
        if (pipelines.isEmpty()) {
            if (!root.nextRound()) {
                return null;
            }
            for (int i = Math.clamp(root.parallelism(), 1, context.maxThreads()); i > 0; i--) {
                pipelines.add(new Pipeline());
            }
        }
        AtomicInteger ready = new AtomicInteger();
        context.parallel(pipelines.size(), index -> pipelines.get(index).read(ready));
        List<@Nullable Object[]> rows = new ArrayList<>(ready.get());
        for (Pipeline pipeline : pipelines) {
            rows.addAll(pipeline.rows);
            pipeline.rows.clear();
            if (pipeline.hasEnded) {
                pipeline.worker.close();
            }
        }
        pipelines.removeIf(pipeline -> pipeline.hasEnded);
        return rows;
    }

    @Override
    public boolean isSpent() {
        return root instanceof LimitOperator limit && limit.isSpent();
    }

    @Override
    public void close() {
        pipelines.clear();
        root.close();
    }

    @Override
    public void print(boolean hasRun, List<String> lines) {
        root.print(0, hasRun, lines);
    }
}
