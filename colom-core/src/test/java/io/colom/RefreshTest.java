package io.colom;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.disk.Call;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.Data;
import io.colom.testkit.store.Feeds;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

@HangGuard
class RefreshTest {
    private static final byte[] KEY = bytes("k");
    private static final Schema SCHEMA =
            Schema.builder().key("id", Type.LONG).column("n", Type.INT).build();

    private final MemoryFileSystem fs = new MemoryFileSystem();
    private final Options options = Internals.optionsOn(fs)
            .resources(Internals.withoutThreads(64 << 20))
            .build();
    private Colom db = Colom.open(StoreFixture.FOLDER, options);
    private final Colom view = Colom.open(
            StoreFixture.FOLDER, Internals.optionsOn(fs).readOnly(true).build());

    @AfterEach
    void closeStores() {
        view.close();
        db.close();
        assertThat(fs.openHandles()).isEmpty();
    }

    @Test
    void closedStoreWhoseLastCommitChangedTheCatalogIsOpenedAndFollowed() {
        db.retainChanges(Duration.ofDays(1));
        db.put(KEY, KEY);
        db.table("t", SCHEMA);
        long position = db.position();
        db.close();

        view.refresh();

        assertThat(view.position()).isEqualTo(position);
        try (Colom late = Colom.open(
                StoreFixture.FOLDER, Internals.optionsOn(fs).readOnly(true).build())) {
            assertThat(late.position()).isEqualTo(position);
            assertThat(Feeds.after(late, 0)).hasSize(2);
            db = Colom.open(StoreFixture.FOLDER, options);
            db.put(KEY, bytes("next"));
            late.refresh();
            assertThat(text(late.get(KEY))).isEqualTo("next");
        }
    }

    @Test
    void readsOnlyWhatIsNewAndChangesNothing() {
        Data.fill(db, "flushed", 1000, 100);
        db.flush();
        Data.fill(db, "logged", 20_000, 100);
        view.refresh();
        db.put(KEY, bytes("1"));
        assertThat(view.get(KEY)).isNull();
        List<Call> calls = new ArrayList<>();
        fs.observe(calls::add);

        view.refresh();

        assertThat(text(view.get(KEY))).isEqualTo("1");
        assertThat(calls).filteredOn(call -> call.operation() == Operation.READ).hasSizeLessThan(5);
        db.compact();
        db.keyspace("other").put(KEY, KEY);
        view.refresh();
        db.keyspace("third");
        calls.clear();
        view.refresh();
        assertThat(calls)
                .noneMatch(call ->
                        call.operation().changesDisk() || call.path().toString().endsWith(".run"));
        assertThat(Feeds.describe(view)).isEqualTo(Feeds.describe(db));
    }

    @Test
    void handlesFollowAndCursorsSnapshotsAndResultsKeepTheirView() {
        Table table = db.table("t", SCHEMA);
        table.put(Row.of(1L, 1));
        Data.fill(db, "k", 3, 1);
        view.refresh();
        Table seen = view.table("t");
        try (Cursor cursor = view.cursor(KeyRange.all());
                Snapshot snapshot = view.snapshot();
                Result result = seen.query().run()) {
            db.deleteRange(KeyRange.all());
            table.addColumn("more", Type.INT);
            table.put(Row.of(1L, 2, 3));
            db.compact();
            view.refresh();

            assertThat(Results.of(seen.query())).containsExactly(Row.of(1L, 2, 3));
            assertThat(Data.contents(view)).isEmpty();
            assertThat(cursor.next()).isTrue();
            assertThat(Data.contents(snapshot)).hasSize(3);
            assertThat(snapshot.get(Data.numbered("k", 1))).isEqualTo(Data.noise(1, 1));
            assertThat(Results.of(snapshot.of(seen).query())).containsExactly(Row.of(1L, 1));
            assertThat(Results.of(result)).containsExactly(Row.of(1L, 1));
        }
        db.dropTable("t");
        db.keyspace("t");
        view.refresh();
        assertThatIllegalStateException().isThrownBy(() -> seen.get(1L));
        assertThat(view.keyspaces()).contains("t");
    }

    @Test
    void followsItsWriterThroughLoadsReopeningsAndItsOwnCheckpoints() {
        for (int round = 0; round < 3; round++) {
            try (BulkLoad load = db.load()) {
                load.put(Data.numbered("loaded", round), KEY);
                load.commit();
            }
            db.put(Data.numbered("put", round), KEY);
            view.refresh();
            view.checkpoint(MemoryFileSystem.folder("copy" + round));
            db.put(Data.numbered("after the checkpoint", round), KEY);
            view.refresh();
            assertThat(Data.contents(view)).isEqualTo(Data.contents(db));
            db.close();
            view.refresh();
            db = Colom.open(StoreFixture.FOLDER, options);
        }
    }

    @Test
    void readersSeeOnlyWholeBatchesWhileAllThreeRun() {
        db.close();
        db = Colom.open(
                StoreFixture.FOLDER,
                Internals.optionsOn(fs).memtableBytes(32 << 10).build());
        Task writer = Task.start(() -> {
            for (int i = 1; i <= 20_000; i++) {
                db.write(new WriteBatch().put(bytes("a"), Data.numbered("", i)).put(bytes("b"), Data.numbered("", i)));
            }
        });
        Task reader = Task.start(() -> {
            String last = "";
            while (!writer.isDone()) {
                try (Snapshot snapshot = view.snapshot()) {
                    String a = Objects.requireNonNullElse(text(snapshot.get(bytes("a"))), "");
                    assertThat(Data.contents(snapshot).getOrDefault("b", ""))
                            .isEqualTo(a)
                            .isGreaterThanOrEqualTo(last);
                    last = a;
                }
            }
        });
        while (!writer.isDone()) {
            byte[] written = db.get(bytes("a"));
            view.refresh();
            assertThat(Arrays.compare(view.get(bytes("a")), written)).isNotNegative();
        }
        writer.join();
        reader.join();
    }

    @Test
    void damageToSyncedWritesIsAnErrorAndNotAStaleView() throws IOException {
        Data.fill(db, "k", 10, 100);
        db.sync();
        Map<String, String> files = fs.dump(StoreFixture.FOLDER);
        String log = files.get("LOG-0").isEmpty() ? "LOG-1" : "LOG-0";
        byte[] damaged = bytes(files.get(log));
        damaged[damaged.length / 2] ^= 1;
        fs.overwrite(StoreFixture.FOLDER.resolve(log), damaged);

        assertThatThrownBy(view::refresh).isInstanceOf(CorruptionException.class);
        db.flush();
        view.refresh();
        assertThat(Data.contents(view)).hasSize(10);
    }

    @Test
    void anotherStoreInTheFolderIsRefused() throws IOException {
        db.put(KEY, KEY);
        view.refresh();
        db.close();
        for (String name : fs.list(StoreFixture.FOLDER)) {
            fs.delete(StoreFixture.FOLDER.resolve(name));
        }
        db = Colom.open(StoreFixture.FOLDER, options);
        Data.fill(db, "other", 5, 1);

        assertThatThrownBy(view::refresh).isInstanceOf(ColomException.class).hasMessageContaining("replaced");
        assertThat(Data.contents(view)).containsOnlyKeys("k");
    }
}
