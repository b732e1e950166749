package io.colom.query.exec.relay;

import io.colom.query.exec.operator.Operator;
import io.colom.query.exec.operator.Outlet;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.Worker;
import io.colom.query.expr.ColumnRef;
import io.colom.query.memory.RowBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Reads a {@link SharedTable}, a generation in each round. */
public final class SharedScanOperator extends Operator {
    private static final int BLOCKS_PER_HELPER = 4;

    private final SharedTable table;
    private final String name;
    private final List<ColumnRef> columns;
    private final AtomicInteger next = new AtomicInteger();
    private int generation;
    private @Nullable RowBuffer rows;

    public SharedScanOperator(QueryContext context, SharedTable table, String name, List<ColumnRef> columns) {
        super(context, List.of());
        this.table = table;
        this.name = name;
        this.columns = columns;
    }

    @Override
    protected boolean advance() {
        rows = table.generation(generation++);
        next.set(0);
        return rows != null;
    }

    @Override
    public int parallelism() {
        return 1 + Objects.requireNonNull(rows).blocks() / BLOCKS_PER_HELPER;
    }

    @Override
    protected Reader read(Worker worker) {
        RowBuffer blocks = Objects.requireNonNull(rows);
        Outlet outlet = new Outlet(columns, worker);
        return () -> {
            int block = next.getAndIncrement();
            return block < blocks.blocks() ? outlet.next(blocks.read(block)) : null;
        };
    }

    @Override
    protected String describe() {
        return "read the shared " + name;
    }
}
