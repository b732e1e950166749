package io.colom.tests.contract;

import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Durability;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.WriteBatch;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowLoad;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.Gate;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.Task;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.Data;
import io.colom.testkit.store.Ledger;
import io.colom.testkit.store.StoreFixture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Many threads at once, while flushes and merges run. */
@HangGuard
class ConcurrencyTest {
    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = store.open(options -> options.memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES));

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void readersSeeWholeBatchesAndNeverGoBackInTime(long seed) {
        Ledger ledger = new Ledger(seed);
        AtomicInteger written = new AtomicInteger();
        Task writer = Task.start(() -> {
            for (int number = 1; number <= 1500; number++) {
                db.write(ledger.batch(db, number));
                written.set(number);
            }
        });
        List<Supplier<Integer>> readers = List.of(() -> ledger.check(db), () -> Ledger.count(db));

        Task.startEach(readers.size(), index -> {
                    for (int seen = 0; !writer.isDone(); Thread.yield()) {
                        int atLeast = Math.max(seen, written.get());
                        seen = readers.get(index).get();
                        assertThat(seen).as("seed %d", seed).isGreaterThanOrEqualTo(atLeast);
                    }
                })
                .forEach(Task::join);
        writer.join();
        assertThat(db.stats().mergedBytes()).isPositive();
    }

    @Test
    void getAllAndCursorsEachReadOneMoment() {
        List<byte[]> keys =
                IntStream.range(0, 20).mapToObj(index -> numbered("k", index)).toList();
        Consumer<byte[]> setAll = value -> {
            WriteBatch batch = new WriteBatch().deleteRange(KeyRange.all());
            keys.forEach(key -> batch.put(key, value));
            db.write(batch);
        };
        setAll.accept(new byte[0]);
        List<Task> writers = Task.startEach(2, writer -> {
            for (int i = 0; i < 500; i++) {
                setAll.accept(numbered("writer" + writer, i));
            }
        });

        while (!writers.stream().allMatch(Task::isDone)) {
            List<String> got = db.getAll(keys).stream().map(Data::text).toList();
            assertThat(got).doesNotContainNull().containsOnly(got.getFirst());
            List<String> scanned = List.copyOf(contents(db).values());
            assertThat(scanned).hasSameSizeAs(keys).containsOnly(scanned.getFirst());
        }
        writers.forEach(Task::join);
    }

    @Test
    void queriesAndRowCursorsSeeWholeBatchesAndLoadsAndNeverGoBackInTime() {
        Table table = db.table(
                "rows",
                Schema.builder().key("id", Type.INT).column("round", Type.INT).build());
        int rows = 40;
        AtomicInteger written = new AtomicInteger();
        IntConsumer setAll = round -> {
            if (round % 10 == 5) {
                try (RowLoad load = db.load("rows", table.schema())) {
                    IntStream.range(0, rows).forEach(id -> load.put(Row.of(id, round)));
                    load.commit();
                }
            } else {
                WriteBatch batch = new WriteBatch();
                IntStream.range(0, rows).forEach(id -> batch.put(table, Row.of(id, round)));
                db.write(batch);
            }
            written.set(round);
        };
        setAll.accept(0);
        Task writer = Task.start(() -> IntStream.range(1, 400).forEach(setAll));

        for (int seen = 0, turn = 0; !writer.isDone(); turn++) {
            int atLeast = Math.max(seen, written.get());
            List<Object> rounds = new ArrayList<>();
            if (turn % 2 == 0) {
                table.query().run().forEach(row -> rounds.add(row.get(1)));
            } else {
                try (RowCursor cursor = table.cursor(RowRange.all())) {
                    while (cursor.next()) {
                        rounds.add(cursor.row().get(1));
                    }
                }
            }
            assertThat(rounds).hasSize(rows).containsOnly(rounds.getFirst());
            seen = (Integer) rounds.getFirst();
            assertThat(seen).isGreaterThanOrEqualTo(atLeast);
        }
        writer.join();
    }

    @Test
    void writersThatTakeTurnsInALargeMemtableLoseNothing() {
        Colom shared = store.open(options -> options.memoryBudget(32 << 20).memtableBytes(4 << 20));
        int writers = 8;
        int puts = 2500;
        Task.startEach(writers, writer -> {
                    for (int id = writer * puts; id < (writer + 1) * puts; id++) {
                        shared.put(numbered("k", id), noise(id, 500));
                        assertThat(shared.get(numbered("k", id))).isNotNull();
                    }
                })
                .forEach(Task::join);

        try (StoreFixture killed = new StoreFixture(store.fs().afterKill())) {
            Colom recovered = killed.open();
            assertThat(IntStream.range(0, writers * puts)
                            .filter(id -> !Arrays.equals(recovered.get(numbered("k", id)), noise(id, 500))))
                    .isEmpty();
        }
    }

    @Test
    void tenThousandVirtualThreadsWriteWithSync() {
        Colom shared = store.open(options -> options.memtableBytes(256 << 10));
        Table table = shared.table("rows", Schema.builder().key("id", Type.INT).build());
        Gate syncs = new Gate(call -> call.is(Operation.SYNC, "LOG"));
        store.fs().observe(syncs);
        List<Task> writers = IntStream.range(0, 10_000)
                .mapToObj(id -> Task.startVirtual(() -> shared.write(
                        new WriteBatch().put(numbered("k", id), noise(id, 20)).put(table, Row.of(id)),
                        Durability.SYNC)))
                .toList();
        Task.waitUntil(() -> writers.stream().allMatch(writer -> writer.isParked() || writer.isDone()));
        syncs.open();
        writers.forEach(Task::join);

        assertThat(syncs.arrivals()).as("syncs, which writers share").isLessThan(writers.size());
        try (StoreFixture crashed = new StoreFixture(store.fs().afterWorstPowerLoss())) {
            assertThat(contents(crashed.open())).hasSize(10_000);
            assertThat(crashed.db().table("rows").query().explainAnalyze().rows())
                    .isEqualTo(10_000);
        }
    }

    @Test
    void virtualThreadsShareAStore() {
        IntStream.range(0, 300)
                .mapToObj(index -> Task.startVirtual(() -> {
                    Keyspace keyspace = db.keyspace("keyspace" + index % 3);
                    byte[] key = numbered("k", index);
                    db.write(new WriteBatch().put(keyspace, key, noise(index, 500)), Durability.SYNC);
                    assertThat(keyspace.get(key)).isEqualTo(noise(index, 500));
                }))
                .toList()
                .forEach(Task::join);

        for (int i = 0; i < 3; i++) {
            assertThat(contents(db.keyspace("keyspace" + i))).hasSize(100);
        }
    }
}
