package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.TestClock;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.Data;
import io.colom.testkit.store.StoreFixture;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@HangGuard
class MonitoringTest {
    private static final byte[] KEY = bytes("k");

    private final StoreFixture store = new StoreFixture();

    @AfterEach
    void closeStore() {
        store.close();
    }

    @Test
    void countsAreExactAndLatenciesAreSampled() {
        Colom db = store.open();
        Data.fill(db, "k", 1000, 10);
        db.write(new WriteBatch().put(KEY, KEY).delete(KEY));
        IntStream.range(0, 777).forEach(i -> db.get(Data.numbered("k", i)));
        db.getAll(List.of(KEY, KEY));
        db.cursor(KeyRange.all()).close();

        Stats stats = db.stats();

        assertThat(List.of(stats.gets(), stats.cursors(), stats.writes(), stats.commits()))
                .containsExactly(779L, 1L, 1002L, 1001L);
        for (Latency latency : List.of(stats.getLatency(), stats.commitLatency())) {
            assertThat(List.of(1L, latency.medianNanos(), latency.p99Nanos(), latency.maxNanos()))
                    .isSorted();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void reclaimableBytesTellOverwritesFromNewKeysBetweenOldOnes(boolean columnar) {
        Colom db = store.openWithoutThreads(
                builder -> builder.formats(FormatPolicy.all(columnar ? Format.VEST : Format.SSTABLE)));
        for (int run = 0; run < 4; run++) {
            assertThat(db.stats().mergeBacklogBytes()).isZero();
            assertThat(db.stats().reclaimableBytes()).isZero();
            for (int i = 0; i < 5000; i++) {
                db.put(Data.numbered("k", 3 * i + run % 3), Data.noise(i, 100));
            }
            db.flush();
        }
        WorkloadStats sizes = db.stats().workloads().getFirst();
        assertThat(sizes.mergeBacklogBytes()).isEqualTo(sizes.bytes());
        assertThat(sizes.reclaimableBytes()).isCloseTo(sizes.bytes() / 4, Percentage.withPercentage(10));

        try (Cursor _ = db.cursor(KeyRange.all())) {
            db.compact();
            assertThat(db.stats().reclaimableBytes())
                    .as("files that the cursor keeps")
                    .isEqualTo(sizes.bytes());
        }
        db.awaitMerges();
        assertThat(db.stats().reclaimableBytes() + db.stats().mergeBacklogBytes())
                .isZero();
    }

    @Test
    void expiredEntriesAreReclaimable() {
        TestClock clock = new TestClock(0);
        Colom db = store.openWithoutThreads(builder -> builder.clock(clock));
        db.put(KEY, KEY, Duration.ofHours(1));
        db.flush();
        assertThat(db.stats().reclaimableBytes()).isZero();
        clock.advance(Duration.ofHours(1));
        assertThat(db.stats().reclaimableBytes())
                .isEqualTo(db.stats().workloads().getFirst().bytes());
    }

    @Test
    void listenerHearsOfEachKindAndMayThrowOrUseTheStore() {
        List<StoreEvent> events = new CopyOnWriteArrayList<>();
        Colom db = store.openWithoutThreads(
                builder -> builder.memtableBytes(256 << 10).listener(event -> {
                    events.add(event);
                    store.db().get(KEY);
                    throw new IllegalStateException("a faulty listener");
                }));
        store.fs().observe(call -> {
            if (call.is(Operation.SYNC, ".run")) {
                LockSupport.parkNanos(5_000_000);
            }
        });
        Data.fill(db, "k", 5000, 100);
        Data.fill(db, "k", 5000, 100);
        db.compact();
        assertThat(db.stats().lastBackgroundError()).isNull();
        db.put(KEY, KEY);
        store.fs().failWhen(call -> call.is(Operation.SYNC, ".run"));
        assertThatThrownBy(db::flush).isInstanceOf(ColomException.class);
        store.fs().stopObserving();
        db.resume();
        assertThat(db.stats().lastBackgroundError()).contains("No space left");
        store.close();

        assertThat(events)
                .anyMatch(event -> event.kind().equals(StoreEvent.Kind.FLUSH) && event.outputBytes() > 0)
                .anyMatch(event -> event.kind().equals(StoreEvent.Kind.MERGE) && "default".equals(event.keyspace()))
                .anyMatch(event -> event.kind().equals(StoreEvent.Kind.STALL)
                        && event.detail().equals("flush"))
                .anyMatch(
                        event -> event.kind().equals(StoreEvent.Kind.ERROR) && event.error() instanceof ColomException);
    }

    @Test
    void failureOfAMergeFilterIsTheLastError() {
        Colom db = store.openWithoutThreads(builder -> builder.mergeFilter("default", (_, _) -> {
            throw new ArithmeticException("no luck");
        }));
        db.put(KEY, KEY);
        db.compact();
        assertThat(db.stats().lastBackgroundError()).contains("no luck");
    }

    @Test
    void readOnlyStoreShowsItsWritersWork(@TempDir Path folder) {
        try (Colom db = Colom.open(folder)) {
            Data.fill(db, "k", 1000, 10);
            try (Colom view =
                    Colom.open(folder, Options.builder().readOnly(true).build())) {
                assertThat(view.stats().workloads().getFirst().updates())
                        .isCloseTo(1000, Percentage.withPercentage(10));
                Task.waitUntil(() -> {
                    db.get(KEY);
                    return db.stats().gets() > 0
                            && view.stats().workloads().getFirst().gets() > 0;
                });
                assertThat(view.stats().writerMetrics())
                        .containsEntry("writes", 1000L)
                        .containsKey("getP99Nanos");
            }
        }
        assertThat(folder.resolve("STATS")).doesNotExist();
    }
}
