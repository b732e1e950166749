package io.colom.engine.merge;

import io.colom.compaction.Slice;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The slices of one flush or compaction, which any threads may share. Thread-safe. The thread that owns the work does
 * whatever no other has begun, so it never depends on a free thread.
 */
final class SharedWork {
    private final List<Slice> slices;
    private final Task task;
    private final AtomicInteger next = new AtomicInteger();
    private final Semaphore ended = new Semaphore(0);
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Writes one slice. It may stop early, by throwing, once another slice has {@code failed}. */
    interface Task {
        void write(Slice slice, BooleanSupplier failed) throws IOException;
    }

    private SharedWork(List<Slice> slices, Task task) {
        this.slices = slices;
        this.task = task;
    }

    /**
     * Returns once every slice has ended, and throws what the first to fail threw.
     *
     * @param helpers is offered, once for each slice but one, a task that does slices until none is left
     */
    static void run(List<Slice> slices, Executor helpers, Task task) throws IOException {
        SharedWork work = new SharedWork(slices, task);
        try {
            for (int i = 1; i < slices.size(); i++) {
                helpers.execute(work::help);
            }
        } finally {
            work.help();
            work.ended.acquireUninterruptibly(slices.size());
        }
        switch (work.failure.get()) {
            case null -> {}
            case IOException e -> throw e;
            case Error e -> throw e;
            case Throwable e -> throw (RuntimeException) e;
        }
    }

    private void help() {
        for (int i = next.getAndIncrement(); i < slices.size(); i = next.getAndIncrement()) {
            try {
                if (failure.get() == null) {
                    task.write(slices.get(i), () -> failure.get() != null);
                }
            } catch (IOException | RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            } finally {
                ended.release();
            }
        }
    }
}
