package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.Gate;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Memory stays within the budget, and writers wait for flushes and merges rather than outrun them. */
@HangGuard
class ResourcesTest {
    private static final int MOST_RUNS_AT_LEVEL_ZERO = 25;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    @Test
    void manyStoresKeepToOneBudget() {
        long budgetBytes = 4 << 20;
        Resources shared = Resources.of(budgetBytes, 1);
        List<StoreFixture> stores = Stream.generate(StoreFixture::new).limit(24).toList();
        stores.forEach(each -> each.open(options -> options.resources(shared)));
        assertThat(Internals.reservedBytes(shared)).as("taken by empty stores").isLessThan(1 << 20);

        for (int i = 0; i < 400; i++) {
            for (StoreFixture each : stores) {
                each.db().put(numbered("k", i), bytes("v".repeat(1000)));
                assertThat(each.db().get(numbered("k", i / 2))).hasSize(1000);
                assertThat(Internals.reservedBytes(shared)).isLessThanOrEqualTo(budgetBytes);
            }
        }
        stores.forEach(each -> each.db().awaitMerges());
        stores.forEach(each -> assertThat(contents(each.db())).hasSize(400));
        assertThat(Internals.reservedBytes(shared)
                        + stores.getFirst().db().stats().cacheBytes())
                .isLessThanOrEqualTo(budgetBytes);

        stores.forEach(StoreFixture::close);
        assertThat(Internals.reservedBytes(shared)).isZero();
        assertThat(store.open(options -> options.resources(shared)).stats().cacheBytes())
                .isZero();
    }

    @Test
    void writerWaitsForAFlushWithTwoMemtablesAtMost() {
        long memtableBytes = 64 << 10;
        Colom db = store.open(options -> options.memtableBytes(memtableBytes));
        Gate flushes = new Gate(call -> call.is(Operation.CREATE, ".run"));
        store.fs().observe(flushes);
        Task writer = Task.start(() -> {
            // The writer pauses until a background thread has taken the flush, so that it never runs that itself.
            fill(db, "k", 70, 1000);
            flushes.awaitArrival();
            fill(db, "k", 1000, 1000);
        });
        flushes.awaitArrival();
        Task.waitUntil(() -> writer.isDone() || writer.isParked());
        long heldBytes = db.stats().memtableBytes();
        byte[] readMeanwhile = db.get(numbered("k", 0));
        flushes.open();
        writer.join();

        assertThat(heldBytes).isLessThan(2 * memtableBytes * 9 / 8);
        assertThat(readMeanwhile).isEqualTo(noise(0, 1000));
        assertThat(contents(db)).hasSize(1000);
    }

    @Test
    void levelZeroStaysBoundedWhenNoThreadMerges() {
        Colom db = store.openWithoutThreads(options -> options.memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES));
        int mostRuns = 0;
        for (int i = 0; i < 500; i++) {
            db.put(numbered("k", i * 37 % 500), noise(i, 1000));
            mostRuns = Math.max(mostRuns, db.stats().levels().getFirst().runs());
        }

        assertThat(mostRuns).isBetween(8, MOST_RUNS_AT_LEVEL_ZERO);
        assertThat(db.stats().stallNanos()).isPositive();
        assertThat(db.stats().mergedBytes()).isPositive();
    }
}
