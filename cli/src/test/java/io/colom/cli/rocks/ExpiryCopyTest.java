package io.colom.cli.rocks;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.CompactionOptionsFIFO;
import org.rocksdb.CompactionStyle;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.TableProperties;
import org.rocksdb.TtlDB;

/** Each copied entry expires from the moment that RocksDB may remove it, and so do later writes. */
class ExpiryCopyTest extends RocksFixture {
    private static final int TTL_SECONDS = 1000;
    private static final Opener TTL_DB = (options, path) -> TtlDB.open(options, path, TTL_SECONDS, false);

    private final long now = Instant.now().getEpochSecond();

    /** A value as a TtlDB would have stored it at some time. */
    private static byte[] stamped(String value, long epochSecond) {
        return ByteBuffer.allocate(value.length() + 4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(bytes(value))
                .putInt((int) epochSecond)
                .array();
    }

    /** Leaves the source a TtlDB that has not compacted what was written to it as a plain database. */
    private void writeAged(Consumer<Options> settings, Writes writes) throws Exception {
        write(settings, writes);
        write(TTL_DB, settings, _ -> {});
    }

    private void writeThreeAges() throws Exception {
        writeAged(_ -> {}, db -> {
            db.put(bytes("expired"), stamped("1", now - 2 * TTL_SECONDS));
            db.put(bytes("old"), stamped("2", now - 600));
            db.put(bytes("new"), stamped("", now + 30));
        });
    }

    private static void compact(RocksDB db) throws RocksDBException {
        try (CompactRangeOptions all = new CompactRangeOptions()
                .setBottommostLevelCompaction(CompactRangeOptions.BottommostLevelCompaction.kForce)) {
            db.compactRange(null, null, null, all);
        }
    }

    @Test
    void valuesOfATtlDbKeepTheirExpiry() throws Exception {
        writeThreeAges();

        run().printed("keyspace 'default': 2 entries, time to live 1000s, 1 expired and left out\n"
                + "copied and verified 2 entries\n");

        write(TTL_DB, _ -> {}, ExpiryCopyTest::compact);
        try (Colom db = Colom.open(target)) {
            assertThat(contents(db)).isEqualTo(expected.get("default")).containsOnlyKeys("old", "new");
            assertThat(db.expiry(bytes("new"))).isEqualTo(Instant.ofEpochSecond(now + 30 + TTL_SECONDS + 1));
            assertThat(db.keyspace("default").timeToLive()).hasSeconds(TTL_SECONDS);
        }
        // A time to live that is 500 seconds shorter shows what RocksDB will hold in 500 seconds.
        write((options, path) -> TtlDB.open(options, path, TTL_SECONDS - 500, false), _ -> {}, ExpiryCopyTest::compact);
        try (Colom db = openAt(Instant.now().plusSeconds(500))) {
            assertThat(contents(db)).isEqualTo(expected.get("default")).containsOnlyKeys("new");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "never, 3 entries",
        "default=0, 3 entries",
        "1h, '3 entries, time to live 1h'",
        "default=5m, '1 entry, time to live 5m, 2 expired and left out'"
    })
    void givenTimeToLiveGoesBeforeTheRecordedOne(String given, String result) throws Exception {
        writeThreeAges();

        assertThat(run("--ttl", given).out()).startsWith("keyspace 'default': " + result + "\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1})
    void ttlDbWithoutATimeToLiveNeverExpires(int seconds) throws Exception {
        write((options, path) -> TtlDB.open(options, path, seconds, false), _ -> {}, RocksFixture::putOne);

        assertCopied();
        try (Colom db = Colom.open(target)) {
            assertThat(db.expiry(bytes("k"))).isEqualTo(Instant.MAX);
            assertThat(db.keyspace("default").timeToLive()).isNull();
        }
    }

    @Test
    void keyWithOperandsIsRenewedAsRocksDbRenewsIt() throws Exception {
        Consumer<Options> appending = options -> options.setMergeOperatorName("stringappend");
        write(appending, db -> {
            db.put(bytes("k"), stamped("put", now - 3 * TTL_SECONDS));
            flush(db);
            db.merge(bytes("k"), stamped("merged", now - 2 * TTL_SECONDS));
        });
        write(TTL_DB, appending, _ -> {});

        assertThat(assertCopied().err()).contains("a merge will no longer renew the whole key");
        write(TTL_DB, appending, ExpiryCopyTest::compact);
        try (Colom db = openAt(Instant.ofEpochSecond(now + TTL_SECONDS))) {
            assertThat(contents(db)).isEqualTo(expected.get("default")).containsEntry("k", "put,merged");
            assertThat(db.expiry(bytes("k"))).isBefore(Instant.now().plusSeconds(TTL_SECONDS + 2));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "abc", "order 1234", "caf\u00e9", "ends in zzzz"})
    void valueFromBeforeTheDatabaseBecameATtlDbIsRefused(String value) throws Exception {
        write(_ -> {}, db -> db.put(bytes("k"), bytes(value.replace("zzzz", "\u007f\u007f\u007f\u007f"))));
        try (Options options = new Options()) {
            TtlDB.open(options, source.toString()).close();
        }

        assertRefused("the key 6b in hexadecimal has no timestamp");
    }

    @Test
    void timeToLiveIsRefusedWhereEntriesHaveNoAge() throws Exception {
        write(_ -> {}, RocksFixture::putOne);

        assertRefused("--ttl needs a TtlDB or FIFO compaction", "--ttl", "1d");
        assertRefused("--ttl needs a TtlDB or FIFO compaction", "--ttl", "default=1d");
        assertRefused("has no column family 'other'", "--ttl", "other=1d");
        run("--ttl", "3600").refused(2, "followed by ms, s, m, h or d");
        run("--ttl", "1d", "--ttl", "2d").refused(2, "contradicts");
    }

    private static Consumer<Options> fifo(int ttlSeconds) {
        return options -> options.setCompactionStyle(CompactionStyle.FIFO).setTtl(ttlSeconds);
    }

    /** RocksDB has no clock but the system's, and counts whole seconds. */
    private static long awaitNextSecond() throws InterruptedException {
        long next = Instant.now().getEpochSecond() + 1;
        // The kernel's coarse clock, which RocksDB reads, lags by a tick.
        Thread.sleep(Duration.between(Instant.now(), Instant.ofEpochSecond(next).plusMillis(20)));
        return next;
    }

    private static List<Long> fileTimes(RocksDB db) throws RocksDBException {
        return db.getPropertiesOfAllTables().values().stream()
                .map(TableProperties::getCreationTime)
                .sorted()
                .toList();
    }

    @Test
    void entriesUnderFifoCompactionExpireWithTheNewestFileThatHasThem() throws Exception {
        List<Long> times = new ArrayList<>();
        write(fifo(TTL_SECONDS), db -> {
            for (String key : List.of("deleted", "first", "logged", "second")) {
                db.put(bytes(key), bytes("1"));
            }
            flush(db);
            awaitNextSecond();
            db.put(bytes("second"), bytes("2"));
            db.delete(bytes("deleted"));
            flush(db);
            db.put(bytes("logged"), bytes("3"));
            times.addAll(fileTimes(db));
        });
        long copied = awaitNextSecond();

        assertThat(assertCopied().err()).contains("FIFO compaction limited its size");
        try (Colom db = Colom.open(target)) {
            assertThat(db.expiry(bytes("first")).getEpochSecond()).isEqualTo(times.getFirst() + TTL_SECONDS + 1);
            assertThat(db.expiry(bytes("second")).getEpochSecond()).isEqualTo(times.getLast() + TTL_SECONDS + 1);
            assertThat(db.expiry(bytes("logged")).getEpochSecond())
                    .isBetween(copied + TTL_SECONDS + 1, Instant.now().getEpochSecond() + TTL_SECONDS + 1);
            assertThat(db.keyspace("default").timeToLive()).hasSeconds(TTL_SECONDS);
        }

        // By now the first file is older than a second.
        target = dir.resolve("brief");
        assertThat(run("--ttl", "1s").status()).isZero();
        write(fifo(1).andThen(options -> options.setDisableAutoCompactions(true)), RocksDB::compactRange);
        try (Colom db = openAt(Instant.ofEpochSecond(copied))) {
            assertThat(contents(db)).doesNotContainKey("first").containsKey("logged");
            assertThat(expected.get("default")).doesNotContainKey("first");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 6, 7})
    void filesThatFifoCompactionHasJoinedExpireWithTheirNewestKey(int formatVersion) throws Exception {
        long[] second = new long[1];
        try (CompactionOptionsFIFO joining = new CompactionOptionsFIFO().setAllowCompaction(true)) {
            write(
                    fifo(TTL_SECONDS)
                            .andThen(options -> options.setCompactionOptionsFIFO(joining)
                                    .setLevel0FileNumCompactionTrigger(2)
                                    .setDisableAutoCompactions(true)
                                    .setTableFormatConfig(new BlockBasedTableConfig().setFormatVersion(formatVersion))),
                    db -> {
                        putOne(db);
                        flush(db);
                        second[0] = awaitNextSecond();
                        putOne(db);
                        flush(db);
                        db.compactRange();
                        assertThat(fileTimes(db)).hasSize(1).allMatch(time -> time < second[0]);
                    });
        }

        assertCopied();
        try (Colom db = Colom.open(target)) {
            assertThat(db.expiry(bytes("k")).getEpochSecond())
                    .isBetween(second[0] + TTL_SECONDS + 1, Instant.now().getEpochSecond() + TTL_SECONDS + 1);
        }
    }

    @Test
    void operandsUnderFifoCompactionAreNamed() throws Exception {
        write(fifo(TTL_SECONDS).andThen(options -> options.setMergeOperatorName("stringappend")), db -> {
            db.merge(bytes("k"), bytes("1"));
            flush(db);
            db.merge(bytes("k"), bytes("2"));
        });

        assertThat(assertCopied().err()).contains("expires whole with the newest of them");
    }

    @Test
    void ttlDbUnderFifoCompactionExpiresByWhicheverComesFirst() throws Exception {
        writeAged(fifo(TTL_SECONDS / 2), db -> {
            db.put(bytes("old"), stamped("1", now - 900));
            db.put(bytes("new"), stamped("2", now));
        });

        assertCopied();
        try (Colom db = Colom.open(target)) {
            assertThat(db.expiry(bytes("old")).getEpochSecond()).isEqualTo(now + 101);
            assertThat(db.expiry(bytes("new"))).isBefore(Instant.now().plusSeconds(TTL_SECONDS / 2 + 2));
        }
    }

    @Test
    void blobsUnderFifoCompactionAreCopiedOnlyWithoutExpiry() throws Exception {
        write(fifo(TTL_SECONDS).andThen(options -> options.setEnableBlobFiles(true)), db -> {
            putOne(db);
            flush(db);
        });

        assertRefused("--ttl default=never");
        assertCopied("--ttl", "default=never");
    }
}
