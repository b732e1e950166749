package io.colom.query.exec.operator;

import io.colom.query.expr.Frame;
import io.colom.query.memory.QueryMemory;
import io.colom.query.source.QueryHost;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What all threads of a running query share, and the way for its own thread to put the others to work. */
public final class QueryContext {
    public final QueryMemory memory;
    public final QueryThreads threads;
    public final QueryCounters counters = new QueryCounters();

    /** The clock of the query's own thread, between its pipelines. */
    final OperatorClock clock = new OperatorClock();

    final Runnable cancellation = this::check;
    private final QueryHost host;
    private volatile boolean stopped;

    public QueryContext(QueryHost host, QueryMemory memory) {
        this.host = host;
        this.memory = memory;
        threads = new QueryThreads(host);
    }

    /** Makes every thread throw at its next {@link #check}. */
    public void stop() {
        stopped = true;
    }

    public void check() {
        host.checkOpen();
        if (stopped) {
            throw new IllegalStateException("the result is closed");
        }
    }

    public int maxThreads() {
        return threads.maxHelpers + 1;
    }

    /** Feeds all rows of an operator to sinks, one for each of at most {@code mostThreads}, and returns the sinks. */
    public <S extends Sink> List<S> drain(Operator input, int mostThreads, Supplier<S> newSink) {
        List<S> sinks = new ArrayList<>();
        while (input.nextRound()) {
            int count = Math.clamp(input.parallelism(), 1, Math.min(mostThreads, maxThreads()));
            while (sinks.size() < count) {
                sinks.add(newSink.get());
            }
            runEach(count, (index, worker) -> {
                Operator.Reader reader = input.newReader(worker);
                for (Frame frame = reader.next(); frame != null; frame = reader.next()) {
                    sinks.get(index).accept(frame);
                }
            });
        }
        runEach(sinks.size(), (index, _) -> sinks.get(index).finish());
        return sinks;
    }

    /** Runs some numbered tasks in parallel, each with a worker of its own. */
    public void runEach(int count, BiConsumer<Integer, Worker> task) {
        Operator owner = clock.switchTo(null);
        parallel(count, index -> {
            Worker worker = new Worker(this);
            try (worker) {
                worker.clock.switchTo(owner);
                task.accept(index, worker);
                worker.clock.switchTo(null);
            } catch (RuntimeException e) {
                throw worker.explain(e);
            }
        });
        clock.switchTo(owner);
    }

    /** Runs some numbered tasks on this thread and on the helpers that are free. The first to fail stops the query. */
    public void parallel(int count, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        Runnable work = () -> {
            try {
                for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
                    task.accept(index);
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
                stop();
            }
        };
        for (int helper = 1; helper < Math.min(count, maxThreads()); helper++) {
            threads.offer(work);
        }
        work.run();
        threads.cancelAndAwait();
        Throwable thrown = failure.get();
        if (thrown != null) {
            throw QueryThreads.rethrow(thrown);
        }
    }
}
