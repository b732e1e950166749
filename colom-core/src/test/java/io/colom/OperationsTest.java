package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.filesOf;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.engine.manifest.Manifest;
import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.Gate;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.InBothFormats;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Dropping, compacting a range, estimating, and limiting the rate of merges. */
@HangGuard
class OperationsTest extends InBothFormats {
    private static final byte[] KEY = bytes("k");
    private static final Schema SCHEMA =
            Schema.builder().key("id", Type.INT).column("n", Type.INT).build();

    @Test
    void dropFreesTheFilesAndTheNameButNotForOldHandles() {
        Keyspace old = open().keyspace("name");
        old.put(KEY, KEY);
        db.flush();
        WriteBatch batch = new WriteBatch().put(KEY, KEY).put(old, KEY, KEY);
        try (Snapshot snapshot = db.snapshot();
                BulkLoad load = old.load();
                Cursor cursor = old.cursor(KeyRange.all())) {
            db.dropKeyspace("name");
            Table fresh = db.table("name", SCHEMA);

            List<Runnable> uses = List.of(
                    () -> old.get(KEY),
                    () -> old.put(KEY, KEY),
                    () -> db.write(batch),
                    () -> snapshot.of(old).get(KEY),
                    () -> old.cursor(KeyRange.all()),
                    () -> old.estimate(KeyRange.all()),
                    () -> old.setTimeToLive(null),
                    old::load,
                    load::commit);
            uses.forEach(use -> assertThatThrownBy(use::run)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessage("'name' has been dropped"));
            assertThat(cursor.next()).isTrue();
            assertThat(fresh.estimate(RowRange.all()).entries()).isZero();
        }
        assertThat(filesOf(db)).isZero();
        assertThat(contents(db)).isEmpty();
    }

    @Test
    void droppedTableRefusesItsHandleAndItsIdIsNeverUsedAgain() throws IOException {
        Table old = open().table("t", SCHEMA);
        db.dropTable("t");
        assertThatThrownBy(() -> old.put(Row.of(1, 1))).hasMessage("'t' has been dropped");
        assertThatThrownBy(() -> old.query().run()).hasMessage("'t' has been dropped");

        open().keyspace("next");

        assertThat(Manifest.load(store.fs(), StoreFixture.FOLDER)
                        .state()
                        .keyspaces()
                        .get("next")
                        .id())
                .isEqualTo(2);
    }

    @Test
    void dropOfTheWrongThingIsRefused() {
        open().table("t", SCHEMA);
        db.keyspace("k");

        assertThatThrownBy(() -> db.dropKeyspace("default")).hasMessageContaining("cannot be dropped");
        assertThatThrownBy(() -> db.dropKeyspace("t")).hasMessageContaining("is a table");
        assertThatThrownBy(() -> db.dropTable("k")).hasMessageContaining("is a keyspace");
        assertThatThrownBy(() -> db.dropTable("absent")).hasMessageContaining("no table 'absent'");
        assertThat(db.keyspaces()).containsExactly("default", "k");
    }

    @Test
    void compactOfARangeLeavesOtherFilesAlone() {
        fill(open(builder -> builder.memtableBytes(64 << 10)), "k", 10_000, 100);
        db.compact();
        db.deleteRange(KeyRange.of(numbered("k", 0), numbered("k", 500)));
        db.keyspace("other").put(KEY, KEY);
        long mergedBefore = db.stats().mergedBytes();

        db.keyspace("default").compact(KeyRange.before(numbered("k", 500)));

        assertThat(storedEntries()).isEqualTo(9501);
        assertThat(db.stats().mergedBytes() - mergedBefore).isLessThan(200_000);
        assertThat(db.stats().levels().getFirst().entries())
                .as("the other keyspace's run")
                .isOne();
    }

    @Test
    void estimatesAreNearTheTruthInMemoryAndOnDisk() {
        fill(open(), "k", 60_000, 50);
        for (int pass = 0; pass < 2; pass++) {
            for (int count : List.of(0, 3, 500, 40_000)) {
                Estimate estimate =
                        db.keyspace("default").estimate(KeyRange.of(numbered("k", 777), numbered("k", 777 + count)));

                assertThat(estimate.entries()).isBetween(count * 7L / 10, count * 13L / 10);
                assertThat(estimate.bytes()).isBetween(count * 35L, count * 85L);
            }
            db.compact();
        }
    }

    @Test
    void dropDoesNotWaitForTheMergeRate() {
        db = store.open(builder -> builder.mergeRate(1));
        db.keyspace("other");
        Gate firstFile = new Gate(call -> call.is(Operation.OPEN, ".run")
                && Thread.currentThread().getName().startsWith("colom-merge"));
        firstFile.open();
        store.fs().observe(firstFile);
        for (int run = 0; run < 4; run++) {
            fill(db, "k", 1000, 100);
            db.flush();
        }
        firstFile.awaitArrival();

        db.dropKeyspace("other");

        assertThat(db.keyspaces()).containsExactly("default");
        assertThat(db.stats().mergedBytes())
                .as("bytes of the merge, which is still under way")
                .isZero();
    }

    @Test
    void mergeRateHoldsUpMergesButNeitherFlushesNorClosing() {
        db = store.open(builder -> builder.formats(FormatPolicy.all(format)).mergeRate(1));
        for (int run = 0; run < 2; run++) {
            fill(db, "k", 1000, 100);
            db.flush();
        }
        Gate firstFile = new Gate(call -> call.is(Operation.CREATE, ".run"));
        firstFile.open();
        store.fs().observe(firstFile);
        Colom limited = store.release();
        Task merge = Task.start(() -> assertThatThrownBy(limited::compact).isInstanceOf(IllegalStateException.class));
        firstFile.awaitArrival();

        limited.put(KEY, KEY);
        limited.flush();
        assertThat(limited.stats().mergedBytes()).isZero();
        limited.close();

        merge.join();
        assertThat(contents(open())).hasSize(1001);
    }
}
