package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.Task;
import io.colom.testkit.store.StoreFixture;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeks that jump over the deleted head of a queue find what seeks that walked through it would. */
@HangGuard
class QueueTest {
    @AutoClose
    private final StoreFixture store = new StoreFixture();

    @Test
    void takingTheHeadCostsTooLittleToAskForAFlush() {
        Colom db = store.openWithoutThreads(options -> options);
        fill(db, "k", 3000, 8);

        for (int head = 0; head < 2000; head++) {
            assertThat(first(db, "")).isEqualTo(text(numbered("k", head)));
            db.delete(numbered("k", head));
        }

        // Walking from the start each time would have stepped over two million tombstones.
        db.awaitMerges();
        assertThat(db.stats().flushedBytes()).isZero();
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void keysMayComeBackAnywhere(long seed) {
        Colom db = store.openWithoutThreads(options -> options.memtableBytes(128 << 10));
        Keyspace other = db.keyspace("other");
        other.put(bytes("k"), bytes(""));
        Random random = new Random(seed);
        NavigableSet<String> model = new TreeSet<>();
        Snapshot snapshot = db.snapshot();
        String snapshotHead = null;
        for (int tail = 1; tail < 12_000; tail++) {
            byte[] earlier = numbered("k", Math.max(0, tail - random.nextInt(300)));
            switch (random.nextInt(400)) {
                case 0, 1, 2, 3 -> put(db, model, earlier);
                case 4 -> {
                    try (BulkLoad load = db.load()) {
                        load.put(earlier, earlier);
                        load.commit();
                        model.add(text(earlier));
                    }
                }
                case 5, 6, 7 -> assertThat(first(db, text(earlier))).isEqualTo(model.ceiling(text(earlier)));
                case 8 -> {
                    snapshot.close();
                    snapshot = db.snapshot();
                    snapshotHead = model.ceiling("");
                }
                case 9, 10, 11 -> assertThat(first(snapshot, "")).isEqualTo(snapshotHead);
                case 12 -> assertThat(first(other, "")).isEqualTo("k");
                default -> put(db, model, numbered("k", tail));
            }
            while (model.size() > tail / 1000 % 3 * 50) {
                assertThat(first(db, "")).as("seed %d, step %d", seed, tail).isEqualTo(model.first());
                db.delete(bytes(model.pollFirst()));
            }
        }
    }

    @Test
    void consumerMissesNothingThatRacingProducersPut() {
        Colom db = store.open(options -> options.memtableBytes(256 << 10));
        List<Task> producers = Task.startEach(2, producer -> {
            for (int i = producer; i < 6000; i += 2) {
                db.put(numbered("k", i), bytes(""));
                Thread.yield();
            }
        });

        int taken = 0;
        for (boolean more = true; more; ) {
            more = !producers.stream().allMatch(Task::isDone);
            for (String head = first(db, ""); head != null; head = first(db, "")) {
                db.delete(bytes(head));
                taken++;
            }
        }

        producers.forEach(Task::join);
        assertThat(taken).isEqualTo(6000);
    }

    private static void put(Colom db, Set<String> model, byte[] key) {
        db.put(key, key);
        model.add(text(key));
    }

    private static String first(View view, String from) {
        try (Cursor cursor = view.cursor(KeyRange.all())) {
            return cursor.seek(bytes(from)) ? text(cursor.key()) : null;
        }
    }
}
