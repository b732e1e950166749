package io.colom.cli.rocks;

import static io.colom.testkit.command.Outcome.colom;
import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.testkit.Folders;
import io.colom.testkit.command.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/** Writes a RocksDB database as an application would, and holds a copy against what that application read. */
abstract class RocksFixture {
    @TempDir
    Path dir;

    Path source;
    Path target;

    /** By column family. */
    final Map<String, Map<String, String>> expected = new TreeMap<>();

    private final List<ColumnFamilyHandle> created = new ArrayList<>();
    private Options options;

    interface Opener {
        RocksDB open(Options options, String path) throws RocksDBException;
    }

    interface Writes {
        void to(RocksDB db) throws Exception;
    }

    @BeforeEach
    void nameFolders() {
        RocksDB.loadLibrary();
        source = dir.resolve("rocks");
        target = dir.resolve("new").resolve("colom");
    }

    void write(Consumer<Options> settings, Writes writes) throws Exception {
        write(RocksDB::open, settings, writes);
    }

    /** What is not flushed by the writes themselves stays in the write-ahead log. */
    void write(Opener opener, Consumer<Options> settings, Writes writes) throws Exception {
        try (Options chosen = new Options().setCreateIfMissing(true).setAllowFAllocate(false)) {
            options = chosen;
            settings.accept(chosen);
            try (RocksDB db = opener.open(chosen, source.toString())) {
                writes.to(db);
                expected.put("default", read(db, db.getDefaultColumnFamily()));
                for (ColumnFamilyHandle family : created) {
                    expected.put(new String(family.getName(), UTF_8), read(db, family));
                    family.close();
                }
                created.clear();
            }
        }
    }

    ColumnFamilyHandle createFamily(RocksDB db, byte[] name) throws RocksDBException {
        try (ColumnFamilyOptions same = new ColumnFamilyOptions(options)) {
            created.add(db.createColumnFamily(new ColumnFamilyDescriptor(name, same)));
        }
        return created.getLast();
    }

    void flush(RocksDB db) throws RocksDBException {
        try (FlushOptions waiting = new FlushOptions()) {
            db.flush(waiting);
            for (ColumnFamilyHandle family : created) {
                db.flush(waiting, family);
            }
        }
    }

    static void putOne(RocksDB db) throws RocksDBException {
        db.put(bytes("k"), bytes("v"));
    }

    private static Map<String, String> read(RocksDB db, ColumnFamilyHandle family) throws RocksDBException {
        Map<String, String> entries = new TreeMap<>();
        try (ReadOptions all = new ReadOptions().setTotalOrderSeek(true);
                RocksIterator iterator = db.newIterator(family, all)) {
            for (iterator.seekToFirst(); iterator.isValid(); iterator.next()) {
                entries.put(text(iterator.key()), text(iterator.value()));
            }
        }
        return entries;
    }

    /** Runs the command, and checks that it left the source alone. */
    Outcome run(Object... more) throws IOException {
        Map<Path, String> before = dump();
        Outcome outcome = colom(Stream.concat(Stream.of("from-rocksdb", source, target), Stream.of(more))
                .toArray());
        assertThat(dump().equals(before)).as("the source is unchanged").isTrue();
        return outcome;
    }

    Outcome assertCopied(Object... more) throws IOException {
        Outcome outcome = run(more);
        assertThat(outcome.status()).as(outcome.err()).isZero();
        try (Colom db = Colom.open(target)) {
            assertThat(db.keyspaces()).containsExactlyInAnyOrderElementsOf(expected.keySet());
            expected.forEach(
                    (name, entries) -> assertThat(contents(db.keyspace(name))).isEqualTo(entries));
        }
        assertThat(Folders.files(target)).allMatch(Files::isRegularFile);
        return outcome;
    }

    /** A dry run must refuse the same. */
    void assertRefused(String message, Object... more) throws IOException {
        run(more).refused(1, message);
        run(Stream.concat(Stream.of(more), Stream.of("--dry-run")).toArray()).refused(1, message);
        assertThat(dir.resolve("new")).doesNotExist();
    }

    /** Opens the copy as it will be at some time. */
    Colom openAt(Instant time) {
        return Colom.open(
                target,
                io.colom.Options.builder()
                        .readOnly(true)
                        .clock(InstantSource.fixed(time))
                        .build());
    }

    /** The source's files with this in their names, oldest first. */
    List<Path> files(String partOfName) throws IOException {
        return Folders.files(source).stream()
                .filter(file -> file.getFileName().toString().contains(partOfName))
                .toList();
    }

    void editNewest(String partOfName, UnaryOperator<String> edit) throws IOException {
        Path file = files(partOfName).getLast();
        String old = Files.readString(file, ISO_8859_1);
        String edited = edit.apply(old);
        assertThat(edited.equals(old)).as("the edit of %s did nothing", file).isFalse();
        Files.writeString(file, edited, ISO_8859_1);
    }

    static void flipBit(Path file, int offset, int bit) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[offset] ^= (byte) (1 << bit);
        Files.write(file, bytes);
    }

    private Map<Path, String> dump() throws IOException {
        Map<Path, String> files = new TreeMap<>();
        for (Path file : Files.isDirectory(source) ? Folders.files(source) : List.<Path>of()) {
            files.put(file, Files.getLastModifiedTime(file) + Files.readString(file, ISO_8859_1));
        }
        return files;
    }
}
