package io.colom.tests.backup;

import static io.colom.testkit.store.Data.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Backup;
import io.colom.CorruptionException;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackupDamageTest extends BackupFixture {
    private Path file(String ending, int index) {
        return FOLDER.resolve(namesOn(disk, ending).get(index));
    }

    @ParameterizedTest
    @ValueSource(strings = {".run", ".backup"})
    void anyAlteredByteIsNamedAndNeverRestored(String ending) throws IOException {
        writeAndBackUp();
        Path file = file(ending, 0);
        int length = disk.dump(FOLDER).get(file.getFileName().toString()).length();

        for (int offset = 0; offset < length; offset += offset < length - 200 ? 97 : 1) {
            MemoryFileSystem copy = disk.afterKill();
            flipBit(copy, file, offset);

            assertThatThrownBy(() -> on(copy).restore(TARGET))
                    .isInstanceOf(CorruptionException.class)
                    .hasMessageStartingWith("backup 1 is damaged: " + file);
            assertThat(copy.dump(TARGET).keySet()).isSubsetOf("GUARD", "LOCK");
            assertThat(on(copy).list().getFirst().isDamaged()).isTrue();
            assertThatThrownBy(on(copy)::verify).hasMessageStartingWith("backup 1 is damaged: " + file);
        }
    }

    @Test
    void nextBackupMendsWhatVerifyFound() throws IOException {
        writeAndBackUp();
        writeAndBackUp();
        writeAndBackUp();
        flipBit(disk, file(".run", 1), 10);
        flipBit(disk, file(".run", 2), 10);

        assertThatThrownBy(backups::verify)
                .isInstanceOf(CorruptionException.class)
                .hasMessageStartingWith("backups 2, 3 are damaged: " + file(".run", 1))
                .hasMessageEndingWith("2 files are damaged in all");
        assertThat(on(disk.afterWorstPowerLoss()).list())
                .extracting(Backup::isDamaged)
                .containsExactly(false, true, true);
        assertRestores(disk, 1);

        backUp(db);

        assertThat(backups.list()).hasSize(4).noneMatch(Backup::isDamaged);
        expected.keySet().forEach(id -> assertRestores(disk, id));
    }

    @Test
    void fileThatIsMissingOrCutShortIsCopiedAgainUnasked() throws IOException {
        writeAndBackUp();
        writeAndBackUp();
        disk.overwrite(file(".run", 1), bytes("short"));
        disk.delete(file(".run", 0));

        assertRestores(disk, backUp(db).id());
    }

    @Test
    void unreadableFileCountsAsDamagedUntilItIsRead() {
        writeAndBackUp();
        disk.failWhen(call -> call.is(Operation.READ, ".run"));
        assertThatThrownBy(backups::verify).hasMessageContainingAll("backup 1 is damaged", "cannot be read");
        disk.stopObserving();
        assertThat(backups.list().getFirst().isDamaged()).isTrue();

        backups.verify();

        assertThat(backups.list().getFirst().isDamaged()).isFalse();
    }

    @Test
    void readOnlyDiskCanBeVerified() throws IOException {
        writeAndBackUp();
        disk.failWhen(call -> call.operation().changesDisk());
        backups.verify();
        flipBit(disk, file(".run", 0), 10);

        assertThatThrownBy(backups::verify).hasMessageContainingAll("backup 1 is damaged", "will not know of it");
    }

    @Test
    void damageInTheStoreIsNotBackedUp() throws IOException {
        write(50);
        db.flush();
        Path run = StoreFixture.FOLDER.resolve("000001.run");
        flipBit(store.fs(), run, 10);

        assertThatThrownBy(() -> backups.create(db))
                .isInstanceOf(CorruptionException.class)
                .hasMessageContaining(run.toString());

        assertThat(disk.dump(FOLDER)).containsOnlyKeys("BACKUPS", "GUARD", "LOCK");
        flipBit(store.fs(), run, 10);
    }

    @Test
    void pruneDoesNotTrustABackupWithAFileThatWasCutShort() throws IOException {
        writeAndBackUp();
        writeAndBackUp();
        disk.overwrite(file(".run", 1), bytes("short"));

        assertThat(backups.prune(1)).isEmpty();

        assertThat(backups.list()).extracting(Backup::isDamaged).containsExactly(false, true);
        assertRestores(disk, 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {".run", ".backup"})
    void pruneNeverLeavesOnlyDamagedBackups(String ending) throws IOException {
        writeAndBackUp();
        writeAndBackUp();
        writeAndBackUp();
        flipBit(disk, file(ending, 2), 10);
        assertThatThrownBy(backups::verify).hasMessageStartingWith("backup 3 is damaged");

        assertThat(ids(backups.prune(1))).containsExactly(1L);

        assertThat(namesOn(disk, ".run")).hasSize(3);
        assertRestores(disk, 2);
        db.compact();
        backUp(db);
        assertThat(ids(backups.prune(1))).containsExactly(2L, 3L);
        assertThat(disk.dump(FOLDER)).hasSize(5);
        assertRestores(disk, 4);
    }
}
