package io.colom.tests.damage;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.tests.damage.Sample.flipped;
import static io.colom.tests.damage.Sample.withFile;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Backups;
import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.CorruptionException;
import io.colom.Durability;
import io.colom.Internals;
import io.colom.Options;
import io.colom.WriteBatch;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Opening deletes only what it can show to be garbage. If files contradict one another, it stops and changes nothing.
 */
class OpeningTest {
    private static final Path FOLDER = StoreFixture.FOLDER;
    private static final Path TARGET = MemoryFileSystem.folder("repaired");
    private static final String MANIFEST = "MANIFEST";
    private static final String MARK = "SYNCED";

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom first = store.openWithoutThreads(options -> options);

    private String file(String name) {
        return store.fs().dump(FOLDER).get(name);
    }

    private String liveLog() {
        return file("LOG-0").length() > file("LOG-1").length() ? "LOG-0" : "LOG-1";
    }

    private static void putSynced(Colom db, int count) {
        for (int i = 0; i < count; i++) {
            db.write(new WriteBatch().put(numbered("synced", i), bytes("value")), Durability.SYNC);
        }
    }

    private static void load(Colom db, String prefix) {
        try (BulkLoad load = db.keyspace("default").load()) {
            load.put(bytes(prefix), bytes("loaded"));
            load.commit();
        }
    }

    private static Map<String, String> assertRefusedAndRepair(MemoryFileSystem disk, String file, String cause) {
        assertRefused(disk, file, cause);
        return repair(disk, cause);
    }

    /** Neither kind of opening may go on, or change a file. */
    private static void assertRefused(MemoryFileSystem disk, String file, String cause) {
        Map<String, String> before = disk.dump(FOLDER);
        for (boolean readOnly : List.of(false, true)) {
            Options options = Internals.optionsOn(disk).readOnly(readOnly).build();
            assertThatThrownBy(() -> Colom.open(FOLDER, options).close())
                    .isInstanceOfSatisfying(
                            CorruptionException.class, e -> assertThat(e.file()).isEqualTo(FOLDER.resolve(file)))
                    .hasMessageContainingAll(cause, "repair");
            assertThat(disk.dump(FOLDER)).isEqualTo(before);
            assertThat(disk.openHandles()).isEmpty();
        }
    }

    /** Gives what a repair saves. Its report must tell of the cause. */
    private static Map<String, String> repair(MemoryFileSystem disk, String cause) {
        Options options = Internals.optionsOn(disk).build();
        assertThat(Colom.repair(FOLDER, TARGET, options).damage()).anyMatch(finding -> finding.contains(cause));
        try (Colom repaired = Colom.open(TARGET, options)) {
            return contents(repaired);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"kept", "missing", "as old"})
    void manifestOfAnEarlierCloseIsRefused(String mark) {
        fill(first, "a", 10, 8);
        store.close();
        Map<String, String> earlier = store.fs().dump(FOLDER);
        fill(store.reopen(), "b", 100, 8);
        Map<String, String> expected = contents(store.db());
        store.close();

        MemoryFileSystem disk = withFile(store.fs(), MANIFEST, earlier.get(MANIFEST));
        disk = mark.equals("kept") ? disk : withFile(disk, MARK, mark.equals("missing") ? null : earlier.get(MARK));

        assertThat(assertRefusedAndRepair(disk, MANIFEST, "old copy")).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 6})
    void manifestOfARestoredCopyIsRefusedHoweverOftenThatWasOpened(int openings) {
        Path copy = MemoryFileSystem.folder("copy");
        fill(first, "a", 10, 8);
        Backups backups = Internals.backupsOn(store.fs(), MemoryFileSystem.folder("backups"));
        backups.restore(backups.create(first).id(), copy);
        for (int i = 0; i < openings; i++) {
            try (Colom sibling =
                    Colom.open(copy, Internals.optionsOn(store.fs()).build())) {
                sibling.keyspace("default").setTimeToLive(Duration.ofDays(1 + i));
            }
        }
        putSynced(first, 50);

        MemoryFileSystem disk =
                withFile(store.fs(), MANIFEST, store.fs().dump(copy).get(MANIFEST));

        assertThat(assertRefusedAndRepair(disk, MANIFEST, "another copy")).isEqualTo(contents(first));
    }

    @Test
    void manifestThatLacksOnlyAChangeOfDefinitionIsRefused() {
        store.close();
        String earlier = file(MANIFEST);
        store.reopen().keyspace("later");
        store.close();

        assertRefusedAndRepair(withFile(store.fs(), MANIFEST, earlier), MANIFEST, "old copy");
    }

    @ParameterizedTest
    @CsvSource({"0, true", "0, false", "5, true", "5, false"})
    @SuppressWarnings("try") // The other store is closed early, so that its files can be taken.
    void manifestOfAnotherStoreIsRefused(int itsEntries, boolean keepsMark) {
        fill(first, "a", 100, 8);
        Map<String, String> expected = contents(first);
        store.close();
        try (StoreFixture other = new StoreFixture()) {
            fill(other.open(), "other", itsEntries, 8);
            other.db().keyspace("default").setTimeToLive(Duration.ofSeconds(1));
            other.close();
            MemoryFileSystem disk =
                    withFile(store.fs(), MANIFEST, other.fs().dump(FOLDER).get(MANIFEST));
            disk = keepsMark ? disk : withFile(disk, MARK, null);

            // Without the mark, a run whose number the other manifest has too is all that can disagree with it.
            if (keepsMark || itsEntries == 0) {
                assertRefused(disk, MANIFEST, "another store");
            } else {
                assertRefused(disk, "000001.run", "was written with");
            }
            assertThat(repair(disk, "another store")).isEqualTo(expected);
        }
    }

    @Test
    @SuppressWarnings("try") // The other store is closed early, so that its files can be taken.
    void runOfAnotherStoreIsNeitherDeletedNorRepairedIntoThisOne() {
        fill(first, "a", 10, 8);
        Map<String, String> expected = contents(first);
        store.close();
        try (StoreFixture other = new StoreFixture()) {
            fill(other.open(), "other", 5, 8);
            other.close();
            MemoryFileSystem disk =
                    withFile(store.fs(), "000099.run", other.fs().dump(FOLDER).get("000001.run"));

            assertThat(assertRefusedAndRepair(disk, "000099.run", "another store"))
                    .isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void olderManifestOverSyncedWritesIsRefused(boolean keepsMark) {
        store.close();
        String earlier = file(MANIFEST);
        putSynced(store.reopen(), 50);

        MemoryFileSystem disk = withFile(store.fs(), MANIFEST, earlier);
        disk = keepsMark ? disk : withFile(disk, MARK, null);

        assertThat(assertRefusedAndRepair(disk, MANIFEST, "old copy")).isEqualTo(contents(store.db()));
    }

    @Test
    void everyAlteredByteOfALogThatWasSyncedOnceIsRefused() {
        fill(first, "a", 5, 8);
        first.sync();
        String log = liveLog();

        for (int at = 0; at < file(log).length(); at++) {
            assertRefusedAndRepair(withFile(store.fs(), log, flipped(file(log), at)), log, "had been synced");
        }
    }

    @Test
    void everyCutOfASyncedLogIsRefused() {
        putSynced(first, 4);
        String log = liveLog();

        for (int length = 0; length < file(log).length(); length++) {
            assertRefusedAndRepair(withFile(store.fs(), log, file(log).substring(0, length)), log, "had been synced");
        }
    }

    @Test
    void damageLateInALogLeavesNoRunsOfTheReplayBehind() {
        fill(first, "a", 400, 100);
        first.sync();
        String log = liveLog();
        MemoryFileSystem disk =
                withFile(store.fs(), log, flipped(file(log), file(log).length() - 1));
        Map<String, String> before = disk.dump(FOLDER);
        Options small = Internals.optionsOn(disk)
                .memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES)
                .build();

        assertThatThrownBy(() -> Colom.open(FOLDER, small)).isInstanceOf(CorruptionException.class);

        assertThat(disk.dump(FOLDER)).isEqualTo(before);
    }

    @Test
    void everyCutOfAManifestThatLosesALoadIsRefused() {
        load(first, "a");
        int afterFirstLoad = file(MANIFEST).length();
        List.of("b", "c", "d").forEach(prefix -> load(first, prefix));
        int vouchingRecordBytes = 28;

        for (int length = afterFirstLoad; length < file(MANIFEST).length() - vouchingRecordBytes; length++) {
            MemoryFileSystem disk =
                    withFile(store.fs(), MANIFEST, file(MANIFEST).substring(0, length));
            assertThat(assertRefusedAndRepair(disk, MANIFEST, "cut short")).isEqualTo(contents(first));
        }
    }

    @Test
    void withoutAMarkAFinishedStrayIsSetAside() {
        load(first, "a");
        int afterFirstLoad = file(MANIFEST).length();
        Set<String> before = store.fs().dump(FOLDER).keySet();
        load(first, "b");
        Map<String, String> stray = store.fs().dump(FOLDER);
        stray.keySet().removeAll(before);
        MemoryFileSystem disk =
                withFile(withFile(store.fs(), MANIFEST, file(MANIFEST).substring(0, afterFirstLoad)), MARK, null);
        Options options = Internals.optionsOn(disk).build();

        assertThat(Colom.repair(FOLDER, TARGET, options).manifestWasDamaged()).isTrue();
        Colom.open(FOLDER, options).close();
        Colom.open(FOLDER, options).close();

        assertThat(stray).hasSize(1);
        assertThat(disk.dump(FOLDER).values()).containsAll(stray.values());
    }

    @Test
    void withoutAMarkALogWithRecordsAfterATearIsSetAside() {
        fill(first, "a", 100, 100);
        String log = liveLog();
        String torn =
                file(log).substring(0, 1024) + "\0".repeat(512) + file(log).substring(1536);
        MemoryFileSystem disk = withFile(withFile(store.fs(), log, torn), MARK, null);

        Colom.open(FOLDER, Internals.optionsOn(disk).build()).close();

        assertThat(disk.dump(FOLDER)).containsValue(torn);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void breakThatNoCrashCanLeaveIsRefusedThoughNothingWasSynced(boolean keepsMark) {
        fill(first, "a", 100, 8);
        String log = liveLog();
        MemoryFileSystem disk = withFile(store.fs(), log, flipped(file(log), 200));
        disk = keepsMark ? disk : withFile(disk, MARK, null);

        assertThat(assertRefusedAndRepair(disk, log, "fails its checksum")).hasSize(99);
    }

    @Test
    void damageToTheMarkAloneLosesNothing() {
        fill(first, "a", 10, 8);
        first.flush();
        putSynced(first, 3);
        Map<String, String> expected = contents(first);

        for (int at = 0; at < file(MARK).length(); at++) {
            for (String damaged : List.of(flipped(file(MARK), at), file(MARK).substring(0, at))) {
                assertThat(StoreFixture.recover(withFile(store.fs(), MARK, damaged)))
                        .isEqualTo(expected);
            }
        }
    }

    @Test
    void checkpointKnowsTheRunsOfItsParentForGarbageOnceItHasMergedThem() {
        fill(first, "a", 10, 8);
        Path folder = MemoryFileSystem.folder("checkpoint");
        first.checkpoint(folder);
        String inherited = store.fs().dump(folder).firstKey();
        store.fs().failWhen(call -> call.is(Operation.DELETE, inherited));
        Options options = Internals.optionsOn(store.fs()).build();
        try (Colom checkpoint = Colom.open(folder, options)) {
            fill(checkpoint, "a", 20, 8);
            checkpoint.compact();
        }
        store.fs().stopObserving();
        assertThat(store.fs().dump(folder)).containsKey(inherited);

        Colom.open(folder, options).close();

        assertThat(store.fs().dump(folder).keySet()).noneMatch(name -> name.startsWith(inherited));
    }

    @Test
    void verifyFindsAManifestThatWasReplacedUnderTheOpenStore() throws IOException {
        String earlier = file(MANIFEST);
        first.keyspace("later");
        String latest = file(MANIFEST);

        store.fs().overwrite(FOLDER.resolve(MANIFEST), bytes(earlier));
        assertThatThrownBy(first::verify).isInstanceOf(CorruptionException.class);
        store.fs().overwrite(FOLDER.resolve(MANIFEST), bytes(latest));
    }
}
