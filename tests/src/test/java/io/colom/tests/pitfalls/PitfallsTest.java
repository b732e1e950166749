package io.colom.tests.pitfalls;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.filesOf;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.keysBackwards;
import static io.colom.testkit.store.Data.keysOf;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.range;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.CorruptionException;
import io.colom.Cursor;
import io.colom.Durability;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Internals;
import io.colom.KeyRange;
import io.colom.LevelStats;
import io.colom.Options;
import io.colom.Snapshot;
import io.colom.WriteBatch;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.Ledger;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinds of fault that other stores have shipped, each with the data in every place that it can be. */
@ParameterizedClass
@EnumSource(Location.class)
@HangGuard
class PitfallsTest {
    private static final byte[] KEY = bytes("k");

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final MemoryFileSystem fs = store.fs();
    private final Location location;
    private Colom db;

    PitfallsTest(Location location) {
        this.location = location;
        db = location.open(store);
    }

    @Test
    void versionsOfAKeyStayTogether() {
        fill(db, "a", 100, 1000);
        fill(db, "z", 100, 1000);
        settle();
        List<Snapshot> snapshots = new ArrayList<>();
        for (int i = 0; i < 5000; i++) {
            db.put(KEY, noise(i, 40));
            snapshots.add(db.snapshot());
        }
        for (Runnable move : List.<Runnable>of(() -> location.settle(db), db::compact)) {
            move.run();
            assertThat(db.get(KEY)).isEqualTo(noise(4999, 40));
            assertThat(keysBackwards(db, range("b", "y"))).containsExactly("k");
            for (int i = 0; i < snapshots.size(); i += 49) {
                assertThat(snapshots.get(i).get(KEY)).isEqualTo(noise(i, 40));
                try (Cursor cursor = snapshots.get(i).cursor(range("b", "y"))) {
                    assertThat(i % 2 == 0 ? cursor.first() : cursor.last()).isTrue();
                    assertThat(cursor.value()).isEqualTo(noise(i, 40));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void deletedKeysStayDeleted(boolean byRange) {
        fill(db, "a", 5000, 8);
        fill(db, "b", 5000, 8);
        settle();
        if (byRange) {
            db.deleteRange(KeyRange.prefix(bytes("b")));
        } else {
            IntStream.range(0, 5000).forEach(i -> db.delete(numbered("b", i)));
        }
        settle();
        assertThat(keysOf(db, KeyRange.all())).hasSize(5000).allMatch(key -> key.startsWith("a"));

        db.compact();
        assertThat(keysOf(db, KeyRange.all())).hasSize(5000).allMatch(key -> key.startsWith("a"));
        assertThat(entries()).isEqualTo(5000);
    }

    @Test
    void cursorDoesNotRepeatAKeyWhenItTurns() {
        putEach("1", "2", "3", "4", "5");
        try (Cursor cursor = db.cursor(KeyRange.all())) {
            db.put(bytes("25"), KEY);

            assertThat(visit(
                            cursor,
                            () -> cursor.seek(bytes("5")),
                            cursor::previous,
                            cursor::previous,
                            cursor::next,
                            cursor::next))
                    .isEqualTo("54345");
        }
    }

    @Test
    void refusedWriteDoesNotPoisonTheStore() {
        putEach("W", "X", "Y", "Z");
        db.deleteRange(range("Y", "Z"));
        assertThatIllegalArgumentException().isThrownBy(() -> db.deleteRange(range("Z", "Y")));
        db.deleteRange(range("W", "X"));

        assertThat(StoreFixture.recover(fs.afterKill())).containsOnlyKeys("X", "Z");
        assertThat(contents(store.reopen())).containsOnlyKeys("X", "Z");
    }

    @Test
    void emptyKeyIsNotTakenForNoBound() {
        putEach("", "a");
        db.deleteRange(range("", ""));
        assertThat(contents(db)).containsOnlyKeys("", "a");
        db.deleteRange(range("", "b"));
        settle();
        assertThat(contents(db)).isEmpty();

        db.flush();
        db.compact();
        assertThat(filesOf(db)).isZero();
    }

    @Test
    void spentCursorStaysInItsRange() {
        putEach("a", "b", "c", "d", "e");
        try (Cursor cursor = db.cursor(range("b", "d"))) {
            assertThat(visit(cursor, cursor::next, cursor::next, cursor::next, cursor::previous))
                    .isEqualTo("bc-c");
            assertThat(visit(cursor, cursor::previous, cursor::previous, cursor::next))
                    .isEqualTo("b-b");
        }
    }

    @Test
    void reversePrefixScanMissesNoKey() {
        putEach("a1", "b1", "b\377", "b\377\1", "c");

        assertThat(keysBackwards(db, KeyRange.prefix(bytes("b")))).containsExactly("b\377\1", "b\377", "b1");
        assertThat(keysBackwards(db, KeyRange.prefix(bytes("b\377")))).containsExactly("b\377\1", "b\377");
    }

    @Test
    void mergeKeepsWhatASnapshotNeeds() {
        putEach("k");
        try (Snapshot snapshot = db.snapshot()) {
            db.delete(KEY);
            location.settle(db);
            db.compact();

            assertThat(snapshot.get(KEY)).isEqualTo(KEY);
            assertThat(db.get(KEY)).isNull();
        }
    }

    @Test
    void halfABatchIsNeverVisible() {
        Ledger ledger = new Ledger(1);
        db.write(ledger.batch(db, 1));
        settle();
        Task writer = Task.start(() -> {
            for (int number = 2; number <= 200; number++) {
                db.write(ledger.batch(db, number));
                if (number % 20 == 0) {
                    location.settle(db);
                }
            }
        });
        Task.waitUntil(() -> ledger.check(db) == 200 || writer.isDone());
        writer.join();

        assertThat(ledger.check(db)).isEqualTo(200);
    }

    @Test
    void rangeDeletionDoesNotSkipTheLog() {
        fill(db, "k", 1000, 100);
        settle();
        db.sync();
        db.deleteRange(KeyRange.all());
        db.sync();

        assertThat(StoreFixture.recover(fs.afterWorstPowerLoss())).isEmpty();
    }

    @Test
    void noWriteLandsBehindHalfARecord() {
        putEach("a", "b");
        fs.failWhen(call -> call.is(Operation.APPEND, "LOG"));
        assertThatThrownBy(() -> db.put(KEY, noise(1, 100))).isInstanceOf(ColomException.class);
        fs.stopObserving();

        assertThatThrownBy(() -> db.write(new WriteBatch().put(KEY, KEY), Durability.SYNC))
                .hasMessageContaining("no writes");
        assertThat(StoreFixture.recover(fs.afterKill())).containsOnlyKeys("a", "b");
    }

    @ParameterizedTest
    @EnumSource(names = {"APPEND", "SYNC"})
    void fullDiskDoesNotBrickTheStore(Operation failing) {
        putEach("a", "b");
        db.write(new WriteBatch().put(KEY, KEY), Durability.SYNC);
        fs.failWhen(call -> call.is(failing, "MANIFEST"));
        assertThatThrownBy(db::flush).hasMessageContaining("No space");
        assertThatThrownBy(store.release()::close).hasMessageContaining("No space");

        assertThat(StoreFixture.recover(fs.afterWorstPowerLoss())).containsOnlyKeys("a", "b", "k");
        assertThat(contents(store.reopen())).containsOnlyKeys("a", "b", "k");
    }

    @Test
    void readErrorInASecondFileDoesNotPassForTheEnd() throws IOException {
        fill(db, "k", 200, 1000);
        settle();
        db = store.openWithoutThreads(options -> options.memtableBytes(64 << 10)
                .formats(FormatPolicy.all(location == Location.SSTABLE ? Format.SSTABLE : Format.VEST)));
        db.put(numbered("k", 0), KEY);
        db.put(numbered("k", 199), KEY);
        db.compact();
        Map.Entry<String, String> second =
                List.copyOf(fs.dump(StoreFixture.FOLDER).entrySet()).get(1);
        assertThat(db.stats().levels().getLast().files()).isGreaterThan(2);

        // A scan reads a mapping, where the nearest thing to an error is a page that fails its checksum.
        MemoryFileSystem damaged = fs.afterKill();
        damaged.overwrite(
                StoreFixture.FOLDER.resolve(second.getKey()),
                bytes("junk" + second.getValue().substring(4)));
        try (Colom copy =
                Colom.open(StoreFixture.FOLDER, Internals.optionsOn(damaged).build())) {
            assertThatThrownBy(() -> contents(copy)).isInstanceOf(CorruptionException.class);
        }

        db.put(numbered("k", 0), KEY);
        db.put(numbered("k", 199), KEY);
        fs.failWhen(call -> call.is(Operation.READ, second.getKey()));
        assertThatThrownBy(db::compact).isInstanceOf(ColomException.class).hasMessageContaining(second.getKey());
        assertThat(contents(store.reopen())).hasSize(200);
    }

    @Test
    void cursorWhoseStoreAnotherThreadClosesSaysSo() {
        fill(db, "k", 1000, 100);
        settle();
        Cursor cursor = db.cursor(KeyRange.all());
        AtomicBoolean reading = new AtomicBoolean();
        Task reader = Task.start(() -> assertThatIllegalStateException()
                .isThrownBy(() -> {
                    while (cursor.next() || cursor.first()) {
                        assertThat(cursor.value()).hasSize(100);
                        reading.set(true);
                    }
                })
                .withMessageEndingWith("is closed"));
        Task.waitUntil(() -> reading.get() || reader.isDone());
        store.close();
        reader.join();
    }

    @Test
    void interruptHarmsNoOtherThread(@TempDir Path folder) {
        try (Colom onDisk =
                Colom.open(folder, location.applyTo(Options.builder()).build())) {
            onDisk.put(KEY, KEY);
            location.settle(onDisk);
            for (boolean interrupted : new boolean[] {true, false}) {
                Task.start(() -> {
                            if (interrupted) {
                                Thread.currentThread().interrupt();
                            }
                            assertThat(onDisk.get(KEY)).isEqualTo(KEY);
                            onDisk.put(KEY, KEY);
                            onDisk.sync();
                            onDisk.flush();
                            assertThat(Thread.interrupted()).isEqualTo(interrupted);
                        })
                        .join();
            }
        }
    }

    @Test
    void seeksRecoverFromDeletionsWithoutACompaction() {
        int keys = 20_000;
        fill(db, "p", keys, 8);
        putEach("q");
        IntStream.range(0, keys).forEach(i -> db.delete(numbered("p", i)));
        settle();

        for (int seeks = 0; seeks < 500 && (entries() > keys / 10 || db.stats().memtableBytes() > 0); seeks++) {
            assertThat(keysOf(db, KeyRange.prefix(bytes("p")))).isEmpty();
            db.awaitMerges();
        }
        long stepsBefore = Internals.deadKeySteps(db);
        assertThat(keysOf(db, KeyRange.prefix(bytes("p")))).isEmpty();
        assertThat(Internals.deadKeySteps(db) - stepsBefore).isLessThanOrEqualTo(keys / 10);
        assertThat(entries()).isLessThanOrEqualTo(keys / 10);
    }

    private void settle() {
        db = location.settle(store);
    }

    private void putEach(String... keys) {
        for (String key : keys) {
            db.put(bytes(key), bytes(key));
            if (location == Location.LEVELS) {
                settle();
            }
        }
        settle();
    }

    private long entries() {
        return db.stats().levels().stream().mapToLong(LevelStats::entries).sum();
    }

    private static String visit(Cursor cursor, BooleanSupplier... moves) {
        return Stream.of(moves)
                .map(move -> move.getAsBoolean() ? text(cursor.key()) : "-")
                .collect(Collectors.joining());
    }
}
