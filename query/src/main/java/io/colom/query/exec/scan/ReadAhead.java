package io.colom.query.exec.scan;

import io.colom.query.exec.operator.QueryContext;
import io.colom.query.exec.operator.QueryThreads;
import io.colom.query.exec.operator.Worker;
import io.colom.query.source.Split;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Prefetches the chunks of an {@link OrderedScan} on helper threads, within a bound on their number and size. Only the
 * caller's thread uses it. A failure to read a chunk is thrown only if that chunk is asked for.
 */
final class ReadAhead {
    private final QueryContext context;
    private final TableRead table;
    private final Chunk.Shape shape;
    private final Queue<SplitFilter> idleFilters = new ConcurrentLinkedQueue<>();
    private int jobsAhead;
    private long largestChunkBytes;

    /** The task of reading one chunk. The first thread to claim it runs it, be that a helper or the caller. */
    final class Job implements Runnable {
        private final List<Split> splits;
        private final boolean keyed;
        private final AtomicBoolean claimed = new AtomicBoolean();
        private final CompletableFuture<Chunk> chunk = new CompletableFuture<>();
        private boolean offered;

        private Job(List<Split> splits, boolean keyed) {
            this.splits = splits;
            this.keyed = keyed;
        }

        @Override
        public void run() {
            if (!claimed.compareAndSet(false, true)) {
                return;
            }
            SplitFilter filter = idleFilters.poll();
            try {
                filter = filter == null ? new SplitFilter(table, new Worker(context)) : filter;
                Chunk read = Chunk.read(splits, keyed, shape, filter);
                idleFilters.add(filter);
                chunk.complete(read);
            } catch (RuntimeException | Error e) {
                chunk.completeExceptionally(
                        filter != null && e instanceof RuntimeException thrown ? filter.worker.explain(thrown) : e);
            }
        }
    }

    ReadAhead(TableRead table, Chunk.Shape shape) {
        this.table = table;
        this.shape = shape;
        context = table.context;
    }

    Job newJob(List<Split> splits, boolean keyed) {
        return new Job(splits, keyed);
    }

    boolean hasRoom() {
        return jobsAhead < 3 * context.threads.maxHelpers
                && (jobsAhead + 1) * largestChunkBytes <= context.memory.limitBytes() / 2;
    }

    void offer(Job job) {
        job.offered = true;
        jobsAhead++;
        context.threads.offer(job);
    }

    Chunk await(Job job) {
        jobsAhead -= job.offered ? 1 : 0;
        context.threads.withdraw(job);
        job.run();
        for (Runnable other; !job.chunk.isDone() && (other = context.threads.steal()) != null; ) {
            other.run();
        }
        try {
            Chunk chunk = job.chunk.join();
            largestChunkBytes = Math.max(largestChunkBytes, chunk.sizeBytes);
            return chunk;
        } catch (CompletionException e) {
            throw QueryThreads.rethrow(Objects.requireNonNull(e.getCause()));
        }
    }
}
