package io.colom.engine.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;

@HangGuard
class WriterQueueTest {
    private final ReentrantLock lock = new ReentrantLock();
    private final AtomicLong commits = new AtomicLong();

    @Test
    void everyWriterGetsTheLockBesideOthersThatNeverPause() {
        WriterQueue queue = new WriterQueue(commits::get, () -> false);
        int writers = 8;
        AtomicInteger served = new AtomicInteger();
        AtomicLong written = new AtomicLong();

        Task.startEach(writers, _ -> {
                    for (long own = 1; served.get() < writers; own++) {
                        write(queue);
                        written.incrementAndGet();
                        served.addAndGet(own == 5000 ? 1 : 0);
                    }
                })
                .forEach(Task::join);

        assertThat(commits).hasValue(written.get());
    }

    @Test
    void writersBehindALongWritePrepareSpaceAndThenSleep() {
        AtomicInteger steps = new AtomicInteger();
        WriterQueue queue = new WriterQueue(commits::get, () -> steps.incrementAndGet() > 0);
        lock.lock();
        List<Task> writers = Task.startEach(3, _ -> write(queue));
        Task.waitUntil(() -> lock.hasQueuedThreads() && writers.stream().allMatch(Task::isParked));
        assertThat(steps).hasPositiveValue();
        assertThat(commits).hasValue(0);

        lock.unlock();
        writers.forEach(Task::join);
        assertThat(commits).hasValue(3);
    }

    @Test
    void aFailedPreparationFailsOnlyItsOwnWriter() {
        AtomicBoolean fails = new AtomicBoolean(true);
        WriterQueue queue = new WriterQueue(commits::get, () -> {
            if (fails.getAndSet(false)) {
                throw new IllegalStateException();
            }
            return false;
        });
        lock.lock();
        Task.start(() -> assertThatIllegalStateException().isThrownBy(() -> write(queue)))
                .join();
        Task next = Task.start(() -> write(queue));
        Task.waitUntil(lock::hasQueuedThreads);

        lock.unlock();
        next.join();
        assertThat(commits).hasValue(1);
    }

    private void write(WriterQueue queue) {
        if (!lock.tryLock()) {
            queue.acquire(lock);
        }
        try {
            commits.setRelease(commits.getPlain() + 1);
        } finally {
            lock.unlock();
        }
    }
}
