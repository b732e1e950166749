package io.colom.query.exec;

import io.colom.query.bind.QueryBinder;
import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.QueryCounters;
import io.colom.query.exec.operator.RowStream;
import io.colom.query.function.Functions;
import io.colom.query.logical.QueryPlan;
import io.colom.query.memory.QueryMemory;
import io.colom.query.source.BatchSource;
import io.colom.query.source.PinnedTable;
import io.colom.query.source.QueryHost;
import io.colom.query.syntax.Name;
import io.colom.query.syntax.Node;
import io.colom.query.syntax.Statement;
import io.colom.query.typing.Terms;
import io.colom.query.value.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One execution of a query, from pinning its tables to releasing all that it holds. One thread at a time
 * takes its rows, and any may close it.
 *
 * <p>The thread that computes rows holds the lock. Closing first makes every thread of the query throw at its next
 * batch, and then takes the lock; so nothing is released under a thread that still uses it.
 */
public final class Execution implements AutoCloseable {
    private final QueryHost host;
    private final QueryContext context;
    private final QueryRun run;
    private final List<BatchSource> sources;
    private final QueryHost.Registration registration;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile boolean closed;
    private boolean released;
    private @Nullable RowStream rows;
    private List<@Nullable Object[]> ready = List.of();
    private int next;
    private @Nullable RuntimeException failure;

    private Execution(QueryHost host, QueryContext context, QueryRun run, List<BatchSource> sources) {
        this.host = host;
        this.context = context;
        this.run = run;
        this.sources = sources;
        lock.lock(); // A closing store may end the query as soon as it knows of it.
        try {
            registration = host.register(sources, this::isIdle, this::close);
        } finally {
            lock.unlock();
        }
    }

    /**
     * Pins a statement's tables and checks it. The work is done as its rows are asked for.
     *
     * @param parameters a literal for each of its parameters
     * @param tables pins a table. All must be views of one moment
     */
    public static Execution start(
            QueryHost host,
            Statement statement,
            List<Node> parameters,
            Functions functions,
            Function<Name, PinnedTable> tables) {
        QueryMemory memory = new QueryMemory(host.memory());
        Map<String, PinnedTable> pinned = new HashMap<>();
        List<BatchSource> sources = new ArrayList<>();
        try {
            Terms terms = new Terms(memory.newAccount("its expressions"));
            QueryPlan plan = QueryBinder.bind(
                    statement,
                    parameters,
                    functions,
                    name -> pinned.computeIfAbsent(name.text(), _ -> {
                        PinnedTable table = tables.apply(name);
                        sources.add(table.source());
                        return table;
                    }),
                    terms);
            QueryContext context = new QueryContext(host, memory);
            return new Execution(host, context, new QueryRun(context, plan, terms), sources);
        } catch (RuntimeException | Error e) {
            sources.forEach(BatchSource::close);
            memory.close();
            throw translate(host, e);
        }
    }

    /**
     * Closes this execution once {@code owner} is unreachable. The owner must end each use with a reachability fence.
     */
    public void tieTo(Object owner) {
        registration.tieTo(owner);
    }

    /** Whether no thread is computing rows. */
    private boolean isIdle() {
        return !lock.isLocked() && context.threads.isIdle();
    }

    public List<String> names() {
        return run.plan.names();
    }

    public List<DataType> types() {
        return Terms.typesOf(run.plan.result().values());
    }

    /** Plans the query without running it, ends it, and lists its operators. */
    public List<String> explain() {
        List<String> lines = new ArrayList<>();
        guarded(() -> {
            rows = run.start(false);
            lines.addAll(run.print(false));
            release();
        });
        return lines;
    }

    /** Discards the rows that are left, and gives their number. */
    public long runToEnd() {
        long count = 0;
        for (; hasNext(); next()) {
            count++;
        }
        return count;
    }

    /** Lists the operators of a query that has run to its end, with their rows and times. */
    public List<String> profile() {
        return run.print(true);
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
        host.checkOpen();
        if (closed) {
            throw new IllegalStateException("the result is closed");
        }
    }

    private boolean compute() {
        guarded(() -> {
            while (!released && next >= ready.size()) {
                computeSome();
            }
        });
        return next < ready.size();
    }

    /** Does some work under the lock, unless the query has ended. A failure ends it, and is thrown from then on. */
    private void guarded(Runnable work) {
        lock.lock();
        try {
            if (!released) {
                work.run();
            }
        } catch (RuntimeException | Error e) {
            release();
            // translate throws an Error on at once. Set a failure first, so later calls do not see a normal end.
            failure = new IllegalStateException("the query has failed", e);
            failure = translate(host, e);
        } finally {
            lock.unlock();
        }
        checkOpen();
        if (failure != null) {
            throw failure;
        }
    }

    private void computeSome() {
        RowStream stream = rows == null ? run.start(true) : rows;
        rows = stream;
        List<@Nullable Object[]> some = stream.next();
        if (some != null) {
            ready = some;
            next = 0;
        }
        if (some == null || stream.isSpent()) {
            release();
        }
    }

    private static RuntimeException translate(QueryHost host, Throwable thrown) {
        if (thrown instanceof StackOverflowError) {
            return new IllegalArgumentException("the query is nested too deeply for this thread's stack", thrown);
        } else if (thrown instanceof Error error && !(error instanceof InternalError)) {
            throw error;
        }
        return host.translate(thrown);
    }

    private void release() {
        if (!released) {
            released = true;
            rows = null;
            context.stop();
            context.threads.cancelAndAwait();
            run.close();
            context.memory.close();
            registration.close();
            sources.forEach(BatchSource::close);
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
