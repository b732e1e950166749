package io.colom.tests.lossy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.CorruptionException;
import io.colom.Internals;
import io.colom.Options;
import io.colom.engine.manifest.Manifest;
import io.colom.run.fs.ReadableFile;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.testkit.Seeds;
import io.colom.testkit.Tally;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A recoding that meets a crash, a fault or damage loses no row and no bound. */
class LossyFaultTest {
    private static final int BUDGET_BYTES = 4000;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final WrittenRows written = new WrittenRows(0.5);

    @BeforeEach
    void writeTwoLoadsThatOverlap() {
        Random random = new Random(1);
        Colom db = store.openWithoutThreads(options -> options);
        for (int first : new int[] {0, 390}) {
            try (RowLoad load = db.load("t", written.schema)) {
                for (int i = 0; i < 400 * WrittenRows.SENSORS; i++) {
                    Row row = WrittenRows.row(i / 400, first + i % 400, random);
                    // The later load's values are far from those that it hides.
                    row = i % 400 < 10 ? Row.of(row.get(0), row.get(1), (double) first, 0) : row;
                    load.put(row);
                    written.put(row);
                }
                load.commit();
            }
        }
    }

    private static void shrink(Colom db) {
        db.table("t").setDiskBudget(3 * BUDGET_BYTES);
        db.table("t").setDiskBudget(BUDGET_BYTES);
    }

    private static Options optionsOn(MemoryFileSystem disk) {
        return Internals.optionsOn(disk)
                .resources(Internals.withoutThreads(64 << 20))
                .build();
    }

    private void checkRecovery(MemoryFileSystem disk) {
        try (StoreFixture recovered = new StoreFixture(disk)) {
            Colom db = recovered.openWithoutThreads(options -> options);
            shrink(db);
            db.awaitMerges();
            written.check(db);
            assertThat(db.table("t").diskBytes()).isLessThanOrEqualTo(BUDGET_BYTES);
        }
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void powerMayFailAtAnyCall(long seed) {
        Random random = new Random(seed);
        List<MemoryFileSystem> disks = new ArrayList<>();
        store.fs().observe(call -> {
            if (call.operation().changesDisk()) {
                disks.add(
                        random.nextBoolean()
                                ? store.fs().afterPowerLoss(random)
                                : store.fs().afterKill());
            }
        });
        shrink(store.db());
        store.fs().stopObserving();

        assertThat(disks).hasSizeGreaterThan(20).allSatisfy(this::checkRecovery);
        Tally.CRASHES.add(disks.size());
    }

    @Test
    void anyOneCallMayFail() {
        store.close();
        AtomicInteger callsLeft = new AtomicInteger(-1);
        for (int doomed = 0; callsLeft.get() < 0; doomed += 3) {
            MemoryFileSystem disk = store.fs().afterKill();
            callsLeft.set(doomed);
            try (Colom db = Colom.open(StoreFixture.FOLDER, optionsOn(disk))) {
                disk.failWhen(_ -> callsLeft.getAndDecrement() == 0);
                shrink(db);
            } catch (ColomException e) {
                assertThat(callsLeft).as("%s without a fault", e).hasNegativeValue();
            }
            disk.stopObserving();
            assertThat(disk.openHandles()).isEmpty();
            checkRecovery(disk);
        }
    }

    @Test
    void damageIsNeverRecodedUnderAFreshChecksum() throws IOException {
        store.close();
        Path run = StoreFixture.FOLDER.resolve("000001.run");
        for (int at = 5; at < 8000; at += 1999) {
            MemoryFileSystem disk = store.fs().afterKill();
            byte[] bytes = bytesOf(disk, run);
            bytes[at] ^= 1;
            disk.overwrite(run, bytes);

            assertThatThrownBy(() -> {
                        try (Colom db = Colom.open(StoreFixture.FOLDER, optionsOn(disk))) {
                            shrink(db);
                        }
                    })
                    .isInstanceOfSatisfying(
                            CorruptionException.class, e -> assertThat(e.file()).isEqualTo(run));
            assertThat(bytesOf(disk, run)).isEqualTo(bytes);
        }
    }

    @Test
    void repairWithoutTheManifestKeepsTheBudgetTheBoundsAndTheLaterLoad() throws IOException {
        store.db().table("t").get(0, 700);
        long budget = store.db().table("t").diskBytes() - 100;
        store.db().table("t").setDiskBudget(budget);
        store.close();
        MemoryFileSystem disk = store.fs().afterKill();
        disk.delete(StoreFixture.FOLDER.resolve(Manifest.NAME));
        Path target = MemoryFileSystem.folder("repaired");

        Colom.repair(StoreFixture.FOLDER, target, optionsOn(disk));

        try (Colom db = Colom.open(target, optionsOn(disk))) {
            assertThat(db.table("t").diskBudget()).isEqualTo(budget);
            assertThat(db.columnStats(db.table("t")).get(2).errorBound()).isPositive();
            shrink(db);
            written.check(db);
        }
    }

    private static byte[] bytesOf(MemoryFileSystem disk, Path file) throws IOException {
        try (ReadableFile source = disk.open(file)) {
            byte[] bytes = new byte[(int) source.sizeBytes()];
            source.read(0, bytes, 0, bytes.length);
            return bytes;
        }
    }
}
