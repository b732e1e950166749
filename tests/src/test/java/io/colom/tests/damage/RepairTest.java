package io.colom.tests.damage;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.keysOf;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.tests.damage.Sample.flipped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Durability;
import io.colom.Internals;
import io.colom.Keyspace;
import io.colom.Options;
import io.colom.RepairReport;
import io.colom.Snapshot;
import io.colom.StoreLockedException;
import io.colom.WriteBatch;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.ManifestEdit;
import io.colom.engine.manifest.StoreState;
import io.colom.table.Row;
import io.colom.table.RowRange;
import io.colom.table.Table;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the damage, a repaired store differs from the sound one only where, and how, its report says. */
class RepairTest {
    private static final Path SOURCE = Sample.FOLDER;
    private static final Path TARGET = MemoryFileSystem.folder("repaired");
    private static final int ENTRIES = 90;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = Sample.write(store, ENTRIES, 300);

    /** Holds each key that the sample ever had, to tell which of them lie in a range. */
    @AutoClose
    private final StoreFixture everyKey = new StoreFixture();

    private Map<String, String> expectedKeys;
    private Map<Object, Row> expectedRows;

    @BeforeEach
    void listEveryKey() {
        fill(everyKey.open(), "k", ENTRIES, 0);
        Table table = everyKey.db().table("rows", Sample.SCHEMA);
        IntStream.range(0, ENTRIES).forEach(id -> table.put(Row.of("name", id, null, null)));
    }

    private MemoryFileSystem killed() {
        expectedKeys = contents(db.keyspace("keys"));
        expectedRows = Sample.rows(db.table("rows"), RowRange.all());
        return store.fs().afterKill();
    }

    private MemoryFileSystem closed() {
        killed();
        store.close();
        return store.fs().afterKill();
    }

    /** The last write vouches for those before it, which so cannot pass for a torn tail. */
    private MemoryFileSystem killedWithLoggedWrites() {
        for (int id = 0; id < 12; id += 3) {
            db.write(
                    new WriteBatch()
                            .delete(db.keyspace("keys"), numbered("k", id))
                            .put(db.table("rows"), Row.of("name", id, null, null, 8L)),
                    Durability.SYNC);
        }
        db.delete(bytes("absent"));
        return killed();
    }

    @Test
    void soundStoreIsCopiedWholeWithItsLogsAndSchemas() {
        db.table("empty", Sample.SCHEMA);
        MemoryFileSystem disk = killedWithLoggedWrites();

        RepairReport report = repairAndCheck(disk);

        assertThat(report.damage()).isEmpty();
        assertThat(report.losses()).isEmpty();
        assertThat(report.entries()).isEqualTo(expectedKeys.size() + expectedRows.size());
        try (Colom repaired = open(disk.afterWorstPowerLoss())) {
            assertThat(repaired.table("empty").schema()).isEqualTo(Sample.SCHEMA);
            repaired.keyspace("keys").put(numbered("k", 1), bytes("newer"));
            repaired.compact();
            assertThat(repaired.keyspace("keys").get(numbered("k", 1))).isEqualTo(bytes("newer"));
        }
    }

    @Test
    void everyDamageToAClosedStoreIsReportedTruthfully() {
        Sample.damageEachFile(closed(), 1021, 16_001, this::check);
    }

    @Test
    void everyDamageToLargeValuesIsReportedTruthfully() {
        Keyspace keys = db.keyspace("keys");
        for (int stride : new int[] {9, 18}) {
            for (int id = 0; id < ENTRIES; id += stride) {
                keys.put(numbered("k", id), noise(stride + id, 4100));
            }
            db.flush();
        }
        MemoryFileSystem disk = closed();
        assertThat(Sample.files(disk).values()).anyMatch(file -> file.endsWith("CoLoMval"));

        Sample.damageEachFile(disk, 4099, Integer.MAX_VALUE, this::check);
    }

    @Test
    void everyDamageToTheManifestOrLogOfAKilledStoreIsReportedTruthfully() {
        MemoryFileSystem disk = killedWithLoggedWrites();
        Sample.files(disk).forEach((name, content) -> {
            if (!name.endsWith(".run")) {
                check(Sample.withFile(disk, name, null), name, "missing");
                for (int at = 0; at < content.length(); at += 29) {
                    check(Sample.withFile(disk, name, flipped(content, at)), name, "byte " + at);
                    if (name.equals("MANIFEST")) {
                        check(Sample.withFile(disk, name, content.substring(0, at)), name, "length " + at);
                    }
                }
            }
        });
    }

    @Test
    void damagedPageCostsOnlyTheBlocksOnIt() {
        MemoryFileSystem disk = closed();

        Sample.files(disk).forEach((name, content) -> {
            if (content.length() > 3 * 4096) {
                RepairReport report = repairAndCheck(Sample.withFile(disk, name, flipped(content, 5000)));
                assertThat(report.losses()).hasSize(1);
                assertThat(report.damage()).singleElement().asString().contains(name, "4096");
                assertThat(report.entries()).isGreaterThan(expectedKeys.size() + expectedRows.size() - 12);
            }
        });
        assertThat(Sample.files(disk).values()).anyMatch(content -> content.length() > 3 * 4096);
    }

    @Test
    void lostDeletionsAreSaidToShowOlderValuesAndALostBottomIsNot() {
        MemoryFileSystem disk = closed();
        List<Boolean> showOlder = Sample.files(disk).keySet().stream()
                .filter(name -> name.endsWith(".run"))
                .map(name -> repairAndCheck(Sample.withFile(disk, name, null))
                        .losses()
                        .getFirst()
                        .mayShowOlderValues())
                .toList();

        assertThat(showOlder).startsWith(false).endsWith(true, true);
    }

    @Test
    void runsAloneGiveBackNamesSchemasAndTheNewestValues() {
        MemoryFileSystem disk = Sample.withFile(closed(), "MANIFEST", null);

        RepairReport report = repairAndCheck(disk);

        assertThat(report.manifestWasDamaged()).isTrue();
        assertThat(report.losses()).extracting(RepairReport.Loss::name).containsExactly("default", "keys", "rows");
        try (Colom repaired = open(disk)) {
            assertThat(contents(repaired.keyspace("keys"))).isEqualTo(expectedKeys);
            assertThat(Sample.rows(repaired.table("rows"), RowRange.all())).isEqualTo(expectedRows);
        }
    }

    @Test
    void batchesAfterADamagedOneAreKept() {
        MemoryFileSystem disk = killedWithLoggedWrites();
        Map.Entry<String, String> log = Sample.files(disk).entrySet().stream()
                .filter(file -> file.getKey().startsWith("LOG"))
                .max(Comparator.comparing(file -> file.getValue().length()))
                .orElseThrow();
        MemoryFileSystem damaged = Sample.withFile(disk, log.getKey(), flipped(log.getValue(), 64));

        assertThat(repairAndCheck(damaged).losses()).hasSize(3).allMatch(RepairReport.Loss::mayShowOlderValues);

        try (Colom repaired = open(damaged)) {
            assertThat(repaired.table("rows").get("name", 0)).isNotEqualTo(expectedRows.get(0));
            assertThat(repaired.table("rows").get("name", 9)).isEqualTo(expectedRows.get(9));
        }
    }

    @Test
    void unsyncedBatchesAfterADamagedOneAreKeptAndTheLossIsTold() {
        db.flush();
        IntStream.range(0, 10).forEach(id -> db.keyspace("keys").put(numbered("k", id), bytes("unsynced " + id)));
        MemoryFileSystem disk = killed();
        Map.Entry<String, String> log = Sample.files(disk).entrySet().stream()
                .filter(file -> file.getValue().contains("unsynced 0"))
                .findFirst()
                .orElseThrow();
        MemoryFileSystem damaged = Sample.withFile(
                disk, log.getKey(), flipped(log.getValue(), log.getValue().indexOf("unsynced 0")));

        assertThat(repairAndCheck(damaged).losses()).isNotEmpty();
        try (Colom repaired = open(damaged)) {
            assertThat(repaired.keyspace("keys").get(numbered("k", 9))).isEqualTo(bytes("unsynced 9"));
        }
    }

    @Test
    void manifestOfAnEarlierCloseIsNotTrusted() {
        String earlier = Sample.files(closed()).get("MANIFEST");
        store.reopen().keyspace("keys").put(numbered("k", 1), bytes("later"));
        store.close();
        MemoryFileSystem disk = Sample.withFile(store.fs().afterKill(), "MANIFEST", earlier);

        assertThat(repair(disk).manifestWasDamaged()).isTrue();
        try (Colom repaired = open(disk)) {
            assertThat(repaired.keyspace("keys").get(numbered("k", 1))).isEqualTo(bytes("later"));
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void linkDoesNotHideThatTheTargetIsInTheSource(@TempDir Path folder) throws IOException {
        Colom.open(folder.resolve("store")).close();
        Path link = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("store"));

        assertThatThrownBy(() -> Colom.repair(link, folder.resolve("store/new")))
                .hasMessageContaining("outside");
    }

    @Test
    void loadsAndVersionsKeptForSnapshotsDoNotConfuseTheOrder() {
        Keyspace keys = db.keyspace("keys");
        List<Snapshot> snapshots = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            keys.put(numbered("k", 40), noise(i, 1000));
            snapshots.add(db.snapshot());
        }
        try (BulkLoad load = keys.load()) {
            load.put(numbered("k", 1), bytes("loaded"));
            load.put(numbered("k", 6), bytes("loaded"));
            load.commit();
        }
        snapshots.forEach(Snapshot::close);

        Sample.damageEachFile(closed(), 4099, Integer.MAX_VALUE, this::check);
    }

    @Test
    void repairThatFailsOrCrashesLeavesNoStoreOrAWholeOne() {
        MemoryFileSystem sound = closed();
        Random random = new Random(1);
        AtomicInteger callsLeft = new AtomicInteger(-1);
        for (int doomed = 0; callsLeft.get() < 0; doomed += random.nextInt(1, 6)) {
            MemoryFileSystem disk = sound.afterKill();
            List<MemoryFileSystem> crashed = new ArrayList<>();
            callsLeft.set(doomed);
            disk.failWhen(_ -> callsLeft.getAndDecrement() == 0 && crashed.add(disk.afterPowerLoss(random)));

            Throwable thrown =
                    catchThrowable(() -> assertThat(repair(disk).losses()).isEmpty());

            disk.stopObserving();
            assertThat(disk.openHandles()).as("left open by fault %d", doomed).isEmpty();
            if (thrown != null) {
                assertThat(thrown).isExactlyInstanceOf(ColomException.class).hasMessageContaining("No space left");
            }
            crashed.add(disk);
            for (MemoryFileSystem left : crashed) {
                if (left.exists(TARGET.resolve("MANIFEST"))) {
                    try (Colom repaired = open(left)) {
                        assertThat(contents(repaired.keyspace("keys"))).isEqualTo(expectedKeys);
                    }
                }
            }
        }
    }

    @Test
    void refusesAnOpenStoreNoStoreAndATargetThatIsInTheWay() {
        Options options = Internals.optionsOn(store.fs()).build();
        assertThatThrownBy(() -> Colom.repair(SOURCE, TARGET, options)).isInstanceOf(StoreLockedException.class);
        store.close();
        assertThatThrownBy(() -> Colom.repair(TARGET, SOURCE, options)).hasMessageContaining("there is no store");
        assertThatThrownBy(() -> Colom.repair(SOURCE, SOURCE.resolve("inner"), options))
                .hasMessageContaining("outside");
        assertThat(store.fs().exists(TARGET)).isFalse();
        Colom.repair(SOURCE, TARGET, options);
        assertThatThrownBy(() -> Colom.repair(SOURCE, TARGET, options)).hasMessageContaining("empty or absent");
    }

    @Test
    void refusesAStoreThatItCannotLock() {
        MemoryFileSystem disk = closed();
        disk.failWhen(call -> call.operation() == Operation.LOCK && call.path().startsWith(SOURCE));

        assertThatThrownBy(() -> repair(disk)).hasMessageContainingAll("cannot lock", "repair a copy");

        assertThat(disk.exists(TARGET)).isFalse();
    }

    @Test
    void storeWithoutLockFilesIsRepairedUnlessItIsOpenedMeanwhile() {
        MemoryFileSystem disk = Sample.withFile(Sample.withFile(closed(), "LOCK", null), "GUARD", null);
        MemoryFileSystem undisturbed = disk.afterKill();
        assertThat(repairAndCheck(undisturbed).losses()).isEmpty();
        assertThat(undisturbed.exists(SOURCE.resolve("LOCK"))).isFalse();
        disk.observe(call -> {
            if (call.operation() == Operation.LOCK && call.path().startsWith(TARGET)) {
                Colom.open(SOURCE, Internals.optionsOn(disk).build()).close();
            }
        });

        assertThatThrownBy(() -> repair(disk))
                .isInstanceOf(StoreLockedException.class)
                .hasMessageContaining("opened during the repair");

        assertThat(disk.exists(TARGET.resolve("MANIFEST"))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"default", "keys"})
    void tableRunsThatTheManifestGivesToAKeyspaceGoBackToTheirTable(String keyspace) throws IOException {
        MemoryFileSystem disk = closed();
        try (Manifest manifest = new Manifest(disk, SOURCE, Manifest.load(disk, SOURCE))) {
            StoreState state = manifest.state();
            int from = state.keyspaces().get("rows").id();
            int to = state.keyspaces().get(keyspace).id();
            ManifestEdit moves = new ManifestEdit().clean();
            state.files().stream()
                    .filter(old -> old.keyspace() == from)
                    .map(old -> new ManifestEdit.Placed(to, old.level(), old.runId(), old.file(), old.bounds()))
                    .forEach(moves::add);
            manifest.commit(moves);
        }

        assertThat(repair(disk).manifestWasDamaged()).isTrue();

        try (Colom repaired = open(disk)) {
            assertThat(contents(repaired.keyspace("keys"))).isEqualTo(expectedKeys);
            assertThat(Sample.rows(repaired.table("rows"), RowRange.all())).isEqualTo(expectedRows);
        }
    }

    private void check(MemoryFileSystem disk, String name, String damage) {
        try {
            repairAndCheck(disk);
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError(name + ", " + damage + ": " + e, e);
        }
    }

    private RepairReport repairAndCheck(MemoryFileSystem disk) {
        disk.failWhen(call ->
                call.path().startsWith(SOURCE) && call.operation().changesDisk() && call.operation() != Operation.LOCK);
        RepairReport report = repair(disk);
        assertThat(disk.openHandles()).isEmpty();
        assertThat(report.losses())
                .as("losses with no damage to explain them")
                .allMatch(_ -> !report.damage().isEmpty());
        try (Colom repaired = open(disk)) {
            repaired.verify();
            Keyspace keys = repaired.keyspace("keys");
            Table table = repaired.table("rows");
            Map<String, String> foundKeys = contents(keys);
            Map<Object, Row> foundRows = Sample.rows(table, RowRange.all());
            Map<String, String> owedKeys = new HashMap<>(expectedKeys);
            Map<Object, Row> owedRows = new HashMap<>(expectedRows);
            for (RepairReport.Loss loss : report.losses()) {
                if (loss.name().equals("keys")) {
                    excuse(loss, keysOf(everyKey.db(), loss.keys()), foundKeys, owedKeys);
                } else if (loss.name().equals("rows")) {
                    excuse(
                            loss,
                            Sample.rows(everyKey.db().table("rows"), loss.rows())
                                    .keySet(),
                            foundRows,
                            owedRows);
                }
            }
            assertThat(foundKeys).as("keys, but for %s", report.losses()).isEqualTo(owedKeys);
            assertThat(foundRows).as("rows, but for %s", report.losses()).isEqualTo(owedRows);
        }
        return report;
    }

    /** Takes the keys of a loss out of the comparison, as far as it says that they may be wrong. */
    private static <K> void excuse(RepairReport.Loss loss, Collection<K> keys, Map<K, ?> found, Map<K, ?> owed) {
        for (K key : keys) {
            if (loss.mayShowOlderValues() || !found.containsKey(key)) {
                found.remove(key);
                owed.remove(key);
            }
        }
    }

    private static RepairReport repair(MemoryFileSystem disk) {
        return Colom.repair(SOURCE, TARGET, Internals.optionsOn(disk).build());
    }

    private static Colom open(MemoryFileSystem disk) {
        return Colom.open(TARGET, Internals.optionsOn(disk).build());
    }
}
