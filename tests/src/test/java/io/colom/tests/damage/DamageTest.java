package io.colom.tests.damage;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;
import static io.colom.tests.damage.Sample.flipped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.CorruptionException;
import io.colom.Cursor;
import io.colom.Durability;
import io.colom.Internals;
import io.colom.KeyRange;
import io.colom.UnsupportedFormatException;
import io.colom.WriteBatch;
import io.colom.engine.state.ManifestReserve;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that were altered, cut short, swapped or lost give the right data or an exception that names them. */
class DamageTest {
    private static final Path FOLDER = StoreFixture.FOLDER;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private Map<String, String> expected;

    /** A run of each format, with tombstones and a range deletion in the upper one. */
    private Colom writeSmallStore(int valueBytes) {
        Colom db = store.openWithoutThreads(options -> options);
        fill(db, "k", 20, valueBytes);
        db.compact();
        fill(db, "j", 10, valueBytes);
        db.delete(numbered("k", 3));
        db.deleteRange(KeyRange.of(numbered("k", 10), numbered("k", 13)));
        db.flush();
        expected = contents(db);
        return db;
    }

    private Map<String, String> closedFiles(int valueBytes) {
        writeSmallStore(valueBytes);
        store.close();
        Map<String, String> files = Sample.files(store.fs());
        assertThat(files).hasSize(3);
        return files;
    }

    /** Small files are checked whole as they are opened; large ones page by page as they are read. */
    @ParameterizedTest
    @CsvSource({"8, 1", "2000, 211"})
    void everyAlteredByteIsFound(int valueBytes, int stride) {
        closedFiles(valueBytes).forEach((name, content) -> {
            for (int at = 0; at < content.length(); at += stride) {
                assertFound(withFile(name, flipped(content, at)), name, "byte " + at);
            }
        });
    }

    @Test
    void everyDamageToValueFilesAndTheirReferencesIsFound() {
        writeSmallStore(4100);
        store.close();
        Map<String, String> files = Sample.files(store.fs());
        assertThat(files.values()).filteredOn(file -> file.endsWith("CoLoMval")).hasSize(2);

        Sample.damageEachFile(store.fs(), 509, 9973, this::assertFound);
    }

    @Test
    void everyChangeOfLengthIsFound() {
        closedFiles(8).forEach((name, content) -> {
            for (int length = 0; length < content.length(); length++) {
                assertFound(withFile(name, content.substring(0, length)), name, "length " + length);
            }
            assertFound(withFile(name, content + '\0'), name, "a byte more");
        });
    }

    @Test
    void missingAndSwappedFilesAreFound() throws IOException {
        Map<String, String> files = closedFiles(8);
        for (String name : files.keySet()) {
            MemoryFileSystem disk = store.fs().afterKill();
            disk.delete(FOLDER.resolve(name));
            assertFound(disk, name, "missing");
            files.keySet().stream()
                    .filter(other -> !other.equals(name))
                    .forEach(other -> assertFound(withFile(name, files.get(other)), name, "replaced by " + other));
        }
    }

    @Test
    void lastEditOfAKilledStoreCannotPassForATornTail() {
        Colom db = store.openWithoutThreads(options -> options);
        fill(db, "k", 20, 8);
        int before = store.fs().dump(FOLDER).get("MANIFEST").length();
        db.flush();
        String manifest = store.fs().dump(FOLDER).get("MANIFEST");
        int emptyRecordBytes = 28;

        for (int at = before; at < manifest.length() - emptyRecordBytes; at++) {
            for (String damaged : List.of(flipped(manifest, at), manifest.substring(0, at))) {
                MemoryFileSystem disk = withFile("MANIFEST", damaged);
                Map<String, String> files = disk.dump(FOLDER);
                assertThatThrownBy(() -> StoreFixture.recover(disk)).isInstanceOf(CorruptionException.class);
                assertThat(disk.dump(FOLDER)).isEqualTo(files);
            }
        }
    }

    @Test
    void soundRunOfTheSameSizeFromAnotherStoreIsFound() {
        store.open().put(bytes("k"), bytes("mine"));
        store.close();
        try (StoreFixture other = new StoreFixture()) {
            other.open().put(bytes("k"), bytes("ours"));
            other.db().flush();
            Map.Entry<String, String> run = other.fs().dump(FOLDER).firstEntry();

            assertThat(store.fs().dump(FOLDER).get(run.getKey())).hasSameSizeAs(run.getValue());
            assertFound(withFile(run.getKey(), run.getValue()), run.getKey(), "replaced");
        }
    }

    @Test
    void verifyFindsDamageToAnyFileOfAnOpenStore() throws IOException {
        Colom db = writeSmallStore(8);
        db.put(bytes("in the log"), bytes("only"));
        Map<String, String> files = store.fs().dump(FOLDER);
        files.remove(ManifestReserve.NAME); // It holds space, and no data.
        for (Map.Entry<String, String> file : files.entrySet()) {
            Path path = FOLDER.resolve(file.getKey());
            for (int at = 0; at < file.getValue().length(); at++) {
                store.fs().overwrite(path, bytes(flipped(file.getValue(), at)));
                assertThatThrownBy(db::verify, "byte %d of %s", at, path)
                        .isInstanceOfSatisfying(
                                CorruptionException.class,
                                e -> assertThat(e.file()).isEqualTo(path));
            }
            store.fs().overwrite(path, bytes(file.getValue()));
        }
    }

    @Test
    void damageToALogIsReportedIfSyncedAndDroppedIfTorn() throws IOException {
        Colom db = store.open();
        db.write(new WriteBatch().put(bytes("synced"), bytes("value")), Durability.SYNC);
        String name = store.fs().dump(FOLDER).get("LOG-0").isEmpty() ? "LOG-1" : "LOG-0";
        int syncedBytes = store.fs().dump(FOLDER).get(name).length();
        db.put(bytes("second"), bytes("value"));
        int secondEnd = store.fs().dump(FOLDER).get(name).length();
        db.put(bytes("third"), bytes("value"));
        String log = store.fs().dump(FOLDER).get(name);

        for (int at = 0; at < syncedBytes; at++) {
            assertFound(withFile(name, flipped(log, at)), name, "byte " + at);
        }
        for (int at = syncedBytes; at < secondEnd; at++) {
            assertThat(StoreFixture.recover(withFile(name, flipped(log.substring(0, secondEnd), at))))
                    .containsOnlyKeys("synced");
            // No crash keeps the third record and tears the second, which lies in the same sector.
            assertFound(withFile(name, flipped(log, at)), name, "byte " + at);
        }
        MemoryFileSystem disk = store.fs().afterKill();
        disk.delete(FOLDER.resolve(name));
        assertFound(disk, name, "missing");
    }

    @Test
    void searchPastATornRecordReadsItOnlyAFewTimesWhateverItHolds() {
        // At every turn, this looks like the start of a long record that tells of a sync.
        ByteBuffer value = ByteBuffer.allocate(1_200_000).order(ByteOrder.LITTLE_ENDIAN);
        while (value.hasRemaining()) {
            value.putLong(1000).putInt(200_000);
        }
        store.open().put(bytes("torn"), value.array());
        String name = store.fs().dump(FOLDER).get("LOG-0").isEmpty() ? "LOG-1" : "LOG-0";
        MemoryFileSystem disk = withFile(name, flipped(store.fs().dump(FOLDER).get(name), 500));
        AtomicInteger reads = new AtomicInteger();
        disk.failWhen(call -> call.is(Operation.READ, name) && reads.incrementAndGet() > 100);

        assertThat(StoreFixture.recover(disk)).isEmpty();
    }

    @Test
    void failedReadNeverPassesForTheEnd() {
        Map.Entry<String, String> run = closedFiles(2000).entrySet().iterator().next();
        try (Colom db = open(withFile(run.getKey(), flipped(run.getValue(), 10_000)));
                Cursor cursor = db.cursor(KeyRange.all())) {
            assertThatThrownBy(() -> {
                        while (cursor.next()) {
                            cursor.value();
                        }
                    })
                    .isInstanceOfSatisfying(
                            CorruptionException.class,
                            e -> assertThat(e.offset()).isEqualTo(8192))
                    .hasMessageContainingAll(run.getKey(), "8192");
            assertThat(cursor.first()).isTrue();
        }
    }

    @Test
    void cursorWhoseMoveFailedStepsNoFurtherUntilASeekSucceeds() {
        Map.Entry<String, String> run = closedFiles(2000).entrySet().iterator().next();
        try (Colom db = open(withFile(run.getKey(), flipped(run.getValue(), 0)));
                Cursor cursor = db.cursor(KeyRange.all())) {
            assertThatThrownBy(() -> cursor.seek(bytes("k"))).isInstanceOf(CorruptionException.class);
            assertThatThrownBy(cursor::next).isInstanceOf(ColomException.class);
            assertThatThrownBy(cursor::previous).isInstanceOf(ColomException.class);

            assertThat(cursor.seek(bytes("l"))).isFalse();
            assertThat(cursor.next()).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {".run", "LOG", "MANIFEST"})
    void newerFormatVersionIsRefusedAndChangesNothing(String kind) {
        writeSmallStore(8).put(bytes("in the log"), bytes("only"));
        Map<String, String> files = store.fs().dump(FOLDER);
        files.entrySet()
                .removeIf(
                        file -> !file.getKey().contains(kind) || file.getValue().isEmpty());

        assertThat(files).isNotEmpty().allSatisfy((name, content) -> {
            boolean isRun = name.endsWith(".run");
            MemoryFileSystem disk =
                    withFile(name, withNextVersion(content, isRun ? content.length() - 32 : 0, isRun ? 16 : 8));
            Map<String, String> before = disk.dump(FOLDER);

            assertThatThrownBy(() -> open(disk))
                    .isInstanceOf(UnsupportedFormatException.class)
                    .hasMessageContainingAll(name, "newer release");
            assertThat(disk.dump(FOLDER)).isEqualTo(before);
            assertThat(disk.openHandles()).isEmpty();
        });
    }

    /** A header and a footer are each 32 bytes, in which their checksum follows the version. */
    private static String withNextVersion(String content, int start, int versionAt) {
        byte[] file = bytes(content);
        ByteBuffer part = ByteBuffer.wrap(file).slice(start, 32).order(ByteOrder.LITTLE_ENDIAN);
        part.putInt(versionAt, part.getInt(versionAt) + 1).putInt(versionAt + 4, 0);
        CRC32C crc = new CRC32C();
        crc.update(file, start, 32);
        part.putInt(versionAt + 4, (int) crc.getValue());
        return text(file);
    }

    private MemoryFileSystem withFile(String name, String content) {
        return Sample.withFile(store.fs(), name, content);
    }

    private static Colom open(MemoryFileSystem disk) {
        return Colom.open(FOLDER, Internals.optionsOn(disk).build());
    }

    /** Opening or else verifying must name the file, and no read before that may give a wrong answer. */
    private void assertFound(MemoryFileSystem disk, String name, String damage) {
        assertThatThrownBy(
                        () -> {
                            try (Colom db = open(disk)) {
                                assertRightOrCorrupt(() -> expected.equals(contents(db)));
                                expected.forEach((key, value) ->
                                        assertRightOrCorrupt(() -> value.equals(text(db.get(bytes(key))))));
                                db.verify();
                            }
                        },
                        "%s: %s",
                        name,
                        damage)
                .isInstanceOfSatisfying(
                        CorruptionException.class, e -> assertThat(e.file()).isEqualTo(FOLDER.resolve(name)));
        assertThat(disk.openHandles()).isEmpty();
    }

    static void assertRightOrCorrupt(BooleanSupplier readIsRight) {
        Throwable thrown = catchThrowable(() ->
                assertThat(readIsRight.getAsBoolean()).as("the answer is right").isTrue());
        if (thrown != null) {
            assertThat(thrown).isInstanceOf(CorruptionException.class);
        }
    }
}
