package io.colom.testkit;

import io.colom.testkit.disk.Call;
import io.colom.testkit.disk.MemoryFileSystem;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** Holds up some calls to a disk until it is opened, and counts them. */
public final class Gate implements MemoryFileSystem.Observer {
    private final Predicate<Call> held;
    private final Semaphore passage = new Semaphore(0);
    private final AtomicInteger arrivals = new AtomicInteger();

    public Gate(Predicate<Call> held) {
        this.held = held;
    }

    @Override
    public void before(Call call) {
        if (held.test(call)) {
            arrivals.incrementAndGet();
            passage.acquireUninterruptibly();
            passage.release();
        }
    }

    public int arrivals() {
        return arrivals.get();
    }

    public void awaitArrival() {
        Task.waitUntil(() -> arrivals() > 0);
    }

    public void open() {
        passage.release();
    }
}
