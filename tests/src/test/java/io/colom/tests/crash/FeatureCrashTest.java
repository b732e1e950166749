package io.colom.tests.crash;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.Durability;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Internals;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.Options;
import io.colom.Transaction;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.Seeds;
import io.colom.testkit.Tally;
import io.colom.testkit.TestClock;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Joiner;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Loses power at every change to the disk during merges of operands, expiry, transactions and drops. Each step is
 * durable and atomic, so what is left must be the store as it was before the step or after it.
 */
class FeatureCrashTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final Schema SCHEMA = Schema.builder()
            .key("time", Type.TIMESTAMP)
            .column("a", Type.INT)
            .column("b", Type.INT)
            .build();

    private final TestClock clock = new TestClock(0);

    static List<Format> formats() {
        return List.of(Format.SSTABLE, Format.VEST);
    }

    @ParameterizedTest
    @MethodSource("formats")
    void everyStepIsWholeOrUndone(Format format) {
        for (long seed : Seeds.all().toArray()) {
            Random random = new Random(seed);
            try (StoreFixture store = new StoreFixture()) {
                Colom db = store.openWithoutThreads(builder -> options(builder).formats(FormatPolicy.all(format)));
                List<Consumer<Colom>> steps = steps();
                for (int step = 0; step < steps.size(); step++) {
                    clock.advance(Duration.ofSeconds(10));
                    try {
                        check(store.fs(), db, steps.get(step), random);
                    } catch (RuntimeException | AssertionError e) {
                        throw Seeds.failure(seed, format + ", step " + step, e);
                    }
                }
            }
        }
    }

    private List<Consumer<Colom>> steps() {
        List<Consumer<Colom>> round = List.of(
                db -> db.keyspace("lists"),
                db -> db.table("t", SCHEMA),
                db -> db.keyspace("lists").merge(bytes("k"), bytes("a")),
                db -> db.table("t").put(Row.of(clock.instant(), 1, 1)),
                db -> db.put(bytes("brief"), bytes("v"), MINUTE),
                db -> db.put(bytes("dated"), bytes("v"), clock.instant().plusSeconds(25)),
                db -> db.setExpiry(bytes("dated"), clock.instant().plusSeconds(125)),
                db -> {
                    try (BulkLoad load = db.keyspace("default").load()) {
                        load.put(bytes("loaded late"), bytes("v"), Instant.MAX);
                        load.put(
                                bytes("loaded early"),
                                bytes("v"),
                                clock.instant().plus(MINUTE));
                        load.commit();
                    }
                },
                Colom::compact,
                db -> db.keyspace("lists").setTimeToLive(MINUTE.multipliedBy(2)),
                db -> {
                    try (Transaction tx = db.begin()) {
                        tx.put(bytes("copy"), tx.of(db.keyspace("lists")).get(bytes("k")));
                        tx.merge(db.keyspace("lists"), bytes("k"), bytes("b"));
                        tx.update(db.table("t"), Map.of("b", 2), clock.instant().minusSeconds(70))
                                .commit();
                    }
                },
                db -> db.table("t").setRetention("time", MINUTE.multipliedBy(2)),
                db -> db.table("t").put(Row.of(clock.instant(), 3, 3)),
                Colom::flush,
                db -> db.compute(bytes("copy"), old -> bytes(text(old) + "!")),
                Colom::awaitMerges,
                db -> db.keyspace("lists").compact(KeyRange.all()),
                db -> db.keyspace("lists").merge(bytes("k"), bytes("c")),
                Colom::awaitMerges,
                db -> db.put(bytes("doomed"), bytes("v")),
                Colom::compact,
                db -> db.table("t").clearRetention(),
                db -> db.keyspace("lists").merge(bytes("k"), bytes("d")),
                db -> db.dropKeyspace("lists"),
                db -> db.dropTable("t"));
        return Stream.concat(round.stream(), round.stream()).toList();
    }

    private void check(MemoryFileSystem fs, Colom db, Consumer<Colom> step, Random random) {
        String before = describe(db);
        List<MemoryFileSystem> crashes = new ArrayList<>();
        fs.observe(call -> {
            if (call.operation().changesDisk()) {
                crashes.addAll(List.of(fs.afterPowerLoss(random), fs.afterKill()));
            }
        });
        step.accept(db);
        fs.stopObserving();
        String after = describe(db);

        crashes.forEach(disk -> assertThat(recover(disk)).isIn(before, after));
        assertThat(recover(fs.afterWorstPowerLoss())).isEqualTo(after);
        Tally.CRASHES.add(crashes.size() + 1);
    }

    private String recover(MemoryFileSystem disk) {
        try (StoreFixture store = new StoreFixture(disk)) {
            String looked;
            try (Colom onlooker = Colom.open(
                    StoreFixture.FOLDER,
                    options(Internals.optionsOn(disk)).readOnly(true).build())) {
                looked = describe(onlooker);
            }
            assertThat(describe(store.openWithoutThreads(this::options)))
                    .as("recovered, against read-only")
                    .isEqualTo(looked);
            return looked;
        }
    }

    private Options.Builder options(Options.Builder builder) {
        return builder.clock(clock)
                .durability(Durability.SYNC)
                .mergeOperator("lists", new Joiner())
                .mergeFilter("default", (key, _) -> text(key).equals("doomed"));
    }

    private static List<Instant> expiries(Keyspace keyspace) {
        return contents(keyspace).keySet().stream()
                .map(key -> keyspace.expiry(bytes(key)))
                .toList();
    }

    private static String describe(Colom db) {
        List<Object> parts = new ArrayList<>();
        db.keyspaces().stream()
                .map(db::keyspace)
                .forEach(each -> parts.add(Arrays.asList(each, each.timeToLive(), contents(each), expiries(each))));
        for (String name : db.tables()) {
            parts.add(Arrays.asList(
                    name, db.table(name).retention(), Results.of(db.table(name).query())));
        }
        return parts.toString();
    }
}
