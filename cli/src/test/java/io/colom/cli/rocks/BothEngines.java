package io.colom.cli.rocks;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.testkit.TestClock;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/** An open database of each engine, for the tests of docs/from-rocksdb.md. */
abstract class BothEngines {
    static final byte[] KEY = bytes("k");

    final TestClock clock = new TestClock(System.currentTimeMillis());
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    @TempDir
    Path dir;

    RocksDB theirs;
    Colom ours;

    @BeforeAll
    static void loadLibrary() {
        RocksDB.loadLibrary();
    }

    @AfterEach
    void closeAll() throws Exception {
        while (!opened.isEmpty()) {
            opened.removeLast().close();
        }
    }

    /** Closes something after the test, and before all that was opened earlier. */
    <T extends AutoCloseable> T own(T resource) {
        opened.add(resource);
        return resource;
    }

    void open() throws Exception {
        open(_ -> {}, builder -> builder);
    }

    void open(Consumer<Options> theirSettings, UnaryOperator<io.colom.Options.Builder> ourSettings) throws Exception {
        open(RocksDB::open, theirSettings, ourSettings);
    }

    /** Closes both, if they are open, and opens them again. */
    void open(
            RocksFixture.Opener opener,
            Consumer<Options> theirSettings,
            UnaryOperator<io.colom.Options.Builder> ourSettings)
            throws Exception {
        closeAll();
        Options options = own(new Options()).setCreateIfMissing(true).setAllowFAllocate(false);
        theirSettings.accept(options);
        theirs = own(opener.open(options, path("theirs")));
        ours = own(Colom.open(
                dir.resolve("ours"),
                ourSettings.apply(io.colom.Options.builder().clock(clock)).build()));
    }

    String path(String name) {
        return dir.resolve(name).toString();
    }

    /** Gives each key the same value in both. */
    void put(String value, String... keys) throws RocksDBException {
        for (String key : keys) {
            theirs.put(bytes(key), bytes(value));
            ours.put(bytes(key), bytes(value));
        }
    }

    ColumnFamilyHandle createFamily(String name) throws RocksDBException {
        return own(theirs.createColumnFamily(new ColumnFamilyDescriptor(bytes(name), own(new ColumnFamilyOptions()))));
    }

    void flushTheirs() throws RocksDBException {
        theirs.flush(own(new FlushOptions()));
    }

    void compactTheirs() throws RocksDBException {
        theirs.compactRange(
                null,
                null,
                null,
                own(new CompactRangeOptions())
                        .setBottommostLevelCompaction(CompactRangeOptions.BottommostLevelCompaction.kForce));
    }

    static Map<String, String> entries(RocksIterator opened) throws RocksDBException {
        Map<String, String> entries = new TreeMap<>();
        try (RocksIterator iterator = opened) {
            for (iterator.seekToFirst(); iterator.isValid(); iterator.next()) {
                entries.put(text(iterator.key()), text(iterator.value()));
            }
            iterator.status();
        }
        return entries;
    }

    static void assertBothHold(RocksDB theirs, io.colom.View ours, Map<String, String> expected)
            throws RocksDBException {
        assertThat(entries(theirs.newIterator())).as("RocksDB").isEqualTo(expected);
        assertThat(contents(ours)).as("CoLoM").isEqualTo(expected);
    }

    void assertBothHold(Map<String, String> expected) throws RocksDBException {
        assertBothHold(theirs, ours, expected);
    }
}
