package io.colom.tests.compatibility;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Backups;
import io.colom.Colom;
import io.colom.CorruptionException;
import io.colom.Internals;
import io.colom.Options;
import io.colom.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files of version 1 do not vouch for one another. Opening goes by what they do show, and destroys nothing. */
class UpgradeTest {
    private static final Frozen OLD = new Frozen(Path.of("src", "test", "resources", "frozen", "version-1"));

    @TempDir
    Path scratch;

    private final Options options = Options.builder()
            .resources(Internals.withoutThreads(64 << 20))
            .mergeOperator(Layers.NESTED, Layers.NEST)
            .build();

    private static Map<String, String> dump(Path folder) throws IOException {
        Map<String, String> files = new TreeMap<>();
        for (Path file : Folders.files(folder)) {
            files.put(String.valueOf(file.getFileName()), text(Files.readAllBytes(file)));
        }
        files.keySet().removeAll(List.of("GUARD", "LOCK"));
        return files;
    }

    private void assertRefused(Path folder) throws IOException {
        Map<String, String> before = dump(folder);

        assertThatThrownBy(() -> Colom.open(folder, options))
                .isInstanceOf(CorruptionException.class)
                .hasMessageContainingAll("MANIFEST", "repair");

        assertThat(dump(folder)).isEqualTo(before);
        assertThat(Colom.repair(folder, scratch.resolve("repaired"), options).manifestWasDamaged())
                .isTrue();
    }

    private static Path backupManifest(int id) throws IOException {
        return Folders.files(OLD.backups()).stream()
                .filter(file -> file.toString().endsWith(".backup"))
                .sorted()
                .toList()
                .get(id - 1);
    }

    @Test
    void manifestOfAnEarlierCloseIsRefused() throws IOException {
        Path folder = scratch.resolve("store");
        Backups.in(Folders.copy(OLD.backups(), scratch.resolve("backups"))).restore(2, folder);
        Files.copy(backupManifest(1), folder.resolve("MANIFEST"), StandardCopyOption.REPLACE_EXISTING);

        assertRefused(folder);
    }

    @Test
    void manifestOfAnotherStoreIsRefused() throws IOException {
        Path folder = Folders.copy(OLD.store(), scratch.resolve("store"));
        Files.copy(backupManifest(2), folder.resolve("MANIFEST"), StandardCopyOption.REPLACE_EXISTING);

        assertRefused(folder);
    }

    @Test
    void finishedRunThatTheManifestLacksIsKeptAndAnUnfinishedOneIsDeleted() throws IOException {
        Path folder = Folders.copy(OLD.store(), scratch.resolve("store"));
        String run = dump(folder).values().iterator().next();
        String other = dump(OLD.backups()).entrySet().stream()
                .filter(file -> file.getKey().endsWith(".run"))
                .findFirst()
                .orElseThrow()
                .getValue();
        Files.write(folder.resolve("000900.run"), bytes(other));
        Files.write(folder.resolve("000901.run"), bytes(run.substring(0, run.length() / 2)));

        Colom.open(folder, options).close();

        assertThat(dump(folder)).containsValue(other);
        assertThat(dump(folder).keySet()).noneMatch(name -> name.startsWith("000901"));
    }
}
