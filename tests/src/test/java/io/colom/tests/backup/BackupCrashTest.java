package io.colom.tests.backup;

import static io.colom.testkit.store.Data.contents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Backup;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.testkit.Seeds;
import io.colom.testkit.disk.MemoryFileSystem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Creating, pruning and restoring meet a kill, a power loss and a failure at each of their calls to the disk. */
class BackupCrashTest extends BackupFixture {
    /** Checks a disk. If the action is {@code done}, it had returned, and all that it did must be there. */
    private interface Check {
        void on(MemoryFileSystem fs, boolean done);
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void firstBackup(long seed) {
        write(50);
        expected.put(1L, contents(db));

        disturb(seed, fs -> on(fs).create(db), (fs, done) -> checkFolder(fs, done ? List.of(1L) : List.of(), db));
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void laterBackupOfAReadOnlyStore(long seed) {
        writeAndBackUp();
        write(50);
        db.flush();
        write(50);
        expected.put(2L, contents(db));

        try (Colom view = openReadOnly()) {
            disturb(
                    seed,
                    fs -> on(fs).create(view),
                    (fs, done) -> checkFolder(fs, done ? List.of(1L, 2L) : List.of(1L), view));
        }
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void backupThatReplacesADamagedFile(long seed) throws IOException {
        writeAndBackUp();
        flipBit(disk, FOLDER.resolve(namesOn(disk, ".run").getFirst()), 10);
        assertThatThrownBy(backups::verify).hasMessageContaining("is damaged");
        expected.put(2L, contents(db));

        disturb(seed, fs -> on(fs).create(db), (fs, _) -> {
            if (on(fs).list().size() == 2) {
                assertRestores(fs, 2);
            }
            on(fs).create(db);
            assertRestores(fs, 1);
        });
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void prune(long seed) {
        writeAndBackUp();
        writeAndBackUp();
        db.compact();
        writeAndBackUp();

        disturb(seed, fs -> on(fs).prune(1), (fs, done) -> {
            assertThat(on(fs).list()).hasSizeBetween(1, done ? 1 : 3);
            checkFolder(fs, List.of(3L), db);
        });
    }

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void restore(long seed) {
        writeAndBackUp();
        writeAndBackUp();

        disturb(seed, fs -> on(fs).restore(TARGET), (fs, done) -> {
            on(fs).verify();
            if (done || fs.exists(TARGET.resolve("MANIFEST"))) {
                assertThat(readTarget(fs)).isEqualTo(expected.get(2L));
            } else if (fs.dump(TARGET).keySet().stream().anyMatch(name -> name.endsWith(".run"))) {
                assertThatThrownBy(() -> Colom.open(TARGET, optionsOn(fs).build()))
                        .hasMessageContaining("MANIFEST");
            } else {
                assertThatThrownBy(() -> readTarget(fs)).hasMessageContaining("there is no store");
            }
        });
    }

    /** Every backup that is listed is whole, and the folder can be used as if nothing had happened. */
    private void checkFolder(MemoryFileSystem fs, List<Long> finished, Colom source) {
        List<Long> listed = ids(fs.exists(FOLDER) ? on(fs).list() : List.of());
        assertThat(listed).containsAll(finished);
        listed.forEach(id -> assertRestores(fs, id));

        Backup next = on(fs).create(source);
        on(fs).prune(1);

        on(fs.afterWorstPowerLoss()).verify();
        assertThat(fs.dump(FOLDER).entrySet().stream()
                        .filter(file -> !file.getKey().endsWith(".backup"))
                        .mapToLong(file -> file.getValue().length())
                        .sum())
                .as("bytes in runs and drafts")
                .isEqualTo(next.bytes());
    }

    private void disturb(long seed, Consumer<MemoryFileSystem> action, Check check) {
        Random random = new Random(seed);
        try {
            crashAtEachCall(random, action, check);
            failEachCall(random, action, check, false);
            failEachCall(random, action, check, true);
        } catch (RuntimeException | AssertionError e) {
            throw Seeds.failure(seed, "", e);
        }
    }

    private void crashAtEachCall(Random random, Consumer<MemoryFileSystem> action, Check check) {
        MemoryFileSystem fs = disk.afterKill();
        List<MemoryFileSystem> crashed = new ArrayList<>();
        fs.observe(call -> {
            if (call.operation().changesDisk()) {
                crashed.add(fs.afterKill());
                for (int i = 0; i < 6; i++) {
                    crashed.add(fs.afterPowerLoss(random));
                }
            }
        });
        action.accept(fs);
        assertThat(crashed).hasSizeGreaterThan(50).allSatisfy(left -> check.on(left, false));
        check.on(fs.afterWorstPowerLoss(), true);
    }

    private void failEachCall(Random random, Consumer<MemoryFileSystem> action, Check check, boolean staysBroken) {
        for (int doomed = 0; ; doomed++) {
            MemoryFileSystem fs = disk.afterKill();
            fs.followWindowsRules();
            AtomicInteger untilFailure = new AtomicInteger(doomed + 1);
            fs.failWhen(_ -> untilFailure.decrementAndGet() == 0 || (staysBroken && untilFailure.get() < 0));
            boolean done = succeeds(() -> action.accept(fs));
            fs.stopObserving();

            assertThat(fs.openHandles()).as("files left open").isEmpty();
            check.on(fs.afterPowerLoss(random), done);
            check.on(fs, done);
            if (untilFailure.get() > 0) {
                assertThat(done).as("it works on a sound disk").isTrue();
                return;
            }
        }
    }

    private static boolean succeeds(Runnable action) {
        try {
            action.run();
            return true;
        } catch (ColomException e) {
            assertThat(e).isExactlyInstanceOf(ColomException.class).hasMessageContaining("No space left");
            return false;
        }
    }
}
