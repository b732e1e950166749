package io.colom.tests.lossy;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Internals;
import io.colom.Options;
import io.colom.Snapshot;
import io.colom.WriteBatch;
import io.colom.sql.Sql;
import io.colom.table.Excerpts;
import io.colom.table.LossTarget;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.RowRange;
import io.colom.table.Table;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.Tally;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Feeds;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random work on a table that is always near its budget, against the values that were written. */
@HangGuard
class LossyModelTest {
    private static final int STEPS = 120;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    @AutoClose
    private final StoreFixture replica = new StoreFixture();

    private final Map<Snapshot, List<Row>> snapshots = new IdentityHashMap<>();
    private final List<String> history = new ArrayList<>();
    private Random random;
    private WrittenRows written;
    private int now;
    private int copies;

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void withinAFiniteError(long seed) {
        play(seed, new double[] {0.5, 0.1, 3}[Math.floorMod(seed, 3)]);
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void withAnyError(long seed) {
        play(~seed, Double.POSITIVE_INFINITY);
    }

    private void play(long seed, double maxError) {
        random = new Random(seed);
        written = new WrittenRows(maxError);
        boolean hasThreads = random.nextBoolean();
        long memtableBytes = random.nextBoolean() ? 128 << 10 : 4 << 20;
        Colom db = hasThreads
                ? store.open(options -> options.memtableBytes(memtableBytes))
                : store.openWithoutThreads(options -> options.memtableBytes(memtableBytes));
        db.retainChanges(Duration.ofDays(1));
        replica.openWithoutThreads(options -> options);
        db.table("t", written.schema).setDiskBudget(24_000);
        try {
            for (int step = 0; step < STEPS; step++) {
                step();
            }
            written.check(store.db());
            snapshots.forEach(this::checkAndClose);
            assertThat(store.db().columnStats(table()).get(2).errorBound()).isPositive();
            Feeds.catchUp(replica.db(), store.db());
            written.check(replica.db());
        } catch (RuntimeException | AssertionError e) {
            throw Seeds.failure(seed < 0 ? ~seed : seed, history.toString(), e);
        }
        Tally.MODEL_OPERATIONS.add(STEPS);
    }

    private Table table() {
        return store.db().table("t");
    }

    private void step() {
        int choice = random.nextInt(24);
        int sensor = random.nextInt(WrittenRows.SENSORS);
        int from = random.nextInt(now + 1);
        int to = from + random.nextInt(200);
        history.add(choice + "@" + sensor + ":" + from + "-" + to);
        switch (choice) {
            case 0, 1, 2, 3, 4, 5 -> put(later());
            case 6 -> load(later());
            case 7 -> put(rowsOf(sensor, from, to, 1 + random.nextInt(20)));
            case 8 -> load(rowsOf(sensor, from, to, 3));
            case 9 -> retag(sensor, from, to);
            case 10 -> {
                table().deleteRange(RowRange.all().from(sensor, from).through(sensor, from + 30));
                written.between(sensor, from, from + 30).clear();
            }
            case 11 -> store.db().compact();
            case 12 -> store.db().flush();
            case 13 -> {
                Snapshot snapshot = store.db().snapshot();
                snapshots.put(snapshot, Results.of(snapshot.of(table()).query()));
            }
            case 14 -> closeSnapshots();
            case 15 -> {
                closeSnapshots();
                store.reopen();
            }
            case 16 -> table().setDiskBudget(table().diskBudget() * (90 + random.nextInt(20)) / 100);
            case 17 -> table().setLossTarget("value", LossTarget.parse(random.nextBoolean() ? "sums" : "extremes"));
            case 18 -> checkCopy();
            case 19 -> written.check(store.db());
            default -> written.checkSum(store.db(), sensor, from, from + random.nextInt(3000));
        }
    }

    private List<Row> later() {
        int from = now;
        now += 1 + random.nextInt(200);
        return IntStream.range(from * WrittenRows.SENSORS, now * WrittenRows.SENSORS)
                .mapToObj(i -> WrittenRows.row(i % WrittenRows.SENSORS, i / WrittenRows.SENSORS, random))
                .toList();
    }

    private List<Row> rowsOf(int sensor, int from, int to, int stride) {
        return IntStream.iterate(from, time -> time <= to, time -> time + stride)
                .mapToObj(time -> WrittenRows.row(sensor, time, random))
                .toList();
    }

    private void put(List<Row> rows) {
        WriteBatch batch = new WriteBatch();
        rows.forEach(row -> batch.put(table(), row));
        withRoom(db -> db.write(batch));
        rows.forEach(written::put);
    }

    private void load(List<Row> rows) {
        withRoom(db -> {
            try (RowLoad load = db.load("t", written.schema)) {
                rows.forEach(load::put);
                load.commit();
            }
        });
        rows.forEach(written::put);
    }

    private void retag(int sensor, int from, int to) {
        int tag = random.nextInt(4);
        WriteBatch batch = new WriteBatch();
        written.between(sensor, from, to)
                .values()
                .forEach(row -> batch.update(table(), Map.of("tag", tag), row.get(0), row.get(1)));
        withRoom(
                random.nextBoolean()
                        ? db -> db.write(batch)
                        : db -> Sql.execute(
                                db,
                                "UPDATE t SET tag = ? WHERE sensor = ? AND time BETWEEN ? AND ?",
                                tag,
                                sensor,
                                from,
                                to));
        written.between(sensor, from, to).replaceAll((_, row) -> Row.of(row.get(0), row.get(1), row.get(2), tag));
    }

    /** A write that is refused must have changed nothing, and succeed under a greater budget. */
    private void withRoom(Consumer<Colom> write) {
        while (true) {
            try {
                write.accept(store.db());
                return;
            } catch (ColomException e) {
                assertThat(e).hasMessageContaining("within its disk budget");
                written.check(store.db());
                table().setDiskBudget(table().diskBudget() * 5 / 4);
            }
        }
    }

    private void closeSnapshots() {
        snapshots.forEach(this::checkAndClose);
        snapshots.clear();
    }

    private void checkAndClose(Snapshot snapshot, List<Row> seen) {
        try (snapshot) {
            assertThat(Results.of(snapshot.of(table()).query())).isEqualTo(seen);
            for (int i = 0; i < seen.size(); i += 97) {
                assertThat(snapshot.of(table())
                                .get(seen.get(i).get(0), seen.get(i).get(1)))
                        .isEqualTo(seen.get(i));
            }
        }
    }

    /** Every way to another store keeps the bounds, so that recoding the copy still stays within the error. */
    private void checkCopy() {
        Options options = Internals.optionsOn(store.fs())
                .resources(Internals.withoutThreads(64 << 20))
                .build();
        Path copy = MemoryFileSystem.folder("copy" + ++copies);
        int way = random.nextInt(3);
        if (way > 0) {
            store.db().checkpoint(copy);
        }
        Path repaired = MemoryFileSystem.folder("repaired" + copies);
        if (way == 2) {
            assertThat(Colom.repair(copy, repaired, options).losses()).isEmpty();
        }
        try (Colom db = Colom.open(way == 2 ? repaired : copy, options)) {
            if (way == 0) {
                ByteArrayOutputStream link = new ByteArrayOutputStream();
                Excerpts.write(table(), RowRange.all(), 2 * table().diskBudget(), link);
                db.table("t", written.schema);
                Excerpts.load(db, "t", new ByteArrayInputStream(link.toByteArray()));
            } else {
                assertThat(db.table("t").diskBudget()).isEqualTo(table().diskBudget());
            }
            db.table("t").setDiskBudget(1);
            written.check(db);
        }
    }
}
