package io.colom.tests.crash;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.fill;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Internals;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.Snapshot;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.StoreFixture;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A store that has filled its disk refuses more data, and can always drop, delete and go on. */
class FullDiskTest {
    private static final int DISK_BYTES = 12 << 20;
    private static final int VALUE_BYTES = 1000;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private Colom db;
    private int written;
    private int valueBytes = VALUE_BYTES;

    @BeforeEach
    void openOnASmallDisk() {
        store.fs().limitTo(DISK_BYTES);
        db = store.openWithoutThreads(options -> options);
    }

    /** The keys come in no order, so that every run overlaps every other. */
    private static byte[] key(int number) {
        return numbered("k", number * 7919 % 1_000_003);
    }

    /** Puts until the disk is full, and gives the number of puts that were taken. */
    private int fillDisk(String keyspace) {
        int before = written;
        assertThatThrownBy(() -> {
                    for (; written < 1_000_000; written++) {
                        db.keyspace(keyspace).put(key(written), noise(written, valueBytes));
                    }
                })
                .isExactlyInstanceOf(ColomException.class)
                .hasMessageContainingAll("no space left", StoreFixture.FOLDER.toString());
        assertThat(db.keyspace(keyspace).get(key(written))).isNull();
        assertThat(db.keyspace(keyspace).get(key(written - 1))).isEqualTo(noise(written - 1, valueBytes));
        return written - before;
    }

    @ParameterizedTest
    @CsvSource({
        "drop, false, 1000",
        "drop, true, 1000",
        "drop, true, 9000",
        "range, false, 1000",
        "range, true, 1000",
        "range, false, 9000",
        "keys, false, 1000",
        "keys, true, 1000",
        "keys, true, 9000"
    })
    void freeingMakesRoomAgain(String how, boolean reopens, int bytesPerValue) {
        valueBytes = bytesPerValue;
        int first = fillDisk("data");
        assertThat((long) first * valueBytes).isGreaterThan(DISK_BYTES * 2 / 3);
        db = reopens ? store.reopen() : db;

        switch (how) {
            case "drop" -> db.dropKeyspace("data");
            case "range" -> db.keyspace("data").deleteRange(KeyRange.all());
            default ->
                IntStream.range(0, first).forEach(i -> db.keyspace("data").delete(key(i)));
        }
        int second = fillDisk("data");

        assertThat(second).isGreaterThan(first * 3 / 4);
        assertThat(contents(store.reopen().keyspace("data"))).hasSize(second);
    }

    @ParameterizedTest
    @CsvSource({"false, 1000", "true, 1000", "false, 9000", "true, 9000"})
    void deletingAPartFreesItThoughNoWholeMergeFits(boolean asRange, int bytesPerValue) {
        valueBytes = bytesPerValue;
        int first = fillDisk("data");
        Keyspace data = db.keyspace("data");
        Map<String, String> expected = contents(data);

        byte[] cut = numbered("k", 300_000);
        if (asRange) {
            data.deleteRange(KeyRange.before(cut));
            expected.keySet().removeIf(key -> key.compareTo(text(cut)) < 0);
        } else {
            for (int i = 0; i < first; i += 3) {
                data.delete(key(i));
                expected.remove(text(key(i)));
            }
        }
        int second = fillDisk("more");

        assertThat(second).isGreaterThan(first / 5);
        assertThat(contents(store.reopen().keyspace("data"))).isEqualTo(expected);
    }

    @Test
    void deletingAFewLargeValuesFreesThemThoughNoWholeMergeFits() {
        valueBytes = 200_000;
        Keyspace data = db.keyspace("data");
        for (; written < 15; written++) {
            data.put(key(written), noise(written, valueBytes));
        }
        valueBytes = VALUE_BYTES;
        fillDisk("data");

        IntStream.range(0, 15).forEach(i -> data.delete(key(i)));

        assertThat(fillDisk("more")).isGreaterThan(2000);
    }

    @Test
    void snapshotKeepsWhatAFullDiskWouldFree() {
        int first = fillDisk("data");
        try (Snapshot snapshot = db.snapshot()) {
            db.keyspace("data").deleteRange(KeyRange.all());
            assertThatThrownBy(() -> fill(db, "more", first, VALUE_BYTES)).hasMessageContaining("no space left");

            assertThat(contents(snapshot.of(db.keyspace("data")))).hasSize(first);
        }
        assertThat(fillDisk("data")).isGreaterThan(first / 2);
    }

    @Test
    void loadAndCompactionThatDoNotFitAreRefusedAndTheStoreGoesOn() {
        int first = fillDisk("data");

        assertThatThrownBy(db::compact).hasMessageContaining("no space left");
        assertThatThrownBy(() -> {
                    try (BulkLoad load = db.keyspace("data").load()) {
                        IntStream.range(0, first).forEach(i -> load.put(numbered("l", i), noise(i, VALUE_BYTES)));
                        load.commit();
                    }
                })
                .hasMessageContaining("no space left");

        db.keyspace("data").delete(key(0));
        assertThat(contents(db.keyspace("data"))).hasSize(first - 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void droppingFreesADiskThatSomethingElseHasFilled(boolean reopens) {
        Keyspace old = db.keyspace("old");
        IntStream.range(0, 3000).forEach(i -> old.put(key(i), noise(i, VALUE_BYTES)));
        db.flush();
        fill(db, "logged", 1000, VALUE_BYTES);
        Map<String, String> expected = contents(db);
        store.fs().limitTo(store.fs().usedBytes() + 4096);
        assertThatThrownBy(db::flush).hasMessageContaining(StoreFixture.FOLDER.toString());
        assertThatThrownBy(db::resume).hasMessageContaining("No space left");
        if (reopens) {
            assertThatThrownBy(store.release()::close).hasMessageContaining(StoreFixture.FOLDER.toString());
            db = store.reopen();
            assertThat(contents(db)).isEqualTo(expected);
        }

        db.dropKeyspace("old");
        assertThat(StoreFixture.recover(store.fs().afterKill())).isEqualTo(expected);
        db.resume();

        db.put(bytes("later"), bytes("write"));
        assertThat(contents(store.reopen())).hasSize(expected.size() + 1).containsAllEntriesOf(expected);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void droppingFreesADiskWithoutAByteToSpare(boolean killed) {
        Keyspace old = db.keyspace("old");
        IntStream.range(0, 3000).forEach(i -> old.put(key(i), noise(i, VALUE_BYTES)));
        db.flush();
        fill(db, "kept", 100, VALUE_BYTES);
        Map<String, String> expected = contents(db);
        if (!killed) {
            store.close();
        }
        MemoryFileSystem disk = store.fs().afterKill();
        disk.limitTo(disk.usedBytes());

        try (Colom full =
                Colom.open(StoreFixture.FOLDER, Internals.optionsOn(disk).build())) {
            full.dropKeyspace("old");
            full.resume();
            assertThat(contents(full)).isEqualTo(expected);
            full.put(bytes("later"), bytes("write"));
        }
    }

    @Test
    void closedStoreOpensOnADiskWithoutAByteToSpare() {
        fill(db, "k", 100, VALUE_BYTES);
        store.close();
        store.fs().limitTo(store.fs().usedBytes());

        store.reopen();
        store.close();
        db = store.reopen();

        assertThat(contents(db)).hasSize(100);
        assertThatThrownBy(() -> db.put(key(0), key(0))).hasMessageContaining("no space left");
        store.fs().limitTo(DISK_BYTES);
        db.resume();
        db.put(key(0), key(0));
    }
}
