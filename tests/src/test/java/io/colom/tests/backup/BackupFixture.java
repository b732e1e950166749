package io.colom.tests.backup;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Backup;
import io.colom.Backups;
import io.colom.Colom;
import io.colom.Internals;
import io.colom.Options;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A store, and a second disk for its backups. */
abstract class BackupFixture {
    static final Path FOLDER = MemoryFileSystem.folder("backups");
    static final Path TARGET = MemoryFileSystem.folder("restored");

    final StoreFixture store = new StoreFixture();
    final MemoryFileSystem disk = new MemoryFileSystem();
    final Backups backups = on(disk);

    /** What the store held, by the id of the backup. */
    final Map<Long, Map<String, String>> expected = new TreeMap<>();

    Colom db;
    private int written;

    @BeforeEach
    void openStore() {
        db = store.openWithoutThreads(builder -> builder);
    }

    @AfterEach
    void closeStore() {
        store.close();
        assertThat(disk.openHandles()).as("files left open").isEmpty();
    }

    static Backups on(MemoryFileSystem fs) {
        return Internals.backupsOn(fs, FOLDER);
    }

    static Options.Builder optionsOn(MemoryFileSystem fs) {
        return Internals.optionsOn(fs).resources(Internals.withoutThreads(64 << 20));
    }

    Colom openReadOnly() {
        return Colom.open(
                StoreFixture.FOLDER, optionsOn(store.fs()).readOnly(true).build());
    }

    /** Puts so many new keys, and overwrites one. */
    void write(int count) {
        for (int i = 0; i < count; i++) {
            db.put(numbered("k", ++written), noise(written, 100));
        }
        db.put(numbered("k", 0), noise(-written, 100));
    }

    /** Backs up one more run. */
    Backup writeAndBackUp() {
        write(50);
        return backUp(db);
    }

    Backup backUp(Colom source) {
        Backup backup = backups.create(source);
        expected.put(backup.id(), contents(source));
        return backup;
    }

    static List<Long> ids(List<Backup> backups) {
        return backups.stream().map(Backup::id).toList();
    }

    static List<String> namesOn(MemoryFileSystem fs, String ending) {
        return fs.dump(FOLDER).keySet().stream()
                .filter(name -> name.endsWith(ending))
                .toList();
    }

    static Map<String, String> readTarget(MemoryFileSystem fs) {
        try (Colom restored =
                Colom.open(TARGET, optionsOn(fs).createIfMissing(false).build())) {
            restored.verify();
            return contents(restored);
        }
    }

    /** It works on a copy of the disk. */
    void assertRestores(MemoryFileSystem fs, long id) {
        MemoryFileSystem copy = fs.afterKill();
        on(copy).restore(id, TARGET);
        assertThat(readTarget(copy.afterWorstPowerLoss())).as("backup %d", id).isEqualTo(expected.get(id));
    }

    static void flipBit(MemoryFileSystem fs, Path file, int offset) throws IOException {
        byte[] bytes = bytes(fs.dump(file.getParent()).get(file.getFileName().toString()));
        bytes[Math.floorMod(offset, bytes.length)] ^= 1;
        fs.overwrite(file, bytes);
    }
}
