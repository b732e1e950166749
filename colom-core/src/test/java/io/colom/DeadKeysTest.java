package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.TestClock;
import io.colom.testkit.store.StoreFixture;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cursors step over a long stretch of deleted keys about once, wherever it lies, and never jump over a live key. */
@HangGuard
class DeadKeysTest {
    private static final int DELETED = 20_000;
    private static final int TAKEN = 2000;
    private static final int STEPS_PER_TAKE = 40;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    @ParameterizedTest
    @CsvSource({"2, true, false", "50, true, false", "1, false, false", "2, true, true", "1, false, true"})
    void takingFromTheEndsOfQueuesStepsOverFewKeys(int queues, boolean head, boolean snapshotOpen) {
        Colom db = store.openWithoutThreads(options -> options);
        int each = (DELETED + TAKEN) / queues;
        for (int i = 0; i < queues * each; i++) {
            db.put(item(i % queues, i / queues), bytes(""));
        }
        try (Snapshot _ = snapshotOpen ? db.snapshot() : null) {
            for (int i = 0; i < DELETED; i++) {
                db.delete(item(i % queues, head ? i / queues : each - 1 - i / queues));
            }
            if (snapshotOpen) {
                db.flush();
            }
            assertFewSteps(db, 1, i -> {
                int position = (DELETED + i) / queues;
                byte[] expected = item(i % queues, head ? position : each - 1 - position);
                assertThat(end(db, queue(i % queues), head)).isEqualTo(text(expected));
                db.delete(expected);
            });
        }
    }

    @Test
    void soDoesPoppingAStackThatGrowsOverItsDeletedKeys() {
        Colom db = storeWithDeleted(TAKEN, TAKEN + DELETED);
        assertFewSteps(db, 1, i -> {
            db.put(item(0, TAKEN + DELETED + i), bytes(""));
            for (byte[] expected : List.of(item(0, TAKEN + DELETED + i), item(0, TAKEN - 1 - i))) {
                assertThat(end(db, KeyRange.all(), false)).isEqualTo(text(expected));
                db.delete(expected);
            }
        });
    }

    @Test
    void soDoesPollingAQueueThatIsMostlyEmpty() {
        Colom db = storeWithDeleted(0, DELETED + TAKEN);
        assertFewSteps(db, 1, i -> {
            assertThat(end(db, KeyRange.all(), true)).isNull();
            db.put(item(0, DELETED + TAKEN + i), bytes(""));
            db.delete(bytes(end(db, KeyRange.all(), true)));
        });
    }

    @Test
    void soDoReadersWhoAreAlwaysAFewWritesBehind() {
        Colom db = storeWithDeleted(0, DELETED);
        Deque<Snapshot> snapshots = new ArrayDeque<>();
        assertFewSteps(db, 8, i -> {
            snapshots.add(db.snapshot());
            db.delete(item(0, DELETED + i));
            if (snapshots.size() > 5) {
                try (Snapshot oldest = snapshots.remove()) {
                    assertThat(end(oldest, KeyRange.all(), true)).isEqualTo(text(item(0, DELETED + i - 5)));
                }
            }
        });
        snapshots.forEach(Snapshot::close);
    }

    @Test
    void soDoesAQueueWhoseTombstonesASnapshotKeepsThroughManyFlushes() {
        Colom db = storeWithDeleted(0, 0);
        try (Snapshot _ = db.snapshot()) {
            for (int i = 0; i < DELETED; i++) {
                db.delete(item(0, i));
            }
            assertFewSteps(db, 1, i -> {
                assertThat(end(db, KeyRange.all(), true)).isEqualTo(text(item(0, DELETED + i)));
                db.delete(item(0, DELETED + i));
                if (i % 200 == 0) {
                    db.flush();
                }
            });
        }
    }

    @Test
    void soDoesAReaderAtOneOldSnapshot() {
        Colom db = storeWithDeleted(0, DELETED);
        try (Snapshot old = db.snapshot()) {
            for (int i = 0; i < DELETED; i += 10) {
                db.put(item(0, i), bytes(""));
            }
            assertFewSteps(db, 1, _ -> {
                assertThat(end(old, KeyRange.all(), true)).isEqualTo(text(item(0, DELETED)));
                assertThat(end(db, KeyRange.all(), true)).isEqualTo(text(item(0, 0)));
            });
        }
    }

    @ParameterizedTest
    @CsvSource({"true, false", "false, false", "true, true"})
    void soDoesATransactionOverItsOwnDeletions(boolean head, boolean asRanges) {
        Colom db = storeWithDeleted(0, 0);
        try (Transaction transaction = db.begin()) {
            assertFewSteps(db, 0, i -> {
                int position = head ? i : DELETED + TAKEN - 1 - i;
                assertThat(end(transaction, KeyRange.all(), head)).isEqualTo(text(item(0, position)));
                if (asRanges) {
                    transaction.deleteRange(KeyRange.of(item(0, position), item(0, position + 1)));
                } else {
                    transaction.delete(item(0, position));
                }
            });
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3000})
    void aTransactionConflictsWithAPutAmongTheKeysThatItJumpedOver(int laterWrites) {
        Colom db = storeWithDeleted(0, DELETED);
        end(db, KeyRange.all(), true);
        for (int position : new int[] {DELETED + 100, DELETED / 2}) {
            try (Transaction transaction = db.begin()) {
                for (int i = 0; i < 50; i++) {
                    transaction.delete(bytes(end(transaction, KeyRange.all(), true)));
                }
                db.put(item(0, position), bytes(""));
                for (int i = 0; i < laterWrites; i++) {
                    db.put(item(1, i), bytes(""));
                }
                if (position > DELETED) {
                    transaction.commit();
                } else {
                    assertThatThrownBy(transaction::commit).isInstanceOf(ConflictException.class);
                }
            }
        }
    }

    @Test
    void expiredKeysAreNotJumpedOverByAReaderFromBeforeTheyExpired() {
        TestClock clock = new TestClock(1_000_000);
        Colom db = store.openWithoutThreads(options -> options.clock(clock));
        for (int i = 0; i < 100; i++) {
            db.put(item(0, i), bytes(""), Duration.ofMinutes(1));
        }
        try (Cursor earlier = db.cursor(KeyRange.all())) {
            clock.advance(Duration.ofMinutes(2));
            assertThat(end(db, KeyRange.all(), true)).isNull();
            assertThat(earlier.first() && text(earlier.key()).equals(text(item(0, 0))))
                    .isTrue();
        }
    }

    /** A view, with the keys that it must have. */
    private record Seen(View view, NavigableSet<String> keys, AutoCloseable handle) {}

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void everyReaderFindsWhatTheModelHas(long seed) throws Exception {
        Colom db = store.openWithoutThreads(options -> options.memtableBytes(64 << 10));
        Random random = new Random(seed);
        NavigableSet<String> keys = new TreeSet<>();
        List<Seen> seen = new ArrayList<>(List.of(new Seen(db, keys, () -> {})));
        // This snapshot keeps merges from dropping the tombstones.
        try (Snapshot _ = db.snapshot()) {
            for (int step = 0; step < 3000; step++) {
                Seen any = seen.get(random.nextInt(seen.size()));
                if (random.nextInt(40) == 0) {
                    if (seen.size() > 4) {
                        seen.remove(1 + random.nextInt(4)).handle.close();
                    }
                    var view = random.nextBoolean() ? db.snapshot() : db.begin();
                    seen.add(new Seen(view, new TreeSet<>(keys), view));
                } else if (random.nextInt(4) == 0) {
                    write(db, any.view instanceof Transaction ? any : seen.getFirst(), random);
                } else {
                    read(any, random);
                }
            }
        }
        for (Seen each : seen) {
            each.handle.close();
        }
    }

    private static void write(Colom db, Seen target, Random random) {
        Transaction own = target.view instanceof Transaction transaction ? transaction : null;
        int from = random.nextInt(1500);
        int choice = random.nextInt(50);
        if (choice == 0 && own == null) {
            try (BulkLoad load = db.load()) {
                load.put(item(0, from), bytes(""));
                load.commit();
            }
            target.keys.add(text(item(0, from)));
        } else if (choice < 5) {
            KeyRange range = KeyRange.of(item(0, from), item(0, from + 60));
            if (own == null) {
                db.deleteRange(range);
            } else {
                own.deleteRange(range);
            }
            target.keys.subSet(text(item(0, from)), text(item(0, from + 60))).clear();
        } else {
            boolean puts = choice < 25;
            for (int i = from; i < from + (puts ? 1 : 60); i++) {
                if (own == null && puts) {
                    db.put(item(0, i), bytes(""));
                } else if (own == null) {
                    db.delete(item(0, i));
                } else if (puts) {
                    own.put(item(0, i), bytes(""));
                } else {
                    own.delete(item(0, i));
                }
                var _ = puts ? target.keys.add(text(item(0, i))) : target.keys.remove(text(item(0, i)));
            }
        }
    }

    private static void read(Seen seen, Random random) {
        byte[] from = item(0, random.nextInt(4) * 300);
        byte[] to = item(0, 1000 + random.nextInt(4) * 200);
        NavigableSet<String> keys = seen.keys.subSet(text(from), true, text(to), false);
        try (Cursor cursor = seen.view.cursor(KeyRange.of(from, to))) {
            byte[] bound = item(0, random.nextInt(1600));
            boolean forwards = random.nextBoolean();
            String expected = forwards ? keys.ceiling(text(bound)) : keys.floor(text(bound));
            boolean found = forwards ? cursor.seek(bound) : cursor.seekFloor(bound);
            bound[0]++; // The array is the caller's again.
            for (int i = 0; i < 4 && expected != null; i++) {
                assertThat(found ? text(cursor.key()) : null).isEqualTo(expected);
                forwards ^= random.nextInt(5) == 0;
                expected = forwards ? keys.higher(expected) : keys.lower(expected);
                found = forwards ? cursor.next() : cursor.previous();
            }
            assertThat(found ? text(cursor.key()) : null).isEqualTo(expected);
        }
    }

    private Colom storeWithDeleted(int from, int to) {
        Colom db = store.openWithoutThreads(options -> options);
        for (int i = 0; i < DELETED + TAKEN; i++) {
            db.put(item(0, i), bytes(""));
        }
        for (int i = from; i < to; i++) {
            db.delete(item(0, i));
        }
        return db;
    }

    /** All the takes together may pass over the keys that were deleted beforehand so many times. */
    private static void assertFewSteps(Colom db, int passes, IntConsumer take) {
        for (int i = 0; i < TAKEN; i++) {
            take.accept(i);
        }
        assertThat(Internals.deadKeySteps(db))
                .isBetween((long) TAKEN, (long) passes * DELETED + TAKEN * STEPS_PER_TAKE);
    }

    private static KeyRange queue(int queue) {
        return KeyRange.prefix(bytes(queue + "/"));
    }

    private static byte[] item(int queue, int position) {
        return numbered(queue + "/", position);
    }

    private static String end(View view, KeyRange range, boolean head) {
        try (Cursor cursor = view.cursor(range)) {
            return (head ? cursor.first() : cursor.last()) ? text(cursor.key()) : null;
        }
    }
}
