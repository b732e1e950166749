package io.colom.tests.crash;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Cursor;
import io.colom.Durability;
import io.colom.KeyRange;
import io.colom.Snapshot;
import io.colom.WriteBatch;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Seeds;
import io.colom.testkit.Task;
import io.colom.testkit.disk.Call;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.Ledger;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Resuming is safe at each of its steps, for keyspaces and tables, and under concurrent writers. */
@HangGuard
class ResumeTest {
    private static final Schema SCHEMA =
            Schema.builder().key("id", Type.INT).column("text", Type.STRING).build();
    private static final int BATCHES = 12;

    private final Ledger ledger = new Ledger(1);

    /** The call that fails, and what meets it. */
    enum Fault {
        LOG_APPEND(Operation.APPEND, "LOG", db -> db.delete(bytes("absent"))),
        LOG_SYNC(Operation.SYNC, "LOG", Colom::sync),
        FLUSH(Operation.SYNC, ".run", Colom::flush),
        FLUSH_COMMIT(Operation.SYNC, "MANIFEST", Colom::flush),
        MERGE(Operation.READ, "000001.run", Colom::compact),
        NEW_TABLE(Operation.SYNC, "MANIFEST", db -> db.table("refused", SCHEMA));

        private final Predicate<Call> doomed;
        private final Consumer<Colom> victim;

        Fault(Operation operation, String file, Consumer<Colom> victim) {
            doomed = call -> call.is(operation, file);
            this.victim = victim;
        }
    }

    private Colom failedStore(StoreFixture store, Fault fault) {
        Colom db = store.openWithoutThreads(options -> options);
        Table table = db.table("rows", SCHEMA);
        for (int number = 1; number <= BATCHES; number++) {
            db.write(ledger.batch(db, number).put(table, Row.of(number, "row")));
            if (number == BATCHES / 2) {
                db.flush();
            }
        }
        store.fs().failWhen(fault.doomed);
        assertThatThrownBy(() -> fault.victim.accept(db)).hasMessageContainingAll("resumed", "No space left");
        store.fs().stopObserving();
        assertRefusesWrites(db);
        return db;
    }

    @ParameterizedTest
    @EnumSource
    void powerMayFailAtAnyStep(Fault fault) {
        try (StoreFixture store = new StoreFixture()) {
            Colom db = failedStore(store, fault);
            List<MemoryFileSystem> crashes = new ArrayList<>();
            store.fs().observe(call -> {
                if (call.operation().changesDisk()) {
                    crashes.add(store.fs().afterKill());
                }
            });

            db.resume();

            assertThat(recovered(store.fs().afterWorstPowerLoss())).isEqualTo(BATCHES);
            Random random = new Random(1);
            assertThat(crashes).hasSizeGreaterThan(10).allSatisfy(disk -> {
                assertThat(recovered(disk.afterWorstPowerLoss())).isBetween(BATCHES / 2, BATCHES);
                assertThat(recovered(disk.afterPowerLoss(random))).isBetween(BATCHES / 2, BATCHES);
                assertThat(recovered(disk)).isEqualTo(BATCHES);
            });
        }
    }

    @ParameterizedTest
    @EnumSource
    void anyStepMayFailAndBeTriedAgain(Fault fault) {
        AtomicInteger callsLeft = new AtomicInteger(-1);
        for (int doomed = 0; callsLeft.get() < 0; doomed++) {
            try (StoreFixture store = new StoreFixture()) {
                Colom db = failedStore(store, fault);
                callsLeft.set(doomed);
                // A file that cannot be deleted is left for the next opening, and the fixture would mind it.
                store.fs().failWhen(call -> !call.is(Operation.DELETE, ".run") && callsLeft.getAndDecrement() == 0);

                Throwable thrown = catchThrowable(db::resume);

                store.fs().stopObserving();
                if (thrown != null) {
                    assertThat(thrown).isExactlyInstanceOf(ColomException.class).hasMessageContaining("No space left");
                    assertRefusesWrites(db);
                    db.verify();
                    assertThat(recovered(store.fs().afterKill())).isEqualTo(BATCHES);
                    db.resume();
                }
                db.write(
                        ledger.batch(db, BATCHES + 1).put(db.table("rows"), Row.of(BATCHES + 1, "row")),
                        Durability.SYNC);
                assertThat(recovered(store.fs().afterWorstPowerLoss())).isEqualTo(BATCHES + 1);
            }
        }
    }

    @Test
    void cursorsSnapshotsAndLoadsOutliveAFailure() {
        try (StoreFixture store = new StoreFixture()) {
            Colom db = store.open();
            db.put(bytes("k"), bytes("old"));
            try (Snapshot snapshot = db.snapshot();
                    Cursor cursor = db.cursor(KeyRange.all());
                    BulkLoad load = db.load()) {
                load.put(bytes("loaded"), bytes("v"));
                db.put(bytes("k"), bytes("new"));
                store.fs().failWhen(call -> call.is(Operation.SYNC, "LOG"));
                assertThatThrownBy(db::sync).isInstanceOf(ColomException.class);
                store.fs().stopObserving();

                db.resume();

                load.commit();
                assertThat(contents(snapshot)).isEqualTo(Map.of("k", "old"));
                assertThat(cursor.next() ? text(cursor.value()) : null).isEqualTo("old");
            }
            assertThat(contents(store.reopen())).isEqualTo(Map.of("k", "new", "loaded", "v"));
        }
    }

    @Test
    void healthyStoreIsLeftAlone() {
        try (StoreFixture store = new StoreFixture()) {
            store.openWithoutThreads(options -> options).put(bytes("k"), bytes("v"));
            List<Call> calls = new ArrayList<>();
            store.fs().observe(calls::add);

            store.db().resume();

            assertThat(calls).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void writersThatResumeAfterEachFailureLoseNothing(long seed) {
        try (StoreFixture store = new StoreFixture()) {
            Colom db = store.open(options ->
                    options.memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES).durability(Durability.SYNC));
            Random random = new Random(seed);
            AtomicInteger refusals = new AtomicInteger();
            store.fs().failWhen(call -> !call.is(Operation.DELETE, ".run") && random.nextInt(100) == 0);

            Task.startEach(4, writer -> {
                        for (int i = 0; i < 150; ) {
                            try {
                                db.resume();
                                db.put(numbered("w" + writer, i), noise(i, 200));
                                i++;
                            } catch (ColomException e) {
                                assertThat(e).hasMessageContaining("No space left");
                                refusals.incrementAndGet();
                            }
                        }
                    })
                    .forEach(Task::join);

            assertThat(refusals).hasPositiveValue();
            assertThat(StoreFixture.recover(store.fs().afterWorstPowerLoss())).hasSize(600);
            store.fs().stopObserving();
            store.release().close();
        }
    }

    @Test
    void storeOnRealFilesResumes(@TempDir Path folder) throws IOException {
        try (Colom db = Colom.open(folder)) {
            db.put(bytes("before"), bytes("v"));
            Path obstacle = Files.createDirectory(folder.resolve("000001.run"));
            assertThatThrownBy(db::flush).isExactlyInstanceOf(ColomException.class);
            Files.deleteIfExists(obstacle);
            assertRefusesWrites(db);

            db.resume();

            db.write(new WriteBatch().put(bytes("after"), bytes("v")), Durability.SYNC);
            db.verify();
        }
        try (Colom db = Colom.open(folder)) {
            assertThat(contents(db)).containsOnlyKeys("before", "after");
        }
    }

    private static void assertRefusesWrites(Colom db) {
        assertThatThrownBy(() -> db.delete(bytes("absent"))).hasMessageContaining("no writes");
    }

    /** How many batches a disk holds, each with its row. */
    private int recovered(MemoryFileSystem disk) {
        try (StoreFixture store = new StoreFixture(disk)) {
            int batches = ledger.check(store.openWithoutThreads(options -> options));
            try (Result rows = store.db().table("rows").query().run()) {
                assertThat(rows.iterator()).toIterable().hasSize(batches);
            }
            return batches;
        }
    }
}
