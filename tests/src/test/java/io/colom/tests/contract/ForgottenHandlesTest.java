package io.colom.tests.contract;

import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.Cursor;
import io.colom.Internals;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.Options;
import io.colom.Resources;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.Folders;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Handles that stay open keep a store within its budget, and go on giving the answers of their moment. The tests hold
 * on to them, so the garbage collector cannot help.
 */
@HangGuard
class ForgottenHandlesTest {
    private static final int BUDGET_BYTES = 4 << 20;
    private static final int ROUNDS = 20;

    /** A round overwrites all keys, and fills most of a memtable. */
    private static final int KEYS = 600;

    private static final int VALUE_BYTES = 1300;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Resources resources = Internals.withoutThreads(BUDGET_BYTES);

    private Colom open() {
        return store.open(options -> options.resources(resources));
    }

    private static byte[] value(int round, int key) {
        return Arrays.copyOf(noise((long) round * KEYS + key, Long.BYTES), VALUE_BYTES);
    }

    private void writeRound(Colom db, int round) {
        for (int key = 0; key < KEYS; key++) {
            db.put(numbered("k", key), value(round, key));
            assertWithinBudget();
        }
    }

    private void assertWithinBudget() {
        assertThat(Internals.reservedBytes(resources)).isLessThanOrEqualTo(BUDGET_BYTES);
    }

    private static void assertGivesRound(Cursor cursor, int round, int firstKey) {
        for (int key = firstKey; key < KEYS; key++) {
            assertThat(cursor.next()).isTrue();
            assertThat(cursor.value()).isEqualTo(value(round, key));
        }
        assertThat(cursor.next()).isFalse();
    }

    @Test
    void cursorsKeepTheirPlaceAndTheirView() {
        Colom db = open();
        List<Cursor> cursors = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            writeRound(db, round);
            cursors.add(round % 2 == 0 ? db.cursor(KeyRange.all()) : db.begin().cursor(KeyRange.all()));
            assertThat(cursors.getLast().seek(numbered("k", 9))).isTrue();
        }
        db.deleteRange(KeyRange.all());
        db.compact();

        for (int round = 0; round < ROUNDS; round++) {
            assertGivesRound(cursors.get(round), round, 10);
            assertThat(cursors.get(round).previous()).isTrue();
        }
        cursors.subList(0, ROUNDS / 2).forEach(Cursor::close);
        store.close();
        assertThat(Internals.reservedBytes(resources)).isZero();
    }

    /** Such a memtable was sorted into an array for its flush, and never linked. */
    @Test
    void cursorsThatWereOpenedDuringAFlushKeepTheirView() {
        Colom db = open();
        List<Cursor> cursors = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            writeRound(db, round);
            int wanted = round + 1;
            store.fs().observe(call -> {
                if (cursors.size() < wanted && call.path().toString().endsWith(".run")) {
                    cursors.add(db.cursor(KeyRange.all()));
                }
            });
            db.flush();
        }

        assertThat(cursors).hasSize(ROUNDS);
        IntStream.range(0, ROUNDS).forEach(round -> assertGivesRound(cursors.get(round), round, 0));
    }

    @Test
    void resultsKeepTheirView() {
        Colom db = open();
        Table table = db.table(
                "t",
                Schema.builder().key("id", Type.INT).column("v", Type.BYTES).build());
        List<Result> results = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            for (int key = 0; key < KEYS; key++) {
                table.put(Row.of(key, value(round, key)));
                assertWithinBudget();
            }
            results.add(table.query().run());
        }

        for (int round = 0; round < ROUNDS; round++) {
            int key = 0;
            for (Row row : results.get(round)) {
                assertThat(row).isEqualTo(Row.of(key, value(round, key++)));
            }
            assertThat(key).isEqualTo(KEYS);
        }
    }

    @Test
    void loadsCanStillBeFinished() {
        Colom db = open();
        List<BulkLoad> loads = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            loads.add(db.keyspace("load" + round).load());
            for (int i = 0; i < KEYS; i++) {
                int key = round % 2 == 0 ? i : KEYS - 1 - i;
                loads.getLast().put(numbered("k", key), value(key == 0 ? -1 : round, key));
                assertWithinBudget();
            }
        }

        for (int round = 0; round < ROUNDS; round++) {
            loads.get(round).put(numbered("k", 0), value(round, 0));
            assertThat(loads.get(round).commit()).isEqualTo(KEYS);
            Keyspace loaded = db.keyspace("load" + round);
            try (Cursor cursor = loaded.cursor(KeyRange.all())) {
                assertGivesRound(cursor, round, 0);
            }
        }
    }

    @Test
    void spillThatFailsHarmsNeitherCursorsNorWrites() {
        Colom db = open();
        List<Operation> failed = new ArrayList<>();
        List<Operation> steps = List.of(Operation.CREATE, Operation.APPEND, Operation.MAP);
        store.fs()
                .failWhen(call -> call.path().toString().contains("SPILL")
                        && call.operation() == steps.get(failed.size() % steps.size())
                        && failed.add(call.operation()));
        List<Cursor> cursors = new ArrayList<>();
        for (int round = 0; round < ROUNDS / 2; round++) {
            for (int key = 0; key < KEYS; key++) {
                db.put(numbered("k", key), value(round, key));
            }
            cursors.add(db.cursor(KeyRange.all()));
        }

        assertThat(failed).containsAll(steps);
        IntStream.range(0, ROUNDS / 2).forEach(round -> assertGivesRound(cursors.get(round), round, 0));
    }

    @Test
    void cursorThatIsMovingMeanwhileIsNotDisturbed(@TempDir Path folder) throws IOException {
        Path path = folder.resolve("store");
        Colom.open(path).close();
        Files.createFile(path.resolve("SPILL-99.tmp"));
        try (Colom db =
                Colom.open(path, Options.builder().memoryBudget(BUDGET_BYTES).build())) {
            List<Cursor> forgotten = new ArrayList<>();
            for (int start = 0; start < ROUNDS; start += 5) {
                int seen = start;
                IntStream.range(0, KEYS).forEach(key -> db.put(numbered("k", key), value(seen, key)));
                Cursor moving = db.cursor(KeyRange.all());
                AtomicBoolean done = new AtomicBoolean();
                Task reader = Task.start(() -> {
                    while (!done.get()) {
                        assertThat(moving.first()).isTrue();
                        assertGivesRound(moving, seen, 1);
                    }
                    assertThat(Thread.interrupted()).isFalse();
                });
                for (int round = 0; round < 6; round++) {
                    IntStream.range(0, KEYS).forEach(key -> db.put(numbered("k", key), value(-1, key)));
                    forgotten.add(db.cursor(KeyRange.all()));
                }
                done.set(true);
                reader.join();
                forgotten.add(moving);
            }
            assertThat(db.stats().openCursors()).isEqualTo(forgotten.size());
        }
        assertThat(Folders.files(path)).noneMatch(file -> file.toString().contains("SPILL"));
    }
}
