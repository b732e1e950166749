package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.filesOf;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

@HangGuard
class BulkLoadTest {
    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db =
            store.openWithoutThreads(options -> options.memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES));

    @Test
    void aRunGoesToTheDeepestLevelWithNoOverlapInOrAboveItAndIsWrittenOnce() {
        load("m", "old");
        load("a", "apart");
        assertThat(entriesByLevel()).containsExactly(0L, 0L, 0L, 0L, 0L, 0L, 200L);

        load("m", "new");
        assertThat(entriesByLevel()).containsExactly(0L, 0L, 0L, 0L, 0L, 100L, 200L);
        assertThat(db.stats().flushedBytes() + db.stats().mergedBytes()).isZero();

        db.put(numbered("m", 5), bytes("in the memtable"));
        load("m", "newest");
        assertThat(db.stats().levels().getFirst().runs()).isEqualTo(2);
        assertThat(text(db.get(numbered("m", 5)))).isEqualTo("newest");
    }

    @Test
    void itIsOneWriteAtTheMomentOfItsCommit() {
        try (BulkLoad load = db.load()) {
            load.put(bytes("k"), bytes("loaded"));
            db.put(bytes("k"), bytes("put during the load"));
            try (Snapshot before = db.snapshot()) {
                assertThat(load.commit()).isOne();
                db.compact();

                assertThat(contents(before)).isEqualTo(Map.of("k", "put during the load"));
            }
            assertThat(contents(db)).isEqualTo(Map.of("k", "loaded"));
            assertThatThrownBy(load::commit).isInstanceOf(IllegalStateException.class);
        }
    }

    @Test
    void unsortedInputOfManyMemtablesIsSortedAndTheLastPutOfAKeyWins() {
        Random random = new Random(1);
        Map<String, String> expected = new TreeMap<>();
        try (BulkLoad load = db.load()) {
            for (int i = 0; i < 12_000; i++) {
                byte[] key = numbered("k", random.nextInt(3000));
                load.put(key, noise(i, 100));
                expected.put(text(key), text(noise(i, 100)));
            }
            assertThat(store.fs().dump(StoreFixture.FOLDER))
                    .as("more than one pass can merge")
                    .hasSizeGreaterThan(100);
            assertThat(load.commit()).isEqualTo(expected.size());
        }

        assertThat(expected.equals(contents(db))).isTrue();
    }

    @Test
    void closingTheStoreEndsItsLoadsAndLeavesNoFile() {
        BulkLoad load = db.load();
        for (int i = 500; i > 0; i--) {
            load.put(numbered("k", i), noise(i, 100));
        }

        assertThat(contents(store.reopen())).isEmpty();
        assertThatThrownBy(load::commit).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aFailingDiskEndsTheLoadButNotTheStore() {
        try (BulkLoad load = db.load()) {
            load.put(bytes("k"), bytes("lost"));
            store.fs().failWhen(call -> call.is(Operation.SYNC, ".run"));
            assertThatThrownBy(load::commit).isInstanceOf(ColomException.class);
        }
        store.fs().stopObserving();
        db.put(bytes("a"), bytes("fine"));

        assertThat(contents(db)).isEqualTo(Map.of("a", "fine"));
    }

    @Test
    void aTableIsCreatedOnlyByTheCommitAndOnlyIfItsNameIsStillFree() {
        try (RowLoad load = db.load("t", Schema.builder().key("k", Type.INT).build())) {
            load.put(Row.of(1));
            assertThat(db.tables()).isEmpty();
            db.keyspace("t").put(bytes("k"), bytes("v"));

            assertThatThrownBy(load::commit).isInstanceOf(IllegalArgumentException.class);
        }
        assertThat(contents(db.keyspace("t"))).isEqualTo(Map.of("k", "v"));
    }

    @Test
    void aReaderThatSeesALaterWriteSeesTheLoad() {
        Colom busy = store.open();
        Task writer = Task.start(() -> {
            for (int i = 0; i < 300; i++) {
                try (BulkLoad load = busy.load()) {
                    load.put(bytes("loaded"), numbered("", i));
                    load.commit();
                }
                busy.put(bytes("put"), numbered("", i));
            }
        });
        while (!writer.isDone()) {
            List<byte[]> both = busy.getAll(List.of(bytes("loaded"), bytes("put")));
            if (both.get(1) != null) {
                assertThat(text(both.get(0))).isGreaterThanOrEqualTo(text(both.get(1)));
            }
        }
        writer.join();
    }

    @Test
    void manySmallLoadsLeaveFewFiles() {
        Colom roomy = store.openWithoutThreads(options -> options);
        for (int i = 0; i < 50; i++) {
            try (BulkLoad load = roomy.load()) {
                load.put(numbered("k", i), bytes("v"));
                load.commit();
            }
            roomy.awaitMerges();
            assertThat(filesOf(roomy)).isLessThan(10);
        }
        roomy.compact();

        assertThat(filesOf(roomy)).isOne();
        assertThat(contents(roomy)).hasSize(50);
    }

    @Test
    void oneLoadUnderASmallBudgetIsNotRewrittenUnderALargeOne() {
        Colom small = store.openWithoutThreads(options -> options.memtableBytes(16 << 10));
        try (BulkLoad load = small.load()) {
            for (int i = 0; i < 20_000; i++) {
                load.put(numbered("k", i), numbered("v", i * 31));
            }
            load.commit();
        }
        long files = filesOf(small);
        Colom roomy = store.openWithoutThreads(options -> options);
        roomy.awaitMerges();

        assertThat(files).isGreaterThanOrEqualTo(8);
        assertThat(roomy.stats().mergedBytes()).isZero();
    }

    @Test
    void whoeverFindsALoadedTableFindsItsRows() {
        Colom busy = store.open();
        Task loader = Task.start(() -> {
            for (int i = 0; i < 100; i++) {
                try (RowLoad load = busy.load(
                        "t" + (100 + i), Schema.builder().key("k", Type.INT).build())) {
                    load.put(Row.of(1));
                    load.commit();
                }
            }
        });
        while (!loader.isDone()) {
            busy.tables().reversed().stream()
                    .limit(1)
                    .forEach(name -> assertThat(busy.table(name).get(1)).isNotNull());
        }
        loader.join();
    }

    private void load(String prefix, String value) {
        try (BulkLoad load = db.load()) {
            for (int i = 0; i < 100; i++) {
                load.put(numbered(prefix, i), bytes(value));
            }
            load.commit();
        }
    }

    private List<Long> entriesByLevel() {
        return db.stats().levels().stream().map(LevelStats::entries).toList();
    }
}
