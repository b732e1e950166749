package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.TestClock;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.Data;
import io.colom.testkit.store.Feeds;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@HangGuard
class ChangeFeedTest {
    private static final Duration DAY = Duration.ofDays(1);
    private static final Schema SCHEMA = Schema.builder()
            .key("sensor", Type.STRING)
            .key("n", Type.LONG)
            .column("time", Type.TIMESTAMP)
            .column("temp", Type.DOUBLE)
            .build();

    private final StoreFixture store = new StoreFixture();
    private final TestClock clock = new TestClock(1000);
    private Colom db;

    @BeforeEach
    void openStore() {
        db = store.openWithoutThreads(builder -> builder.clock(clock).memtableBytes(64 << 10));
        db.retainChanges(DAY);
    }

    @AfterEach
    void closeStore() {
        store.close();
    }

    private List<Change> changesAfter(long position) {
        return Feeds.after(db, position).stream()
                .flatMap(commit -> commit.changes().stream())
                .toList();
    }

    private void assertRefused(long position, String reason) {
        assertThatThrownBy(() -> Feeds.after(db, position))
                .isInstanceOf(PositionException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void showsEachKindOfWriteToAKeyspace() {
        Keyspace lists = db.keyspace("lists", MergeOperator.append(bytes(",")));
        lists.setTimeToLive(DAY);
        db.write(
                new WriteBatch()
                        .put(bytes("a"), bytes("1"))
                        .merge(lists, bytes("b"), bytes("2"))
                        .delete(bytes("c")),
                Durability.NONE);
        db.deleteRange(KeyRange.from(bytes("d")));
        db.dropKeyspace("lists");

        List<Change> changes = changesAfter(0);

        assertThat(Feeds.after(db, 0))
                .extracting(commit -> commit.changes().size())
                .containsExactly(1, 1, 3, 1, 1);
        assertThat(changes)
                .extracting(change -> change.kind() + " " + change.name())
                .containsExactly(
                        "CREATE lists",
                        "ALTER lists",
                        "PUT default",
                        "MERGE lists",
                        "DELETE default",
                        "DELETE_RANGE default",
                        "DROP lists");
        assertThat(changes.get(0).mergeOperator()).isEqualTo("colom.append:2c");
        assertThat(changes.get(1).timeToLive()).isEqualTo(DAY);
        assertThat(changes.get(2).expiry()).isEqualTo(Instant.MAX);
        assertThat(changes.get(3).expiry()).isEqualTo(clock.instant().plus(DAY));
        assertThat(text(changes.get(3).value())).isEqualTo("2");
        assertThat(text(changes.get(4).key())).isEqualTo("c");
        assertThat(text(changes.get(5).rangeStart())).isEqualTo("d");
        assertThat(changes.get(5).rangeEnd()).isNull();
        assertThatIllegalStateException().isThrownBy(changes.get(4)::value).withMessageContaining("has no value");
    }

    @Test
    void rowsHaveTheSchemaOfTheirCommitAlsoAfterTheTableIsGone() {
        Table table = db.table("t", SCHEMA);
        long created = db.position();
        table.put(Row.of("a", 1L, null, 20.5));
        table.renameColumn("temp", "heat");
        table.update(Collections.singletonMap("heat", null), "a", 1L);
        table.delete("a", 2L);
        table.setRetention("time", DAY);
        db.dropTable("t");
        db = store.reopen();

        List<Change> changes = changesAfter(created);

        assertThat(changes.get(0).row()).isEqualTo(Row.of("a", 1L, null, 20.5));
        assertThat(changes.get(0).schema()).isEqualTo(SCHEMA);
        assertThat(changes.get(1).schema().indexOf("heat")).isEqualTo(3);
        assertThat(changes.get(2).updates()).isEqualTo(Collections.singletonMap("heat", null));
        assertThat(changes.get(3).rowKey()).isEqualTo(Row.of("a", 2L));
        assertThat(changes.get(4).retentionColumn()).isEqualTo("time");
        assertThat(changes.get(5).kind()).isEqualTo(Change.Kind.DROP);
    }

    @Test
    void deletedRangeOfRowsHoldsTheRowsThatWereDeleted() {
        Table table = db.table("t", SCHEMA);
        List<Object[]> bounds = new ArrayList<>();
        List<Row> rows = new ArrayList<>();
        for (String sensor : List.of("", "a", "a\0", "b")) {
            bounds.add(new Object[] {sensor});
            for (long n : List.of(Long.MIN_VALUE, -1L, 0L, 255L, 256L, Long.MAX_VALUE)) {
                bounds.add(new Object[] {sensor, n});
                rows.add(Row.of(sensor, n, null, null));
            }
        }
        Table copy = db.table("copy", SCHEMA);
        for (Object[] bound : bounds) {
            RowRange all = RowRange.all();
            for (RowRange range :
                    List.of(all, RowRange.prefix(bound), all.from(bound), all.after(bound), all.through(bound))) {
                rows.forEach(table::put);
                rows.forEach(copy::put);
                long before = db.position();
                table.deleteRange(range);
                copy.deleteRange(changesAfter(before).getFirst().rows());
                assertThat(Results.of(copy.query())).as("%s", range).isEqualTo(Results.of(table.query()));
            }
        }
    }

    @Test
    void resumesAtEveryPositionAcrossFlushesLoadsAndReopenings() {
        Random random = new Random(1);
        List<Long> positions = new ArrayList<>(List.of(db.position()));
        for (int i = 1; i <= 1500; i++) {
            if (i % 400 == 0) {
                db = store.reopen();
                assertThat(db.position()).isEqualTo(positions.getLast());
                db.keyspace("made " + i);
            } else if (i % 333 == 0) {
                try (BulkLoad load = db.load()) {
                    load.put(Data.numbered("load", i), bytes("v"));
                    load.commit();
                }
            } else {
                db.put(Data.numbered("k", i), Data.noise(i, random.nextInt(i % 50 == 1 ? 50_000 : 200)));
            }
            positions.add(db.position());
        }

        assertThat(positions).isSorted().doesNotHaveDuplicates();
        for (int i = 0; i + 1 < positions.size(); i++) {
            try (ChangeFeed feed = db.changes(positions.get(i))) {
                Commit next = feed.poll(Duration.ZERO);
                assertThat(List.of(next.previousPosition(), next.position())).isEqualTo(positions.subList(i, i + 2));
            }
        }
    }

    @Test
    void readerBesideEightWritersMissesNothing() {
        db = store.open(builder -> builder.memtableBytes(64 << 10));
        int[] next = new int[8];
        try (ChangeFeed feed = db.changes(db.position())) {
            List<Task> writers = Task.startEach(next.length, writer -> {
                for (int i = 0; i < 3000; i++) {
                    db.put(new byte[] {(byte) writer}, Data.numbered("", i));
                    if (i % 1000 == 999) {
                        db.keyspace(writer + " " + i);
                    }
                }
            });
            for (int seen = 0; seen < next.length * 3003; seen++) {
                Change change = feed.poll(DAY).changes().getFirst();
                if (change.kind().equals(Change.Kind.PUT)) {
                    assertThat(change.value()).isEqualTo(Data.numbered("", next[change.key()[0]]++));
                }
            }
            writers.forEach(Task::join);
            assertThat(feed.poll(Duration.ofMillis(1))).isNull();
        }
        assertThat(next).containsOnly(3000);
    }

    @Test
    void closingEndsAPollThatWaits() {
        ChangeFeed feed = db.changes(db.position());
        Task waiting = Task.start(
                () -> assertThatIllegalStateException().isThrownBy(() -> feed.poll(ChronoUnit.FOREVER.getDuration())));
        feed.close();
        waiting.join();
    }

    @Test
    void commitsAgeOutWithTheirFilesAndSaySo() {
        Data.fill(db, "old", 2000, 100);
        db.flush();
        ChangeFeed slow = db.changes(0);
        clock.advance(DAY.minusMillis(1));
        db.awaitMerges();
        assertThat(Feeds.after(db, 0)).hasSize(2000);
        assertThat(db.stats().feedBytes()).isGreaterThan(200_000);
        long last = db.position();
        db.put(bytes("new"), bytes("1"));

        clock.advance(Duration.ofMillis(1));
        db.awaitMerges();

        assertRefused(0, "aged out");
        assertRefused(last - 1, "aged out");
        assertThatThrownBy(() -> slow.poll(Duration.ZERO)).hasMessageContaining("aged out");
        assertThat(db.stats().oldestPosition().orElseThrow()).isEqualTo(last);
        assertThat(Feeds.after(db, last)).hasSize(1);
        assertThat(store.fs().dump(StoreFixture.FOLDER).keySet()).noneMatch(name -> name.endsWith(".changes"));
    }

    @Test
    void sizeStaysWithinItsLimitOrAShareOfTheDisk() {
        db.retainChanges(DAY, 300_000);
        db.keyspace("made first");
        Data.fill(db, "k", 5000, 200);
        assertThat(db.stats().feedBytes()).isBetween(200_000L, 300_000L);

        db.retainChanges(DAY);
        store.fs().limitTo(8 << 20);
        for (int round = 0; round < 50; round++) {
            Data.fill(db, "k", 1000, 200);
        }
        assertThat(db.stats().feedBytes()).isBetween(1L << 20, 2L << 20);
        assertThat(Feeds.after(db, db.stats().oldestPosition().orElseThrow())
                        .getLast()
                        .position())
                .isEqualTo(db.position());
    }

    @Test
    void commitsAgeFromTheirWritingAndNotFromTheirFlush() {
        db.keyspace("old").put(bytes("k"), bytes("v"));
        clock.advance(DAY);
        db.flush();
        db.awaitMerges();

        assertRefused(0, "aged out");
        assertThat(db.stats().oldestPosition()).hasValue(db.position());
    }

    @Test
    void changesOfTheCatalogAloneStayWithinTheLimit() {
        db.retainChanges(DAY, 40_960);
        IntStream.range(0, 50).forEach(i -> db.keyspace("k" + i));

        assertThat(Feeds.after(db, db.stats().oldestPosition().orElseThrow())).hasSize(10);
    }

    @Test
    void fullDiskIsFreedByADropThatTheFeedShowsOrByTurningTheFeedOff() {
        db.retainChanges(DAY, Long.MAX_VALUE);
        Keyspace doomed = db.keyspace("doomed");
        store.fs().limitTo(4 << 20);
        assertThatThrownBy(() ->
                        IntStream.range(0, 100_000).forEach(i -> doomed.put(Data.numbered("k", i), Data.noise(i, 200))))
                .hasMessageContaining("no space left");
        assertThat(db.stats().takesWrites()).isTrue();
        db.delete(bytes("k"));
        long before = db.position();
        store.fs().limitTo(store.fs().usedBytes());
        assertThatThrownBy(db::flush).isInstanceOf(ColomException.class);

        db.dropKeyspace("doomed");
        db.resume();

        assertThat(changesAfter(before)).extracting(Change::kind).containsExactly(Change.Kind.DROP);
        long used = store.fs().usedBytes();
        db.retainChanges(null);
        assertThat(store.fs().usedBytes()).isLessThan(used - (1 << 20));
    }

    @Test
    void dropAfterAFailedSyncEndsTheHistoryAndLeavesNoHole() {
        db.keyspace("doomed");
        long before = db.position();
        db.put(bytes("unsynced"), bytes("v"));
        store.fs().failWhen(call -> call.is(Operation.SYNC, "LOG-0") || call.is(Operation.SYNC, "LOG-1"));
        assertThatThrownBy(() -> Feeds.after(db, before)).isInstanceOf(ColomException.class);
        store.fs().limitTo(store.fs().usedBytes());

        db.dropKeyspace("doomed");

        try (StoreFixture crashed = new StoreFixture(store.fs().afterWorstPowerLoss())) {
            assertThatThrownBy(() -> crashed.open().changes(before)).hasMessageContaining("aged out");
        }
        store.fs().limitTo(1L << 40);
        store.fs().stopObserving();
        db.resume();
        assertRefused(before, "aged out");
    }

    @Test
    void foreignAbandonedAndMadeUpPositionsAreRefused() {
        db.put(bytes("a"), bytes("1"));
        db.sync();
        db.write(new WriteBatch().put(bytes("b"), bytes("2")).put(bytes("c"), bytes("3")));
        long lost = db.position();
        try (StoreFixture other = new StoreFixture();
                StoreFixture crashed = new StoreFixture(store.fs().afterWorstPowerLoss())) {
            assertRefused(lost - 1, "within a commit");
            other.open().retainChanges(DAY);
            Data.fill(other.db(), "k", 1, 1);
            assertThatThrownBy(() -> db.changes(other.db().position())).isInstanceOf(PositionException.class);
            assertRefused(7, "another store");
            assertRefused(Long.MIN_VALUE, "another store");

            db = crashed.open();
            Data.fill(db, "k", 10, 1);
            assertRefused(lost, "abandoned history");
        }
    }

    @Test
    void feedThatWasOffInBetweenRefusesOlderPositions() {
        Data.fill(db, "k", 1000, 100);
        long before = db.position();
        ChangeFeed open = db.changes(before);

        db.retainChanges(null);
        db.keyspace("unseen");
        assertThatIllegalStateException()
                .isThrownBy(() -> open.poll(Duration.ZERO))
                .withMessageContaining("is off");
        assertThat(store.fs().dump(StoreFixture.FOLDER).keySet()).noneMatch(name -> name.endsWith(".changes"));
        db.retainChanges(DAY);

        assertRefused(before, "position " + before);
        assertRefused(0, "before the feed began");
        assertThat(store.reopen().stats().feedRetention()).isEqualTo(DAY);
    }

    @Test
    void damagedSegmentIsReportedAndNeverSkipped() throws IOException {
        Data.fill(db, "k", 100, 100);
        db.flush();
        Map<String, String> files = store.fs().dump(StoreFixture.FOLDER);
        String name = files.keySet().stream()
                .filter(each -> each.endsWith(".changes"))
                .findAny()
                .orElseThrow();
        byte[] damaged = bytes(files.get(name));
        damaged[damaged.length / 2] ^= 1;
        store.fs().overwrite(StoreFixture.FOLDER.resolve(name), damaged);

        assertThatThrownBy(() -> Feeds.after(db, 0))
                .isInstanceOf(CorruptionException.class)
                .hasMessageContaining(name);
        assertThatThrownBy(db::verify).isInstanceOf(CorruptionException.class).hasMessageContaining(name);
        assertThat(Data.contents(db)).hasSize(100);
        db.retainChanges(null);
    }

    @Test
    void readOnlyStoreShowsOnlyWhatItHasMadeDurable() {
        try (Colom view = Colom.open(
                        StoreFixture.FOLDER,
                        Internals.optionsOn(store.fs()).readOnly(true).build());
                ChangeFeed feed = view.changes(0)) {
            for (int round = 1; round <= 3; round++) {
                Data.fill(db, "k" + round, 700, 100);
                db.keyspace("round " + round).put(bytes("k"), bytes("v"));

                assertThat(Feeds.drain(feed)).hasSize(702);
                assertThat(StoreFixture.recover(store.fs().afterWorstPowerLoss()))
                        .hasSize(700 * round);
            }
            assertThat(feed.position()).isEqualTo(db.position());
        }
    }

    @Test
    void snapshotKnowsWhereTheFeedGoesOn() {
        db.put(bytes("seen"), bytes("1"));
        try (Snapshot snapshot = db.snapshot()) {
            db.put(bytes("later"), bytes("2"));
            assertThat(changesAfter(snapshot.position()))
                    .extracting(change -> text(change.key()))
                    .containsExactly("later");
        }
    }
}
