package io.colom.tests.backup;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.fill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Backup;
import io.colom.Backups;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Internals;
import io.colom.MergeOperator;
import io.colom.StoreLockedException;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.Gate;
import io.colom.testkit.Task;
import io.colom.testkit.TestClock;
import io.colom.testkit.disk.Call;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackupTest extends BackupFixture {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void restoredStoreHasTheDataAndTheDefinitions(boolean columnar) {
        db = store.openWithoutThreads(
                builder -> builder.formats(FormatPolicy.all(columnar ? Format.VEST : Format.SSTABLE))
                        .mergeOperator("log", MergeOperator.append()));
        fill(db, "large", 700, 1000);
        db.keyspace("log").merge(bytes("k"), bytes("a"));
        db.keyspace("log").setTimeToLive(Duration.ofDays(1));
        db.table(
                        "t",
                        Schema.builder()
                                .key("id", Type.LONG)
                                .column("name", Type.STRING)
                                .build())
                .put(Row.of(1L, "one"));
        backUp(db);

        backups.restore(TARGET);

        try (Colom restored = Colom.open(TARGET, optionsOn(disk).build())) {
            restored.keyspace("log").merge(bytes("k"), bytes("b"));
            assertThat(contents(restored)).isEqualTo(contents(db));
            assertThat(contents(restored.keyspace("log"))).isEqualTo(Map.of("k", "ab"));
            assertThat(restored.keyspace("log").timeToLive()).hasDays(1);
            assertThat(restored.table("t").get(1L)).isEqualTo(Row.of(1L, "one"));
        }
    }

    @Test
    void onlyNewFilesAreCopied() {
        writeAndBackUp();
        writeAndBackUp();
        List<Call> calls = new ArrayList<>();
        disk.observe(calls::add);

        writeAndBackUp();

        assertThat(calls).filteredOn(call -> call.is(Operation.RENAME, ".run")).hasSize(1);
        assertThat(namesOn(disk, ".run")).hasSize(3);
        expected.keySet().forEach(id -> assertRestores(disk, id));
    }

    @Test
    void listGivesIdsTimesAndSizes() {
        db = store.openWithoutThreads(builder -> builder.clock(new TestClock(86_400_999)));
        backUp(db);
        Backup second = writeAndBackUp();

        assertThat(backups.list()).extracting(Backup::time).containsOnly(Instant.ofEpochSecond(86_400));
        assertThat(backups.list()).extracting(Backup::bytes).containsExactly(0L, (long)
                disk.dump(FOLDER).get(namesOn(disk, ".run").getFirst()).length());
        assertThat(backups.list().getLast()).hasToString(second.toString());
        assertRestores(disk, 1);
    }

    @Test
    void pruneKeepsTheNewestAndOnlyTheirFiles() {
        writeAndBackUp();
        db.compact();
        writeAndBackUp();
        db.compact();
        backUp(db);
        writeAndBackUp();

        assertThat(ids(backups.prune(2))).containsExactly(1L, 2L);

        assertThat(backups.prune(2)).isEmpty();
        assertThat(namesOn(disk, ".run")).hasSize(2);
        assertRestores(disk, 3);
        assertRestores(disk, 4);
        assertThat(writeAndBackUp().id()).isEqualTo(5);
    }

    @Test
    void readOnlyStoresGiveOneNumberToDifferentFiles() {
        for (int round = 0; round < 2; round++) {
            write(20);
            Map<String, String> before = store.fs().dump(StoreFixture.FOLDER);
            try (Colom view = openReadOnly()) {
                backUp(view);
                backUp(view);
            }
            assertThat(store.fs().dump(StoreFixture.FOLDER)).isEqualTo(before);
        }
        backUp(db);

        assertThat(namesOn(disk, ".run")).hasSize(5).allMatch(name -> name.startsWith("000001-"));
        assertThat(expected.get(1L)).isNotEqualTo(expected.get(3L));
        expected.keySet().forEach(id -> assertRestores(disk, id));
    }

    @Test
    void fileOfAReadOnlyStoreIsNotTakenForAnotherWithItsNumberAndSize() {
        for (String state : List.of("first", "later")) {
            db.put(bytes("k"), withItsChecksum(state));
            try (Colom view = openReadOnly()) {
                backUp(view);
            }
        }
        db.put(bytes("k"), withItsChecksum("final"));
        backUp(db);

        expected.keySet().forEach(id -> assertRestores(disk, id));
        assertThat(numbersAndSizes()).hasSize(1);
    }

    @Test
    void fileOfARestoredStoreIsNotTakenForAnotherWithItsNumberAndSize() {
        backUp(db);
        db.put(bytes("k"), withItsChecksum("first"));
        backUp(db);

        for (String state : List.of("later", "final")) {
            MemoryFileSystem elsewhere = disk.afterKill();
            on(elsewhere).restore(1, TARGET);
            try (Colom restored = Colom.open(TARGET, optionsOn(elsewhere).build())) {
                restored.put(bytes("k"), withItsChecksum(state));
                backUp(restored);
            }
        }

        expected.keySet().forEach(id -> assertRestores(disk, id));
        assertThat(numbersAndSizes()).hasSize(1);
    }

    @Test
    void fileOfARolledBackStoreIsNotTakenForAnotherWithItsNumberAndSize() {
        db.sync();
        for (String state : List.of("first", "later")) {
            try (Colom copy = Colom.open(
                    StoreFixture.FOLDER, optionsOn(store.fs().afterKill()).build())) {
                copy.put(bytes("k"), withItsChecksum(state));
                backUp(copy);
            }
        }

        expected.keySet().forEach(id -> assertRestores(disk, id));
        assertThat(numbersAndSizes()).hasSize(1);
    }

    @Test
    void closingTheStoreStopsABackupAndLeavesNoDraft() {
        for (int file = 0; file < 3; file++) {
            write(20);
            db.flush();
        }
        Colom view = openReadOnly();
        disk.observe(call -> {
            if (call.path().endsWith("DRAFT")) {
                view.close();
            }
        });

        assertThatThrownBy(() -> backups.create(view)).isInstanceOf(IllegalStateException.class);

        disk.stopObserving();
        assertThat(backups.list()).isEmpty();
        assertThat(namesOn(disk, "DRAFT")).isEmpty();
        assertThat(namesOn(disk, ".run")).hasSize(1);
    }

    /** All such values of one length leave the CRC32C of the page around them the same. */
    private static byte[] withItsChecksum(String text) {
        CRC32C crc = new CRC32C();
        crc.update(bytes(text));
        return ByteBuffer.allocate(text.length() + Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(bytes(text))
                .putInt((int) crc.getValue())
                .array();
    }

    private List<String> numbersAndSizes() {
        return namesOn(disk, ".run").stream()
                .map(name -> name.substring(0, name.lastIndexOf('-')))
                .distinct()
                .toList();
    }

    @Test
    void filesThatTheWriterMergedAwayAreStillBackedUp() {
        MemoryFileSystem posix = new MemoryFileSystem();
        try (Colom writer = Colom.open(StoreFixture.FOLDER, optionsOn(posix).build())) {
            fill(writer, "k", 100, 100);
            writer.flush();
            try (Colom view = Colom.open(
                    StoreFixture.FOLDER, optionsOn(posix).readOnly(true).build())) {
                fill(writer, "k", 200, 10);
                writer.compact();
                writer.awaitMerges();
                assertThat(posix.exists(StoreFixture.FOLDER.resolve("000001.run")))
                        .isFalse();
                backUp(view);
            }
        }

        assertThat(expected.get(1L)).hasSize(100);
        assertRestores(disk, 1);
    }

    @Test
    void restoredStoreGoesOnInTheSameFolder() {
        writeAndBackUp();
        writeAndBackUp();
        MemoryFileSystem elsewhere = disk.afterKill();
        on(elsewhere).restore(1, TARGET);

        try (Colom restored = Colom.open(TARGET, optionsOn(elsewhere).build())) {
            fill(restored, "other", 50, 100);
            assertThat(backUp(restored).id()).isEqualTo(3);
        }

        expected.keySet().forEach(id -> assertRestores(disk, id));
    }

    @Test
    void folderOfAnotherStoreIsRefused() {
        writeAndBackUp();
        Map<String, String> before = disk.dump(FOLDER);

        try (StoreFixture other = new StoreFixture()) {
            assertThatThrownBy(() -> backups.create(other.open()))
                    .isExactlyInstanceOf(ColomException.class)
                    .hasMessageContaining("belong to another store");
        }

        assertThat(disk.dump(FOLDER)).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"notes.txt", "000001.run", "MANIFEST"})
    void folderThatHoldsSomethingElseIsLeftAlone(String name) throws IOException {
        disk.createFolder(FOLDER);
        disk.overwrite(FOLDER.resolve(name), bytes("mine"));

        assertThatThrownBy(() -> backups.create(db)).hasMessageContaining("not a folder of");
        assertThatThrownBy(() -> backups.prune(1)).hasMessageContaining("not a folder of");

        assertThat(disk.dump(FOLDER)).isEqualTo(Map.of(name, "mine"));
    }

    @Test
    void misuseIsNamed() {
        assertThatThrownBy(backups::list).hasMessageContaining("no backups in " + FOLDER);
        assertThatThrownBy(backups::verify).hasMessageContaining("no backups");
        assertThatThrownBy(() -> backups.prune(1)).hasMessageContaining("no backups");
        assertThatThrownBy(() -> backups.restore(TARGET)).hasMessageContaining("no backups");
        Colom closed = db;
        db = store.reopen();
        assertThatThrownBy(() -> backups.create(closed)).isInstanceOf(IllegalStateException.class);
        assertThat(disk.exists(FOLDER)).isFalse();

        writeAndBackUp();
        assertThatThrownBy(() -> backups.prune(0)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> backups.restore(2, TARGET)).hasMessageContaining("no backup 2");
        assertThatThrownBy(() -> backups.restore(FOLDER)).hasMessageContaining("empty or absent");
        assertThatThrownBy(() -> Colom.open(FOLDER, optionsOn(disk).build())).hasMessageContaining("not a CoLoM store");
        Backups inStore = Internals.backupsOn(store.fs(), StoreFixture.FOLDER);
        assertThatThrownBy(() -> inStore.create(db)).hasMessageContaining("is a store");
        assertThat(disk.exists(TARGET)).isFalse();
    }

    @Test
    void whileABackupIsWrittenOthersMayOnlyRead() {
        writeAndBackUp();
        Gate gate = new Gate(call -> call.is(Operation.RENAME, ".backup"));
        disk.observe(gate);
        Task writing = Task.start(this::writeAndBackUp);
        gate.awaitArrival();

        try {
            assertThatThrownBy(() -> backups.prune(1)).isInstanceOf(StoreLockedException.class);
            assertThatThrownBy(() -> backups.create(db))
                    .isInstanceOf(StoreLockedException.class)
                    .hasMessageContaining("under way");
            assertThat(ids(backups.list())).containsExactly(1L);
            backups.verify();
        } finally {
            gate.open();
        }
        writing.join();

        assertRestores(disk, 2);
    }

    @Test
    void backupThatIsPrunedUnderAReaderIsNotCalledDamaged() {
        writeAndBackUp();
        write(1);
        db.compact();
        backUp(db);
        Predicate<Call> opensRun = call -> call.is(Operation.OPEN, ".run");

        pruningAt(opensRun).verify();
        assertThat(ids(pruningAt(call -> call.is(Operation.OPEN, ".backup")).list()))
                .containsExactly(2L);
        Path target = MemoryFileSystem.folder("other");
        assertThatThrownBy(() -> pruningAt(opensRun).restore(1, target))
                .isExactlyInstanceOf(ColomException.class)
                .hasMessageContaining("was pruned");
    }

    private Backups pruningAt(Predicate<Call> moment) {
        MemoryFileSystem copy = disk.afterKill();
        copy.observe(call -> {
            if (moment.test(call)) {
                copy.stopObserving();
                assertThat(on(copy).prune(1)).hasSize(1);
            }
        });
        return on(copy);
    }
}
