package io.colom.testkit;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Work on a thread of its own, whose failure reaches the test. */
public final class Task {
    private final FutureTask<Void> outcome;
    private final Thread thread;

    private Task(Thread.Builder builder, Runnable work) {
        outcome = new FutureTask<>(work, null);
        thread = builder.start(outcome);
    }

    public static Task start(Runnable work) {
        return new Task(Thread.ofPlatform().daemon(), work);
    }

    public static Task startVirtual(Runnable work) {
        return new Task(Thread.ofVirtual(), work);
    }

    public static List<Task> startEach(int count, IntConsumer work) {
        return IntStream.range(0, count)
                .mapToObj(index -> start(() -> work.accept(index)))
                .toList();
    }

    public static void waitUntil(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            Thread.yield();
        }
    }

    public boolean isDone() {
        return outcome.isDone();
    }

    /** Whether it waits for another thread, and not just for time to pass. */
    public boolean isParked() {
        return thread.getState() == Thread.State.WAITING;
    }

    public void interrupt() {
        thread.interrupt();
    }

    public void join() {
        try {
            outcome.get();
        } catch (ExecutionException e) {
            throw new AssertionError("another thread failed: " + e.getCause(), e.getCause());
        } catch (InterruptedException e) {
            throw new AssertionError("interrupted", e);
        }
    }
}
