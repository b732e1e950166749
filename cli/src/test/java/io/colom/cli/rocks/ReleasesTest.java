package io.colom.cli.rocks;

import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.google.common.collect.Maps;
import io.colom.Colom;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.Folders;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rocksdb.RocksDB;

/** Folders that old and new releases of RocksDB wrote give what those releases' gets gave. */
@ParameterizedClass
@ValueSource(strings = {ReleasesTest.OLDEST, "8.11.4", ReleasesTest.CURRENT})
class ReleasesTest extends RocksFixture {
    static final String OLDEST = "6.20.3";
    static final String CURRENT = "current";

    @TempDir
    static Path releases;

    @Parameter
    String release;

    @BeforeEach
    void writeFoldersOnce() throws Exception {
        assumeFalse(
                release.equals(OLDEST)
                        && OS.MAC.isCurrentOs()
                        && System.getProperty("os.arch").equals("aarch64"),
                "that release has no library for this machine");
        Path folder = releases.resolve(release);
        if (Files.exists(folder)) {
            return;
        }
        // The build fetches the old jars.
        Path jar = release.equals(CURRENT)
                ? locationOf(RocksDB.class)
                : Path.of("target/rocksdb/rocksdbjni-" + release + ".jar");
        assertThat(jar).exists();
        Process writer = ChildJvm.start(List.of(
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                jar + File.pathSeparator + System.getProperty("java.class.path"),
                ReleaseWriter.class.getName(),
                Files.createDirectory(folder).toString()));
        String output = ChildJvm.output(writer);
        assertThat(writer.waitFor()).as(output).isZero();
        choose("max");
        assertThat(Files.readString(files("OPTIONS").getLast()))
                .contains("rocksdb_version=" + (release.equals(CURRENT) ? RocksDB.rocksdbVersion() : release));
    }

    private static Path locationOf(Class<?> type) throws Exception {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    private Path folder(String name) {
        return releases.resolve(release).resolve(name);
    }

    private void choose(String name) throws IOException {
        source = folder(name);
        Properties gets = new Properties();
        try (InputStream in = Files.newInputStream(folder(name + ".gets"))) {
            gets.load(in);
        }
        assertThat(gets).isNotEmpty();
        expected.put("default", Maps.fromProperties(gets));
    }

    @ParameterizedTest
    @ValueSource(strings = {"uint64add", "max", "decided", "recycled", "checkpoint"})
    void folderNeedsNoOption(String name) throws Exception {
        choose(name);

        assertThat(assertCopied().err()).isEmpty();
    }

    @Test
    void delimiterIsAskedForWhereItIsNotRecorded() throws Exception {
        choose("stringappend");

        if (release.equals(OLDEST)) {
            assertRefused("--delimiter");
            assertCopied("--delimiter", ",");
        } else {
            assertCopied();
        }
    }

    @Test
    void reversedKeysAreSorted() throws Exception {
        choose("reversed");

        assertCopied("--sort-bytewise", "default");
    }

    @Test
    void checkpointIsNeverMixedWithTheLiveLog() throws Exception {
        choose("checkpoint-wal");

        assertRefused("are missing", "--wal-dir", folder("wal"));
        if (files(".log").isEmpty()) {
            assertRefused("give --wal-dir " + source);
            assertCopied("--wal-dir", source);
        } else {
            assertCopied();
        }
    }

    @Test
    void liveDatabaseIsReadWithItsLogsOnRequest() throws Exception {
        choose("checkpoint-wal-live");

        assertRefused("--wal-dir");
        assertCopied("--wal-dir", folder("wal"));
    }

    @Test
    void copiedFolderIsReadWithItsOwnLogs() throws Exception {
        choose("checkpoint-live");
        source = Folders.copy(source, dir.resolve("copy"));

        assertCopied();
    }

    @Test
    void damagedRecycledLogIsRefused() throws Exception {
        source = Folders.copy(folder("recycled"), dir.resolve("copy"));
        Path log = files(".log").getLast();
        assertThat(text(Files.readAllBytes(log))).containsSubsequence("logged", "an earlier and longer value");
        flipBit(log, 20_015, 3);

        assertRefused("is damaged at offset 20000");
    }

    @Test
    void undecidedTransactionIsNamed() throws Exception {
        source = folder("undecided");

        assertRefused("neither committed nor rolled back: 'order-2';");
    }

    @Test
    void valueFromBeforeTheDatabaseBecameATtlDbIsRefused() throws Exception {
        source = folder("unstamped");

        assertRefused("has no timestamp", "--ttl", "1h");
    }

    @Test
    void valueThatCannotBeAddedToIsNamed() throws Exception {
        choose("short");

        assertThat(assertCopied().err()).contains("values that have not 8 bytes: 1");
    }

    @Test
    void entriesOfATtlDbExpire() throws Exception {
        choose("ttl");

        if (release.equals(OLDEST)) {
            assertRefused("--merge-operator");
            assertRefused("--ttl", "--merge-operator", "uint64add");
            assertCopied("--merge-operator", "uint64add", "--ttl", "1h");
        } else {
            assertCopied();
        }
        assertAllExpires();
    }

    @Test
    void entriesUnderFifoCompactionExpire() throws Exception {
        choose("fifo");

        assertCopied();
        assertAllExpires();
    }

    private void assertAllExpires() throws IOException {
        Instant written = Files.getLastModifiedTime(source.resolve("IDENTITY")).toInstant();
        try (Colom db = openAt(written.plusSeconds(ReleaseWriter.TTL_SECONDS - 1))) {
            assertThat(contents(db)).isEqualTo(expected.get("default"));
            assertThat(db.keyspace("default").timeToLive()).hasSeconds(ReleaseWriter.TTL_SECONDS);
        }
        try (Colom db = openAt(Instant.now().plusSeconds(ReleaseWriter.TTL_SECONDS + 1))) {
            assertThat(contents(db)).isEmpty();
        }
    }
}
