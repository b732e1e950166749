package io.colom.tests.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Durability;
import io.colom.Internals;
import io.colom.Options;
import io.colom.Resources;
import io.colom.table.Encoding;
import io.colom.table.Expr;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.table.internal.AlteringLoad;
import io.colom.testkit.Seeds;
import io.colom.testkit.Tally;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.Rows;
import io.colom.testkit.store.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each durable step in the life of tables happens whole or not at all, at whichever call the disk crashes or fails. */
class TableCrashTest {
    private static final Schema SCHEMA = Schema.builder()
            .key("id", Type.INT)
            .column("text", Type.STRING)
            .pin("text", Encoding.MOP)
            .build();
    private static final List<Consumer<Colom>> STEPS = List.of(
            db -> db.table("a", SCHEMA),
            db -> db.table("a").put(Row.of(1, "logged before a load")),
            db -> load(db, "a", IntStream.range(0, 150)),
            db -> db.table("a").put(Row.of(2, "logged after a load")),
            db -> load(db, "b", IntStream.range(0, 200).map(i -> i * 37 % 160)),
            db -> db.table("a").addColumn("more", Type.LONG),
            db -> db.table("a").put(Row.of(3, "wider", 7L)),
            db -> db.table("a").dropColumn("text"),
            db -> db.table("b").renameColumn("id", "number"),
            db -> db.table("a").update(Map.of("more", 8L), 4),
            db -> alter(db.table("a")),
            db -> db.table("a").put(Row.of(5, 0.5, "added")),
            Colom::compact);

    /** What the store holds after no step, after one, and so on. */
    private final List<String> states = new ArrayList<>();

    private int done;

    private record Crash(MemoryFileSystem disk, int done) {}

    @BeforeEach
    void recordStates() {
        try (StoreFixture store = new StoreFixture()) {
            states.add(describe(store.open()));
            for (Consumer<Colom> step : STEPS) {
                step.accept(store.db());
                states.add(describe(store.db()));
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void powerMayFailAtAnyCall(long seed) {
        MemoryFileSystem fs = new MemoryFileSystem();
        List<Crash> crashes = new ArrayList<>();
        fs.observe(call -> {
            if (call.operation().changesDisk()) {
                crashes.add(new Crash(fs.afterKill(), done));
            }
        });
        play(fs, Internals.withoutThreads(64 << 20));

        Random random = new Random(seed);
        assertThat(crashes).hasSizeGreaterThan(100);
        for (Crash crash : crashes) {
            List<MemoryFileSystem> disks = new ArrayList<>(
                    List.of(crash.disk.afterWorstPowerLoss(), crash.disk.afterPowerLoss(random), crash.disk));
            try {
                if (random.nextInt(16) == 0) {
                    disks.addAll(StoreFixture.powerLossesInRecovery(crash.disk.afterKill(), random));
                }
                disks.forEach(disk -> checkRecovery(disk, crash.done));
            } catch (RuntimeException | AssertionError e) {
                throw Seeds.failure(seed, "crashed at change " + crashes.indexOf(crash), e);
            }
            Tally.CRASHES.add(disks.size());
        }
    }

    @Test
    void anyOneCallMayFail() {
        AtomicInteger callsLeft = new AtomicInteger(-1);
        for (int doomed = 0; callsLeft.get() < 0; doomed++) {
            callsLeft.set(doomed);
            MemoryFileSystem fs = new MemoryFileSystem();
            Resources resources = Internals.withoutThreads(64 << 20);
            fs.failWhen(_ -> callsLeft.getAndDecrement() == 0);
            try {
                play(fs, resources);
                assertThat(done).isEqualTo(STEPS.size());
            } catch (ColomException e) {
                assertThat(callsLeft).as("%s without a fault", e).hasNegativeValue();
            }

            fs.stopObserving();
            assertThat(fs.openHandles()).as("left open by fault %d", doomed).isEmpty();
            assertThat(Internals.reservedBytes(resources))
                    .as("left reserved by fault %d", doomed)
                    .isZero();
            checkRecovery(fs, done);
        }
    }

    private void play(MemoryFileSystem fs, Resources resources) {
        done = 0;
        fs.followWindowsRules();
        Options options = Internals.optionsOn(fs)
                .resources(resources)
                .memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES)
                .durability(Durability.SYNC)
                .build();
        try (Colom db = Colom.open(StoreFixture.FOLDER, options)) {
            for (; done < STEPS.size(); done++) {
                STEPS.get(done).accept(db);
            }
        }
    }

    private void checkRecovery(MemoryFileSystem disk, int acknowledged) {
        try (StoreFixture store = new StoreFixture(disk)) {
            assertThat(describe(store.openWithoutThreads(options -> options)))
                    .as("after %d steps", acknowledged)
                    .isIn(states.subList(acknowledged, Math.min(states.size(), acknowledged + 2)));
        }
    }

    private static void load(Colom db, String table, IntStream ids) {
        try (RowLoad load = db.load(table, SCHEMA)) {
            ids.forEach(id -> load.put(
                    Row.of(id, Long.toHexString(id * 0x9E3779B97F4A7C15L).repeat(3))));
            load.commit();
        }
    }

    /** Widens one column and adds another. It loads no rows, since those would be a step of their own. */
    private static void alter(Table table) {
        Schema next = Schema.builder()
                .key("id", Type.INT)
                .column("more", Type.DOUBLE)
                .column("note", Type.STRING)
                .build();
        try (RowLoad load = AlteringLoad.start(table, next, row -> Row.of(row.get(0), row.get(1), null))) {
            load.commit();
        }
    }

    /** A filter and aggregates, which must agree with the rows whatever a crash has left. */
    private static List<Row> summarize(Table table) {
        Expr id = Expr.column(table.schema().keyColumns().getFirst().name());
        List<Integer> ids = Rows.of(table).stream()
                .map(row -> (Integer) row.get(0))
                .filter(n -> n != 2)
                .toList();
        List<Row> summary = Results.of(table.query().where(id.ne(2)).select(Expr.countAll(), id.max()));
        assertThat(summary).containsExactly(Row.of((long) ids.size(), ids.isEmpty() ? null : ids.getLast()));
        return summary;
    }

    private static String describe(Colom db) {
        return db.tables().stream()
                .map(db::table)
                .map(table -> table.name() + table.schema() + Rows.of(table) + summarize(table))
                .toList()
                .toString();
    }
}
