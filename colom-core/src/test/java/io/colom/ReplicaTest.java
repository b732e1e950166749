package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.TestClock;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Data;
import io.colom.testkit.store.Feeds;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@HangGuard
class ReplicaTest {
    private static final Duration DAY = Duration.ofDays(1);
    private static final Path COPY = MemoryFileSystem.folder("copy");
    private static final Schema SCHEMA =
            Schema.builder().key("time", Type.TIMESTAMP).column("n", Type.INT).build();

    private final StoreFixture primary = new StoreFixture();
    private final StoreFixture secondary = new StoreFixture();
    private final TestClock clock = new TestClock(1000);
    private Colom db;
    private Colom replica;

    @BeforeEach
    void openStores() {
        db = primary.openWithoutThreads(builder -> builder.clock(clock));
        replica = secondary.openWithoutThreads(builder -> builder.clock(clock));
    }

    @AfterEach
    void closeStores() {
        primary.close();
        secondary.close();
    }

    private void assertCatchesUp(Colom follower, Colom leader) {
        Feeds.catchUp(follower, leader);
        assertThat(Feeds.describe(follower)).isEqualTo(Feeds.describe(leader));
    }

    private Colom openCopy() {
        return Colom.open(COPY, Internals.optionsOn(primary.fs()).clock(clock).build());
    }

    @ParameterizedTest
    @ValueSource(strings = {"checkpoint", "backup", "read-only checkpoint"})
    void copyKnowsItsPosition(String how) {
        Data.fill(db, "before", 10, 10);
        db.retainChanges(DAY);
        db.put(bytes("a"), bytes("1"));
        db.table("t", SCHEMA);
        long position = db.position();
        switch (how) {
            case "checkpoint" -> db.checkpoint(COPY);
            case "backup" -> {
                Backups backups = Internals.backupsOn(primary.fs(), MemoryFileSystem.folder("backups"));
                assertThat(backups.create(db).position()).isEqualTo(position);
                assertThat(backups.restore(COPY).position()).isEqualTo(position);
            }
            default -> {
                try (Colom view = Colom.open(
                        StoreFixture.FOLDER,
                        Internals.optionsOn(primary.fs()).readOnly(true).build())) {
                    view.checkpoint(COPY);
                }
            }
        }
        db.table("t").put(Row.of(clock.instant(), 1));

        try (Colom copy = openCopy()) {
            assertThat(copy.position()).isEqualTo(position);
            assertCatchesUp(copy, db);
            assertThat(Feeds.after(copy, position)).as("the replica's own feed").hasSize(1);
        }
    }

    @Test
    void secondTimeDoesNothingAndAGapIsRefused() {
        db.retainChanges(DAY);
        Keyspace lists = db.keyspace("lists", MergeOperator.append(bytes(",")));
        List.of("a", "b", "c").forEach(item -> lists.merge(bytes("k"), bytes(item)));
        List<Commit> commits = Feeds.after(db, 0);

        commits.subList(0, 2).forEach(replica::apply);
        replica = secondary.reopen();
        commits.subList(0, 2).forEach(replica::apply);

        assertThatThrownBy(() -> replica.apply(commits.get(3)))
                .isInstanceOf(PositionException.class)
                .hasMessageContaining("gap");
        assertThat(text(replica.keyspace("lists").get(bytes("k")))).isEqualTo("a");
        assertCatchesUp(replica, db);
    }

    @Test
    void everyDamagedOrCutCommitIsRefused() {
        db.retainChanges(DAY);
        db.put(bytes("key"), bytes("value"));
        byte[] sound = Feeds.after(db, 0).getFirst().toBytes();
        for (int at = 0; at < sound.length; at++) {
            byte[] flipped = sound.clone();
            flipped[at] ^= 4;
            byte[] cut = Arrays.copyOf(sound, at);
            assertThatIllegalArgumentException().isThrownBy(() -> Commit.fromBytes(flipped));
            assertThatIllegalArgumentException().isThrownBy(() -> Commit.fromBytes(cut));
        }
    }

    @Test
    void replicaTakesNoWritesUntilPromotedAndThenLeadsTheSameHistory() {
        db.retainChanges(DAY);
        replica.retainChanges(DAY);
        db.put(bytes("a"), bytes("1"));
        db.checkpoint(COPY);
        db.put(bytes("b"), bytes("2"));
        assertCatchesUp(replica, db);
        db.put(bytes("never shipped"), bytes("3"));
        Commit stray = Feeds.after(db, replica.position()).getFirst();
        replica = secondary.reopen();

        assertThatIllegalStateException()
                .isThrownBy(() -> replica.put(bytes("k"), bytes("v")))
                .withMessageContaining("replica");
        assertThatIllegalStateException().isThrownBy(() -> replica.keyspace("new"));
        replica.promote();
        Data.fill(replica, "own", 3, 1);

        assertThatThrownBy(() -> replica.apply(stray)).isInstanceOf(PositionException.class);
        assertThatThrownBy(() -> replica.changes(stray.position())).hasMessageContaining("abandoned");
        assertThat(replica.stats().isReplica()).isFalse();
        try (Colom sibling = openCopy()) {
            assertCatchesUp(sibling, replica);
        }
    }

    @Test
    void storeWithWritesOfItsOwnIsNoReplica() {
        db.retainChanges(DAY);
        Data.fill(db, "k", 3, 1);
        replica.put(bytes("own"), bytes("1"));

        for (Commit commit : Feeds.after(db, 0)) {
            assertThatThrownBy(() -> replica.apply(commit)).isInstanceOf(PositionException.class);
        }
        replica.put(bytes("still takes"), bytes("writes"));
    }

    @Test
    void emptyReplicaGetsWhatWasDefinedBeforeTheFeedAndOperatorsFromLaterOptions() {
        db.keyspace("gone");
        db.dropKeyspace("gone");
        db.table("t", SCHEMA);
        db.keyspace("default").setTimeToLive(DAY);
        db.retainChanges(DAY);
        assertCatchesUp(replica, db);

        db = primary.openWithoutThreads(
                builder -> builder.clock(clock).mergeOperator("default", MergeOperator.append(bytes("+"))));
        db.merge(bytes("k"), bytes("a"));
        db.merge(bytes("k"), bytes("b"));

        assertCatchesUp(replica, db);
        assertThat(text(secondary.reopen().get(bytes("k")))).isEqualTo("a+b");
    }

    @Test
    void lateReplicaKeepsTheRowsThatALongerRetentionSaved() {
        db.retainChanges(DAY.multipliedBy(100));
        Table table = db.table("t", SCHEMA);
        table.setRetention("time", DAY);
        table.put(Row.of(clock.instant(), 1));
        table.clearRetention();
        clock.advance(DAY.multipliedBy(2));
        replica.compact();

        assertCatchesUp(replica, db);
        assertThat(Results.of(replica.table("t").query())).hasSize(1);
    }

    /** Gives the primary a row that is kept for a day. */
    private Table tableWithARow() {
        db.retainChanges(DAY.multipliedBy(100));
        Table table = db.table("t", SCHEMA);
        table.setRetention("time", DAY);
        table.put(Row.of(clock.instant(), 1));
        return table;
    }

    private static int runsOf(Colom store) {
        return store.stats().levels().stream().mapToInt(LevelStats::runs).sum();
    }

    @ParameterizedTest
    @ValueSource(strings = {"compact", "awaitMerges", "reopen", "kill", "refused change"})
    void laggingReplicaRemovesNoRowThatALongerRetentionMayHaveSaved(String how) {
        Table table = tableWithARow();
        Feeds.catchUp(replica, db);
        table.put(Row.of(clock.instant().plusSeconds(1), 2));
        table.setRetention("time", DAY.multipliedBy(10));
        clock.advance(DAY.multipliedBy(2));
        db.put(bytes("later"), bytes("v"));
        db.compact();
        replica.apply(Feeds.after(db, replica.position()).getFirst());

        try (StoreFixture killed = new StoreFixture(secondary.fs().afterKill())) {
            switch (how) {
                case "compact" -> replica.compact();
                case "awaitMerges" -> replica.awaitMerges();
                case "reopen" -> replica = secondary.openWithoutThreads(builder -> builder.clock(clock));
                case "kill" -> replica = killed.openWithoutThreads(builder -> builder.clock(clock));
                default -> assertThatIllegalStateException().isThrownBy(replica.table("t")::clearRetention);
            }
            replica.compact();

            assertCatchesUp(replica, db);
            assertThat(Results.of(replica.table("t").query())).hasSize(2);
        }
    }

    @Test
    void copyRemovesNoRowUntilItHasGoneItsOwnWay() {
        Table table = tableWithARow();
        db.checkpoint(COPY);
        Path other = MemoryFileSystem.folder("other");
        db.checkpoint(other);
        table.clearRetention();
        clock.advance(DAY.multipliedBy(2));

        try (Colom copy = openCopy()) {
            copy.compact();
            assertCatchesUp(copy, db);
            assertThat(Results.of(copy.table("t").query())).hasSize(1);
        }
        try (Colom copy =
                Colom.open(other, Internals.optionsOn(primary.fs()).clock(clock).build())) {
            copy.delete(bytes("own"));
            copy.compact();
            assertThat(runsOf(copy)).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void replicaRemovesRowsOnceItsPrimaryIsPastThemOrItIsPromoted(boolean promoted) {
        tableWithARow();
        Feeds.catchUp(replica, db);
        clock.advance(DAY.multipliedBy(2));
        if (promoted) {
            replica.promote();
        } else {
            db.delete(bytes("any"));
            db.compact();
            Feeds.catchUp(replica, db);
        }
        replica.compact();

        assertThat(runsOf(replica)).isZero();
    }

    @Test
    void replicaWithASlowClockRevivesNoRowAndNorDoesItsOwnReplica() {
        TestClock slow = new TestClock(1000);
        replica = secondary.openWithoutThreads(builder -> builder.clock(slow));
        replica.retainChanges(DAY);
        Table table = tableWithARow();
        clock.advance(DAY.multipliedBy(2));
        table.clearRetention();

        assertCatchesUp(replica, db);
        assertThat(Results.of(replica.table("t").query())).isEmpty();
        try (Colom third = openCopy()) {
            assertCatchesUp(third, replica);
        }
    }

    @Test
    void largeLoadComesInPartsAndShowsWhole() {
        db.retainChanges(DAY);
        replica.retainChanges(DAY);
        try (BulkLoad load = db.load()) {
            for (int i = 0; i < 20; i++) {
                load.put(Data.numbered("k", 19 - i), new byte[1 << 20]);
            }
            load.commit();
        }
        List<Commit> parts = Feeds.after(db, 0);
        assertThat(parts).extracting(Commit::continues).containsExactly(true, true, false);
        assertThat(Feeds.after(db, parts.getFirst().position())).hasSize(2);

        replica.apply(parts.get(0));
        replica = secondary.reopen();
        assertThatThrownBy(() -> replica.apply(parts.get(1))).isInstanceOf(PositionException.class);
        List.of(0, 1, 0, 1).forEach(part -> replica.apply(parts.get(part)));
        assertThat(replica.position()).isZero();
        assertThat(Data.keysOf(replica, KeyRange.all())).isEmpty();
        replica.apply(parts.get(2));

        assertThat(replica.position()).isEqualTo(db.position());
        assertThat(Data.keysOf(replica, KeyRange.all())).hasSize(20);
        assertThat(Feeds.after(replica, 0))
                .extracting(Commit::position)
                .isEqualTo(parts.stream().map(Commit::position).toList());
    }

    @Test
    void checkpointsBesideWritesAndNewKeyspacesAreExact() {
        db = primary.open(builder -> builder.clock(clock));
        db.retainChanges(DAY);
        Task writer = Task.start(() -> {
            for (int i = 0; i < 150; i++) {
                db.keyspace("k" + i).put(bytes("k"), bytes("v"));
            }
        });
        List<Path> copies = new ArrayList<>();
        while (!writer.isDone() && copies.size() < 20) {
            copies.add(MemoryFileSystem.folder("copy" + copies.size()));
            db.checkpoint(copies.getLast());
        }
        writer.join();
        for (Path folder : copies) {
            try (Colom copy =
                    Colom.open(folder, Internals.optionsOn(primary.fs()).build())) {
                assertCatchesUp(copy, db);
            }
        }
    }
}
