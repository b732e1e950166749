package io.colom.tests.contract;

import static io.colom.tests.support.Data.contents;
import static io.colom.tests.support.Data.noise;
import static io.colom.tests.support.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Durability;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.WriteBatch;
import io.colom.tests.support.Data;
import io.colom.tests.support.HangGuard;
import io.colom.tests.support.Ledger;
import io.colom.tests.support.Seeds;
import io.colom.tests.support.StoreFixture;
import io.colom.tests.support.Task;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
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
