package io.colom.engine.base;

import io.colom.compaction.Compaction;
import io.colom.compaction.Tree;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells Flight Recorder and the application's listener what a store does. Thread-safe. Events arise under the store's
 * locks, so the listener gets them through a bounded queue, on a thread that lives only while there are any.
 */
public final class Events {
    private static final int MAX_QUEUED = 1024;
    private static final long LEAST_STALL_NANOS = 1_000_000;
    private static final Duration CLOSING_WAIT = Duration.ofSeconds(5);

    private final Path store;
    private final @Nullable Consumer<Activity> listener;
    private final ReentrantLock lock = new ReentrantLock();
    private final Deque<Activity> queue = new ArrayDeque<>();
    private @Nullable Thread messenger;
    private volatile @Nullable Throwable lastError;
    private volatile Runnable onError = () -> {};

    Events(Path store, @Nullable Consumer<Activity> listener) {
        this.store = store;
        this.listener = listener;
    }

    /** Has an action run at each error, on the thread that met it. It must not block. */
    public void onError(Runnable action) {
        onError = action;
    }

    public JfrSpan flush(long memtableBytes) {
        return told(JfrSpan.flush(store, memtableBytes), Activity.Kind.FLUSH, null, "", 0, memtableBytes);
    }

    public JfrSpan compaction(String keyspace, Compaction compaction) {
        return told(
                JfrSpan.compaction(store, keyspace, compaction),
                Activity.Kind.MERGE,
                keyspace,
                compaction.action().name().toLowerCase(Locale.ROOT),
                compaction.level(),
                Tree.sizeBytes(compaction.files()));
    }

    private JfrSpan told(
            JfrSpan span, Activity.Kind kind, @Nullable String keyspace, String detail, int level, long inputBytes) {
        long start = System.nanoTime();
        return outputBytes -> {
            span.end(outputBytes);
            tell(new Activity(kind, keyspace, detail, level, System.nanoTime() - start, inputBytes, outputBytes, null));
        };
    }

    void stalled(Stalls.Cause cause, long nanos) {
        if (nanos >= LEAST_STALL_NANOS) {
            tell(new Activity(Activity.Kind.STALL, null, cause.name().toLowerCase(Locale.ROOT), -1, nanos, 0, 0, null));
        }
    }

    /** Notes an error that has stopped writes, or that a callback threw where no caller could be told. */
    public void failed(Throwable error) {
        lastError = error;
        try {
            onError.run();
            tell(new Activity(Activity.Kind.ERROR, null, error.toString(), -1, 0, 0, 0, error));
        } catch (OutOfMemoryError heapIsFull) {
            return; // The statistics still show the error.
        }
    }

    public @Nullable Throwable lastError() {
        return lastError;
    }

    private void tell(Activity activity) {

        Consumer<Activity> target = listener;
        if (target == null) {
            return;
        }
        lock.lock();
        try {
            if (queue.size() == MAX_QUEUED) {
                queue.removeFirst();
            }
            queue.addLast(activity);
            if (messenger == null) {
                messenger = Thread.ofPlatform()
                        .name("colom-listener")
                        .daemon()
                        .inheritInheritableThreadLocals(false)
                        .start(() -> deliver(target));
            }
        } finally {
            lock.unlock();
        }
    }

    private void deliver(Consumer<Activity> target) {
        for (Activity next = take(); next != null; next = take()) {
            try {
                target.accept(next);
            } catch (Throwable e) {
                DebugLog.note("the listener failed", e);
            }
        }
    }

    private @Nullable Activity take() {
        lock.lock();
        try {
            messenger = queue.isEmpty() ? null : messenger;
            return queue.pollFirst();
        } finally {
            lock.unlock();
        }
    }

    /** Waits a few seconds at most for the listener to have had every event, unless it is the listener that calls. */
    public void drain() {
        Thread running;
        lock.lock();
        try {
            running = messenger;
        } finally {
            lock.unlock();
        }
        if (running != null && !running.equals(Thread.currentThread())) {
            long start = System.nanoTime();
            while (running.isAlive() && System.nanoTime() - start < CLOSING_WAIT.toNanos()) {
                Sleep.uninterruptibly(LEAST_STALL_NANOS);
            }
        }
    }
}
