package io.colom.tests.crash;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Durability;
import io.colom.Format;
import io.colom.Options;
import io.colom.Snapshot;
import io.colom.WriteBatch;
import io.colom.testkit.Tally;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.Ledger;
import io.colom.testkit.store.StoreFixture;
import java.nio.file.Path;
import java.util.Random;

/**
 * A store's life in brief: creation, log rotations, flushes, merges, a manifest rewrite, a checkpoint, a reopening and
 * a close. It knows at each moment how many of its ledger's batches a crash must leave.
 */
final class History {
    static final Path CHECKPOINT = MemoryFileSystem.folder("checkpoint");

    /** Enough of the longest names to outgrow the manifest. */
    private static final int LONG_NAMES = 22;

    /** About half of the ledger's values are so long, and go to value files. */
    private static final int LARGE_VALUE_BYTES = 350;

    final Ledger ledger;
    volatile int attempted;
    volatile int survivesKill;
    volatile int survivesPowerLoss;
    volatile int checkpointed = -1;
    volatile String step = "none";

    /** Null while the store is not open. */
    Colom db;

    private final Random random;
    private final Options options;
    private final boolean logged;
    private int acknowledged;

    /** Null if it has no tables. */
    private RowLedger tables;

    History(long seed, Options.Builder builder, boolean logged) {
        this.logged = logged;
        ledger = new Ledger(seed);
        random = new Random(seed);
        options = builder.memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES)
                .largeValueBytes(LARGE_VALUE_BYTES)
                .build();
    }

    /** Adds rows to each batch, a change of schema and a load. Disks of the past cannot then be checked. */
    History withTables() {
        tables = new RowLedger();
        return this;
    }

    void play() {
        open();
        write(24);
        step("awaitMerges", db::awaitMerges);
        write(3);
        stepThatSyncs("sync", db::sync);
        if (tables != null) {
            step("addColumn", () -> tables.widen(db));
        }
        for (int i = 0; i < LONG_NAMES; i++) {
            String name = "\u20ac".repeat(250) + i;
            step("keyspace", () -> db.keyspace(name));
        }
        // The snapshot makes these flushes and merges keep old versions.
        try (Snapshot _ = db.snapshot()) {
            write(6);
            stepThatSyncs("flush", db::flush);
        }
        write(2);
        stepThatSyncs("checkpoint", () -> db.checkpoint(CHECKPOINT));
        checkpointed = attempted;
        write(2);
        close();
        open();
        if (tables != null) {
            stepThatSyncs("load", () -> tables.load(db));
        }
        write(8);
        stepThatSyncs("compact", db::compact);
        write(2);
        close();
    }

    /** For a store that is quick to adapt: writes turn it to rows, and then reads turn it to columns. */
    void playAdaptation() {
        open();
        while (!holds(Format.SSTABLE)) {
            write(10);
            stepThatSyncs("compact", db::compact);
        }
        write(2);
        while (holds(Format.SSTABLE)) {
            ledger.check(db);
            step("adapting", db::awaitMerges);
        }
        write(2);
        close();
    }

    private boolean holds(Format atLastLevel) {
        return db.stats().levels().getLast().formats().contains(atLastLevel);
    }

    void write(Durability durability) {
        WriteBatch batch = ledger.batch(db, attempted + 1);
        if (tables != null) {
            tables.addTo(batch, db, attempted + 1);
        }
        attempted++;
        step("write " + durability, () -> db.write(batch, durability));
        acknowledged = attempted;
        if (durability != Durability.NONE) {
            survivesKill = attempted;
        }
        if (durability == Durability.SYNC) {
            survivesPowerLoss = attempted;
        }
    }

    void close() {
        Colom closing = db;
        db = null;
        stepThatSyncs("close", closing::close);
    }

    private void open() {
        step("open", () -> db = Colom.open(StoreFixture.FOLDER, options));
        step("keyspace", () -> db.keyspace("other"));
    }

    private void write(int batches) {
        for (int i = 0; i < batches; i++) {
            Durability ifLogged = random.nextInt(5) == 0 ? Durability.SYNC : Durability.PROCESS;
            write(logged ? ifLogged : Durability.NONE);
        }
    }

    private void step(String name, Runnable action) {
        step = name;
        action.run();
    }

    private void stepThatSyncs(String name, Runnable action) {
        step(name, action);
        survivesKill = acknowledged;
        survivesPowerLoss = acknowledged;
    }

    /** Checks that a store holds a prefix of whole batches, and returns how many. */
    int check(Colom store) {
        int batches = ledger.check(store);
        if (tables != null) {
            tables.check(store, batches);
        }
        return batches;
    }

    /** Opens the store on a disk, and checks that it holds a prefix of whole batches of a length within bounds. */
    void checkRecovery(MemoryFileSystem disk, int atLeast, int atMost) {
        try (StoreFixture store = new StoreFixture(disk)) {
            assertThat(check(store.openWithoutThreads(builder -> builder)))
                    .as("batches recovered")
                    .isBetween(atLeast, atMost);
        }
    }

    /** The same for a disk that a crash has left, which counts towards a long run. */
    void checkCrash(MemoryFileSystem disk, int atLeast, int atMost) {
        checkRecovery(disk, atLeast, atMost);
        Tally.CRASHES.add(1);
    }

    @Override
    public String toString() {
        return (logged ? "logged" : "unlogged") + " history, in " + step + " after " + attempted + " batches";
    }
}
