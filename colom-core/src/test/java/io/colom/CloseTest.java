package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.Task;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Calls;
import io.colom.testkit.store.Ledger;
import io.colom.testkit.store.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever is closed, or belongs to a closed store, says so. */
@HangGuard
class CloseTest {
    private static final byte[] KEY = bytes("k");

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = store.open();

    @Test
    void closingTheStoreClosesAllThatCameFromIt() {
        Keyspace users = db.keyspace("users");
        db.put(KEY, KEY);
        db.flush();
        Snapshot snapshot = db.snapshot();
        Cursor cursor = db.cursor(KeyRange.all());
        cursor.next();
        List<ThrowingCallable> uses = new ArrayList<>(List.of(
                () -> db.put(KEY, KEY),
                () -> db.delete(KEY),
                () -> db.deleteRange(KeyRange.all()),
                () -> db.write(new WriteBatch()),
                () -> db.keyspace("users"),
                db::keyspaces,
                db::snapshot,
                db::sync,
                db::resume,
                db::flush,
                db::compact,
                db::awaitMerges,
                db::verify,
                db::stats,
                () -> db.checkpoint(MemoryFileSystem.folder("copy")),
                () -> users.put(KEY, KEY),
                () -> new WriteBatch().put(users, KEY, KEY),
                () -> snapshot.of(users)));
        Stream.of(db, users, snapshot, snapshot.of(users)).forEach(view -> uses.addAll(reads(view)));
        uses.addAll(moves(cursor));
        store.close();

        assertSayClosed(uses);
        cursor.close();
        snapshot.close();
        db.close();
        assertThat(store.reopen().get(KEY)).isEqualTo(KEY);
    }

    @Test
    void cursorsAndSnapshotsCloseOnTheirOwn() {
        db.put(KEY, KEY);
        Snapshot snapshot = db.snapshot();
        View view = snapshot.of(db.keyspace("users"));
        Cursor cursor = db.cursor(KeyRange.all());
        cursor.next();
        snapshot.close();
        cursor.close();
        cursor.close();

        assertSayClosed(reads(snapshot));
        assertSayClosed(reads(view));
        assertSayClosed(moves(cursor));
        assertThat(contents(db)).containsOnlyKeys("k");
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void callsThatRaceWithClosingSucceedOrSayClosed(long seed) {
        Ledger ledger = new Ledger(seed);
        Random random = new Random(seed);
        for (int round = 0; round < 30; round++) {
            Colom racing = store.open(options -> options.memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES));
            AtomicInteger written = new AtomicInteger(ledger.check(racing));
            int closeAt = written.get() + random.nextInt(1, 20);
            Durability durability = Durability.values()[round % 3];
            List<Runnable> calls = List.of(
                    () -> {
                        racing.write(ledger.batch(racing, written.get() + 1), durability);
                        written.incrementAndGet();
                    },
                    () -> ledger.check(racing),
                    () -> Ledger.count(racing),
                    List.<Runnable>of(racing::flush, racing::compact, racing::verify, racing::sync)
                            .get(round % 4));
            List<Task> tasks = Task.startEach(calls.size(), index -> repeatUntilClosed(calls.get(index)));
            Task.waitUntil(() -> written.get() >= closeAt || tasks.getFirst().isDone());
            Task otherCloser = Task.start(store.release()::close);
            racing.close();
            otherCloser.join();
            tasks.forEach(Task::join);

            assertThat(ledger.check(store.reopen())).as("seed %d", seed).isBetween(written.get(), written.get() + 1);
        }
    }

    /** The JDK interrupts a thread that is reading memory at the moment when it is freed. */
    @Test
    void everyCallMayRaceWithClosingAndIsNotInterrupted() {
        for (int round = 0; round < 12; round++) {
            try (StoreFixture racing = new StoreFixture()) {
                Map<String, Runnable> calls = Calls.on(racing.open(), MemoryFileSystem.folder("copies"));
                Set<String> begun = ConcurrentHashMap.newKeySet();
                // Few threads at a time, so that each is likely to be running when the store closes.
                List<String> names = List.copyOf(calls.keySet());
                List<Task> tasks = IntStream.of(2 * round, 2 * round + 1, 1 + round % 2)
                        .mapToObj(index -> names.get(index % names.size()))
                        .distinct()
                        .map(name -> Task.start(() -> {
                            repeatUntilClosed(() -> {
                                calls.get(name).run();
                                begun.add(name);
                            });
                            assertThat(Thread.interrupted())
                                    .as("%s was interrupted", name)
                                    .isFalse();
                        }))
                        .toList();
                Task.waitUntil(
                        () -> begun.size() == tasks.size() || tasks.stream().anyMatch(Task::isDone));
                racing.release().close();
                tasks.forEach(Task::join);
                racing.reopen();
            }
        }
    }

    private static void repeatUntilClosed(Runnable call) {
        assertSayClosed(List.of(() -> {
            while (true) {
                call.run();
                Thread.yield();
            }
        }));
    }

    private static List<ThrowingCallable> reads(View view) {
        return List.of(() -> view.get(KEY), () -> view.getAll(List.of()), () -> view.cursor(KeyRange.all()));
    }

    private static List<ThrowingCallable> moves(Cursor cursor) {
        return List.of(
                cursor::key,
                cursor::value,
                cursor::first,
                cursor::last,
                cursor::next,
                cursor::previous,
                () -> cursor.seek(KEY),
                () -> cursor.seekFloor(KEY));
    }

    private static void assertSayClosed(List<ThrowingCallable> uses) {
        assertThat(uses)
                .allSatisfy(
                        use -> assertThatIllegalStateException().isThrownBy(use).withMessageEndingWith("is closed"));
    }
}
