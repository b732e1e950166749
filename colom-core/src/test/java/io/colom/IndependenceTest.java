package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.filesOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.Gate;
import io.colom.testkit.Task;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing waits for a merge of other keys, and a writer that does wait is counted as stalled. */
class IndependenceTest {
    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = store.openWithoutThreads(options -> options);
    private final Keyspace merged = db.keyspace("merged");

    /** Holds up the thread that reaches a run file's sync first, and no other. */
    private Gate holdFirstRunSync() {
        AtomicReference<Thread> held = new AtomicReference<>();
        Gate gate =
                new Gate(call -> call.is(Operation.SYNC, ".run") && held.compareAndSet(null, Thread.currentThread()));
        store.fs().observe(gate);
        return gate;
    }

    /** Runs an action while a merge of the keys a and z, with nothing between them, is held up. */
    private void duringAMerge(Runnable action) {
        for (String key : List.of("a", "z")) {
            merged.put(bytes(key), bytes("old"));
            db.flush();
        }
        Gate gate = holdFirstRunSync();
        Task merge = Task.start(() -> merged.compact(KeyRange.all()));
        gate.awaitArrival();
        try {
            action.run();
            assertThat(merge.isDone()).isFalse();
        } finally {
            gate.open();
            merge.join();
        }
    }

    private static void load(Keyspace keyspace, String key) {
        try (BulkLoad load = keyspace.load()) {
            load.put(bytes(key), bytes("loaded"));
            load.commit();
        }
    }

    @Test
    void dropsLoadsAndMergesOfOtherKeyspacesGoOn() {
        duringAMerge(() -> {
            db.keyspace("dropped").put(bytes("k"), bytes("v"));
            db.dropKeyspace("dropped");
            Keyspace other = db.keyspace("other");
            other.put(bytes("k"), bytes("put"));
            load(other, "k");
            other.compact(KeyRange.all());

            assertThat(contents(other)).containsExactly(Map.entry("k", "loaded"));
        });
        assertThat(db.stats().stallNanos()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "m", "zz"})
    void loadIntoTheKeyspaceBeingMergedStaysAboveTheMerge(String key) {
        duringAMerge(() -> load(merged, key));

        Map<String, String> expected = new TreeMap<>(Map.of("a", "old", "z", "old"));
        expected.put(key, "loaded");
        assertThat(contents(merged)).isEqualTo(expected);
        assertThat(contents(store.reopen().keyspace("merged"))).isEqualTo(expected);
    }

    @Test
    void dropOfTheKeyspaceBeingMergedLeavesNoFile() {
        duringAMerge(() -> db.dropKeyspace("merged"));

        assertThat(store.fs().dump(StoreFixture.FOLDER).keySet()).noneMatch(name -> name.endsWith(".run"));
    }

    @Test
    void dropDuringAFlushLeavesNoFileOfItsKeyspace() {
        merged.put(bytes("k"), bytes("v"));
        Gate gate = holdFirstRunSync();
        Task flush = Task.start(db::flush);
        gate.awaitArrival();

        db.dropKeyspace("merged");
        MemoryFileSystem killed = store.fs().afterWorstPowerLoss();
        gate.open();
        flush.join();

        assertThat(filesOf(db)).isZero();
        try (StoreFixture recovered = new StoreFixture(killed)) {
            assertThat(recovered.open().keyspaces()).containsExactly("default");
            assertThat(contents(recovered.db().keyspace("merged"))).isEmpty();
        }
    }

    @Test
    void dropMakesTheWritesBeforeItDurable() {
        db.put(bytes("moved"), bytes("here"));

        db.dropKeyspace("merged");

        assertThat(StoreFixture.recover(store.fs().afterWorstPowerLoss())).containsKey("moved");
    }

    @Test
    void repairIgnoresTheLoggedWritesOfADroppedKeyspace() {
        merged.put(bytes("k"), bytes("v"));
        db.dropKeyspace("merged");
        Options options = Internals.optionsOn(store.fs().afterKill()).build();

        RepairReport report = Colom.repair(StoreFixture.FOLDER, MemoryFileSystem.folder("repaired"), options);

        assertThat(report.damage()).isEmpty();
        assertThat(report.entries()).isZero();
    }

    @Test
    void writerThatWaitsForALoadsCommitIsStalled() {
        Gate gate = new Gate(call -> call.is(Operation.SYNC, "MANIFEST"));
        store.fs().observe(gate);
        Task load = Task.start(() -> load(merged, "k"));
        gate.awaitArrival();
        Task put = Task.start(() -> db.put(bytes("k"), bytes("v")));
        Task.waitUntil(put::isParked);

        gate.open();
        load.join();
        put.join();

        assertThat(db.stats().stallNanos()).isPositive();
    }

    @Test
    void flushThatWaitsForTheOneBeforeHoldsUpNoWriter() {
        db.put(bytes("a"), bytes("v"));
        Gate gate = holdFirstRunSync();
        Task first = Task.start(db::flush);
        gate.awaitArrival();
        db.put(bytes("b"), bytes("v"));
        Task second = Task.start(db::flush);
        Task.waitUntil(second::isParked);

        db.put(bytes("c"), bytes("v"));

        gate.open();
        first.join();
        second.join();
        assertThat(contents(db)).containsOnlyKeys("a", "b", "c");
    }
}
