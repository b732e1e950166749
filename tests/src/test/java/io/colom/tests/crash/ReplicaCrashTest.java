package io.colom.tests.crash;

import static io.colom.testkit.store.Data.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.ChangeFeed;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Durability;
import io.colom.KeyRange;
import io.colom.MergeOperator;
import io.colom.PositionException;
import io.colom.WriteBatch;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.Tally;
import io.colom.testkit.TestClock;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Data;
import io.colom.testkit.store.Feeds;
import io.colom.testkit.store.StoreFixture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Crashes a primary, and then its replica, at every change to their disks during commits of every kind. */
@HangGuard
class ReplicaCrashTest {
    private static final Duration DAY = Duration.ofDays(1);
    private static final Schema SCHEMA =
            Schema.builder().key("time", Type.TIMESTAMP).column("n", Type.INT).build();

    private final TestClock clock = new TestClock(1000);

    /** What the primary held at each of its positions. */
    private final Map<Long, String> states = new HashMap<>();

    /** A disk in the midst of a call, and the last position that the feed had shown by then. */
    private record Crash(String moment, MemoryFileSystem disk, long shown) {}

    private List<Consumer<Colom>> steps() {
        List<Consumer<Colom>> round = List.of(
                db -> db.put(bytes("a"), bytes("1"), DAY),
                db -> db.keyspace("lists", MergeOperator.append(bytes(","))),
                db -> db.keyspace("lists").merge(bytes("k"), bytes("x")),
                db -> db.write(
                        new WriteBatch().put(bytes("big"), Data.noise(1, 9000)).delete(bytes("a")), Durability.NONE),
                db -> db.put(bytes("b"), bytes("2")),
                db -> {
                    try (RowLoad load = db.load("t", SCHEMA)) {
                        load.put(Row.of(clock.instant(), 1));
                        load.commit();
                    }
                },
                db -> db.table("t").update(Map.of("n", 2), clock.instant()),
                db -> db.table("t").addColumn("more", Type.STRING),
                Colom::flush,
                db -> db.table("t").setRetention("time", DAY),
                db -> db.deleteRange(KeyRange.from(bytes("big"))),
                db -> db.dropKeyspace("lists"),
                db -> db.put(bytes("c"), bytes("3")),
                db -> db.dropTable("t"),
                Colom::compact);
        return Stream.concat(round.stream(), round.stream()).toList();
    }

    private Colom open(StoreFixture store) {
        return store.openWithoutThreads(
                builder -> builder.clock(clock).memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES));
    }

    private static void crashAtEachChange(MemoryFileSystem fs, Random random, LongSupplier shown, List<Crash> crashes) {
        fs.observe(call -> {
            if (call.operation().changesDisk()) {
                crashes.add(new Crash("power loss in " + call, fs.afterPowerLoss(random), shown.getAsLong()));
                crashes.add(new Crash("kill in " + call, fs.afterKill(), shown.getAsLong()));
            }
        });
    }

    private static void checkEach(long seed, List<Crash> crashes, BiConsumer<StoreFixture, Crash> check) {
        assertThat(crashes).hasSizeGreaterThan(200);
        for (Crash crash : crashes) {
            try (StoreFixture store = new StoreFixture(crash.disk)) {
                check.accept(store, crash);
            } catch (RuntimeException | AssertionError e) {
                throw Seeds.failure(seed, crash.moment, e);
            }
        }
        Tally.CRASHES.add(crashes.size());
    }

    private void play(Colom db, Runnable afterStep) {
        states.put(db.position(), Feeds.describe(db));
        for (Consumer<Colom> step : steps()) {
            step.accept(db);
            states.put(db.position(), Feeds.describe(db));
            afterStep.run();
        }
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void primaryKeepsAllThatItsFeedHasShownAndItsFeedRebuildsIt(long seed) {
        Random random = new Random(seed);
        List<Crash> crashes = new ArrayList<>();
        try (StoreFixture store = new StoreFixture()) {
            Colom db = open(store);
            db.retainChanges(DAY);
            ChangeFeed feed = db.changes(0);
            crashAtEachChange(store.fs(), random, feed::position, crashes);
            play(db, () -> {
                if (random.nextBoolean()) {
                    Feeds.drain(feed);
                    crashes.add(
                            new Crash("power loss after a poll", store.fs().afterWorstPowerLoss(), feed.position()));
                }
            });
            store.release().close();
        }
        checkEach(seed, crashes, (store, crash) -> {
            Colom db = open(store);
            long recovered = db.position();
            assertThat(recovered).isGreaterThanOrEqualTo(crash.shown);
            assertThat(Feeds.describe(db)).isEqualTo(states.get(recovered));
            db.put(bytes("after"), bytes("the crash"));
            assertThat(Feeds.after(db, crash.shown).getLast().position()).isEqualTo(db.position());
            states.keySet().stream()
                    .filter(lost -> lost > recovered)
                    .findAny()
                    .ifPresent(
                            lost -> assertThatThrownBy(() -> db.changes(lost)).isInstanceOf(PositionException.class));
            try (StoreFixture replica = new StoreFixture()) {
                Feeds.catchUp(open(replica), db);
                assertThat(Feeds.describe(replica.db())).isEqualTo(Feeds.describe(db));
            }
        });
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void replicaHoldsWhatItsPositionSaysAndResumesFromIt(long seed) {
        List<Crash> crashes = new ArrayList<>();
        try (StoreFixture primary = new StoreFixture()) {
            Colom db = open(primary);
            db.retainChanges(DAY);
            play(db, () -> {});
            for (boolean hasOwnFeed : List.of(false, true)) {
                try (StoreFixture replica = new StoreFixture()) {
                    open(replica).retainChanges(hasOwnFeed ? DAY : null);
                    crashAtEachChange(replica.fs(), new Random(seed), () -> 0, crashes);
                    Feeds.catchUp(replica.db(), db);
                }
            }
            checkEach(seed, crashes, (store, _) -> {
                Colom replica = open(store);
                assertThat(Feeds.describe(replica)).isEqualTo(states.get(replica.position()));
                Feeds.catchUp(replica, db);
                assertThat(Feeds.describe(replica)).isEqualTo(Feeds.describe(db));
            });
        }
    }

    @Test
    void feedLosesNothingWhicheverCallOfTheDiskFails() {
        boolean failed = true;
        for (int doomed = 0; failed; doomed++) {
            try (StoreFixture primary = new StoreFixture();
                    StoreFixture replica = new StoreFixture()) {
                Colom db = open(primary);
                db.retainChanges(DAY);
                AtomicInteger left = new AtomicInteger(doomed);
                primary.fs().failWhen(call -> call.operation().changesDisk() && left.getAndDecrement() == 0);
                try {
                    steps().subList(0, 12).forEach(step -> step.accept(db));
                } catch (ColomException e) {
                    assertThat(e).hasMessageContaining("No space left");
                }
                failed = left.get() < 0;
                primary.fs().stopObserving();
                db.resume();
                db.put(bytes("after"), bytes("the failure"));
                Feeds.catchUp(open(replica), db);
                assertThat(Feeds.describe(replica.db())).as("call %d", doomed).isEqualTo(Feeds.describe(db));
                primary.release().close();
            }
        }
    }
}
