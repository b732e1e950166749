package io.colom.query.exec;

import io.colom.query.source.Split;
import io.colom.query.value.Ranges;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads key ranges in no particular order, on as many threads as are worth waking. Each has a sink of its own. */
final class ParallelScan {
    private static final int SPLITS_PER_HELPER = 4;

    private final QueryContext context;
    private final List<Split> splits = new ArrayList<>();
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Lists the splits to read. {@code backwards} suits a sink that wants the greatest values, often the last. */
    ParallelScan(QueryContext context, Ranges ranges, boolean backwards) {
        this.context = context;
        for (int range = 0; range < ranges.count(); range++) {
            context.sortedRuns(ranges, range).forEach(splits::addAll);
        }
        if (backwards) {
            Collections.reverse(splits);
        }
    }

    int threads() {
        return 1 + Math.min(context.threads.maxHelpers, splits.size() / SPLITS_PER_HELPER);
    }

    void run(Supplier<Sink> sinks) {
        for (int helper = 1; helper < threads(); helper++) {
            context.threads.offer(() -> work(sinks));
        }
        work(sinks);
        context.threads.cancelAndAwait();
        Throwable thrown = failure.get();
        if (thrown != null) {
            throw QueryThreads.rethrow(thrown);
        }
    }

    private void work(Supplier<Sink> sinks) {
        try {
            int index = next.getAndIncrement();
            if (index >= splits.size()) {
                return;
            }
            ScanWorker worker = new ScanWorker(context);
            Sink sink = sinks.get();
            for (; index < splits.size(); index = next.getAndIncrement()) {
                worker.read(splits.get(index), sink);
            }
            sink.finish(worker.frame);
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
            context.stop();
        }
    }
}
