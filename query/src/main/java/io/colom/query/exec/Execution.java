package io.colom.query.exec;

import io.colom.query.logical.QueryPlan;
import io.colom.query.memory.QueryMemory;
import io.colom.query.optimize.QueryPlanner;
import io.colom.query.source.BatchSource;
import io.colom.query.source.QuerySource;
import io.colom.query.syntax.Select;
import io.colom.records.Layout;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One execution of a query, from pinning its {@link BatchSource} to releasing all that it holds. One thread at a time
 * takes its rows, and any may close it.
 *
 * <p>The thread that computes rows holds the lock. Closing first makes every thread of the query throw at its next
 * batch, and then takes the lock; so nothing is released under a thread that still uses it.
 */
public final class Execution implements AutoCloseable {
    private final QuerySource source;
    private final QueryContext context;

    private final ReentrantLock lock = new ReentrantLock();
    private volatile boolean closed;
    private boolean released;
    private @Nullable RowStream rows;
    private long rowsComputed;

    private List<@Nullable Object[]> ready = List.of();
    private int next;
    private @Nullable RuntimeException failure;

    private Execution(QuerySource source, QueryContext context) {
        this.source = source;
        this.context = context;
        lock.lock(); // A closing store may end the query as soon as it has a handle.
        try {
            context.scan.attach(this::isIdle, this::close);
        } finally {
            lock.unlock();
        }
    }

    /** Pins the table and plans a query. The layout is fetched after the pin, so it covers every pinned row. */
    public static Execution start(QuerySource source, Supplier<Layout> layout, Select select) {
        BatchSource scan = source.open();
        QueryMemory memory = new QueryMemory(source.memory());
        try {
            QueryPlan plan = QueryPlanner.plan(layout.get(), select, memory);
            return new Execution(source, new QueryContext(source, plan, scan, memory));
        } catch (RuntimeException | Error e) {
            scan.close();
            memory.close();
            throw translate(source, e);
        }
    }

    /**
     * Closes this execution once {@code owner} is unreachable. The owner must end each use with a reachability fence.
     */
    public void tieTo(Object owner) {
        context.scan.tieTo(owner);
    }

    /** Whether no thread is computing rows. */
    private boolean isIdle() {
        return !lock.isLocked() && context.threads.isIdle();
    }

    public QueryPlan plan() {
        return context.plan;
    }

    public QueryCounters counters() {
        return context.counters;
    }

    public int mostThreads() {
        return context.threads.mostThreads();
    }

    public boolean hasNext() {
        checkOpen();
        return next < ready.size() || compute();
    }

    public @Nullable Object[] next() {
        if (!hasNext()) {
            throw new NoSuchElementException("the result has no more rows");
        }
        return ready.get(next++);
    }

    public void checkOpen() {
        source.checkOpen();
        if (closed) {
            throw new IllegalStateException("the result is closed");
        }
    }

    private boolean compute() {
        lock.lock();
        try {
            while (!released && next >= ready.size()) {
                computeSome();
            }
        } catch (RuntimeException | Error e) {
            release();
            // translate throws an Error on at once. Set a failure first, so later calls do not see a normal end.
            failure = new IllegalStateException("the query has failed", e);
            failure = translate(source, e);
        } finally {
            lock.unlock();
        }
        checkOpen();
        if (failure != null) {
            throw failure;
        }
        return next < ready.size();
    }

    private void computeSome() {
        QueryPlan plan = context.plan;
        if (rows == null) {
            rows = plan.limit() == 0 ? () -> null : Pipeline.start(context);
        }
        List<@Nullable Object[]> some = rows.next();
        if (some != null) {
            ready = some.subList(0, (int) Math.min(some.size(), plan.rowsNeeded() - rowsComputed));
            next = Math.clamp(plan.offset() - rowsComputed, 0, ready.size());
            rowsComputed += ready.size();
        }
        if (some == null || rowsComputed == plan.rowsNeeded()) {
            release();
        }
    }

    private static RuntimeException translate(QuerySource source, Throwable thrown) {
        if (thrown instanceof Error error && !(error instanceof InternalError)) {
            throw error;
        }
        return source.translate(thrown);
    }

    private void release() {
        if (!released) {
            released = true;
            rows = null;
            context.stop();
            context.threads.cancelAndAwait();
            context.memory.close();

            context.scan.close();
        }
    }

    @Override
    public void close() {
        closed = true;
        context.stop();
        lock.lock();
        try {
            release();
        } finally {
            lock.unlock();
        }
    }
}
