package io.colom.run.fs;

import static io.colom.testkit.runs.Row.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.colom.testkit.disk.MemoryFileSystem;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The crash tests prove only as much as this disk is unkind. */
class MemoryFileSystemTest {
    private static final Path FOLDER = MemoryFileSystem.folder("folder");
    private static final Path FILE = FOLDER.resolve("file");

    private final MemoryFileSystem fs = new MemoryFileSystem();

    @BeforeEach
    void createFolder() throws IOException {
        fs.createFolder(FOLDER);
        fs.syncFolder(FOLDER.getParent());
    }

    @Test
    void bytesAndNamesEachNeedTheirOwnSync() throws IOException {
        try (WritableFile file = fs.create(FILE)) {
            file.append(bytes("ab"), 0, 2);
            file.sync();
            assertThat(fs.afterWorstPowerLoss().dump(FOLDER)).isEmpty();
            file.append(bytes("cd"), 0, 2);
        }
        fs.syncFolder(FOLDER);

        assertThat(fs.afterKill().dump(FOLDER)).containsOnly(entry("file", "abcd"));
        assertThat(fs.afterKill().afterWorstPowerLoss().dump(FOLDER)).containsOnly(entry("file", "ab"));
    }

    @Test
    void reusedLogIsLeftWithAnyMixOfOldAndNewSectors() throws IOException {
        try (LogFile log = fs.createLog(FILE)) {
            log.append(bytes("o".repeat(1024)), 0, 1024);
            log.sync();
            log.rewind();
            log.append(bytes("n".repeat(1024)), 0, 1024);
        }
        fs.syncFolder(FOLDER);
        Random random = new Random(1);

        assertThat(Stream.generate(() -> fs.afterPowerLoss(random).dump(FOLDER).get("file"))
                        .limit(100)
                        .map(left -> "" + left.charAt(0) + left.charAt(1023)))
                .containsOnly("oo", "on", "no", "nn");
    }

    @Test
    void mappedFileCannotBeDeletedOnWindowsNorReadOnceClosed() throws IOException {
        fs.followWindowsRules();
        fs.overwrite(FILE, new byte[8]);
        MappedFile mapping = fs.map(FILE);

        assertThatThrownBy(() -> fs.delete(FILE)).isInstanceOf(AccessDeniedException.class);
        assertThat(fs.openHandles()).hasSize(1);
        mapping.close();
        assertThatIllegalStateException().isThrownBy(() -> mapping.bytes().getLong(0));
    }
}
