package io.colom.run.fs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnsyncedFileTest {
    /** A sync of a file that is closed or absent fails if it reaches the disk. */
    @Test
    void writesReachTheFileAndSyncsDoNot(@TempDir Path folder) throws IOException {
        FileSystem unsynced = new LocalFileSystem(false);
        WritableFile file = unsynced.create(folder.resolve("unsynced"));
        file.append(new byte[] {1, 2}, 0, 2);
        file.close();
        WritableFile usual = new LocalFileSystem().create(folder.resolve("usual"));
        usual.close();

        file.sync();
        unsynced.sync(folder.resolve("absent"));
        unsynced.syncFolder(folder.resolve("absent"));

        assertThat(folder.resolve("unsynced")).hasBinaryContent(new byte[] {1, 2});
        assertThatIOException().isThrownBy(usual::sync);
    }
}
