package io.colom.cli.rocks;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.range;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.BulkLoad;
import io.colom.ColomException;
import io.colom.ConflictException;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.MergeOperator;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.EnvOptions;
import org.rocksdb.IngestExternalFileOptions;
import org.rocksdb.OptimisticTransactionDB;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDBException;
import org.rocksdb.Slice;
import org.rocksdb.SstFileWriter;
import org.rocksdb.Status;
import org.rocksdb.StringAppendOperator;
import org.rocksdb.Transaction;
import org.rocksdb.TtlDB;
import org.rocksdb.UInt64AddOperator;
import org.rocksdb.WriteOptions;

/** The table of differences in docs/from-rocksdb.md: each engine does what its column says. */
class DifferentBehaviourTest extends BothEngines {
    private static final Duration HOUR = Duration.ofHours(1);

    private Transaction theirTransaction;
    private io.colom.Transaction ourTransaction;
    private ReadOptions reading;

    private void begin() throws Exception {
        open(OptimisticTransactionDB::open, _ -> {}, builder -> builder);
        put("old", "k");
        reading = own(new ReadOptions());
        theirTransaction = own(((OptimisticTransactionDB) theirs).beginTransaction(own(new WriteOptions())));
        ourTransaction = own(ours.begin());
    }

    private void assertTheirsConflicts() {
        assertThatThrownBy(theirTransaction::commit)
                .isInstanceOfSatisfying(
                        RocksDBException.class,
                        e -> assertThat(e.getStatus().getCode()).isEqualTo(Status.Code.Busy));
    }

    @ParameterizedTest
    @CsvSource({"getForUpdate, true, true", "get, false, true", "scan, false, true", "put, true, false"})
    void whatConflicts(String use, boolean inTheirs, boolean inOurs) throws Exception {
        begin();
        switch (use) {
            case "getForUpdate" ->
                assertThat(ourTransaction.get(KEY)).isEqualTo(theirTransaction.getForUpdate(reading, KEY, true));
            case "get" -> assertThat(ourTransaction.get(KEY)).isEqualTo(theirTransaction.get(reading, KEY));
            case "scan" ->
                assertThat(contents(ourTransaction)).isEqualTo(entries(theirTransaction.getIterator(reading)));
            default -> {
                theirTransaction.put(KEY, KEY);
                ourTransaction.put(KEY, KEY);
            }
        }
        theirTransaction.put(bytes("other"), KEY);
        ourTransaction.put(bytes("other"), KEY);
        put("new", "k");

        if (inTheirs) {
            assertTheirsConflicts();
        } else {
            theirTransaction.commit();
        }
        if (inOurs) {
            assertThatThrownBy(ourTransaction::commit).isInstanceOf(ConflictException.class);
        } else {
            ourTransaction.commit();
        }
        assertThat(theirs.get(bytes("other")) == null).isEqualTo(inTheirs);
        assertThat(ours.get(bytes("other")) == null).isEqualTo(inOurs);
    }

    @Test
    void transactionThatWroteNothing() throws Exception {
        begin();
        assertThat(ourTransaction.get(KEY)).isEqualTo(theirTransaction.getForUpdate(reading, KEY, true));
        put("new", "k");

        assertTheirsConflicts();
        ourTransaction.commit();
    }

    @Test
    void whatATransactionReadsAndHowItIsUndone() throws Exception {
        begin();
        put("new", "k");

        assertThat(text(theirTransaction.get(reading, KEY))).isEqualTo("new");
        assertThat(text(ourTransaction.get(KEY))).isEqualTo("old");
        theirTransaction.delete(KEY);
        theirTransaction.rollback();
        ourTransaction.delete(KEY).close();
        assertBothHold(Map.of("k", "new"));
    }

    /** Each gets a key that was written two hours ago, when CoLoM's keyspace had the given time to live. */
    private void putTwoHoursAgo(Duration ourTimeToLive) throws Exception {
        open();
        int timestamp = (int) Instant.now().minus(HOUR.multipliedBy(2)).getEpochSecond();
        theirs.put(
                KEY,
                ByteBuffer.allocate(5)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .put(bytes("v"))
                        .putInt(timestamp)
                        .array());
        ours.keyspace("default").setTimeToLive(ourTimeToLive);
        ours.put(KEY, bytes("v"));
    }

    private void openWithTtl(int seconds) throws Exception {
        open(
                (options, path) -> TtlDB.open(options, path, seconds, false),
                options -> options.setMergeOperatorName("stringappend"),
                builder -> builder.mergeOperator("default", MergeOperator.append(bytes(","))));
    }

    @Test
    void entryPastItsTimeToLive() throws Exception {
        putTwoHoursAgo(HOUR);
        openWithTtl(3600);
        io.colom.Snapshot snapshot = own(ours.snapshot());
        clock.advance(HOUR.multipliedBy(2));

        assertThat(text(theirs.get(KEY))).isEqualTo("v");
        assertThat(ours.get(KEY)).isNull();
        assertThat(snapshot.get(KEY)).isNull();
        compactTheirs();
        assertBothHold(Map.of());
    }

    @Test
    void timeToLiveThatIsSetAfterAWrite() throws Exception {
        putTwoHoursAgo(null);
        ours.keyspace("default").setTimeToLive(HOUR);
        openWithTtl(3600);
        clock.advance(HOUR.multipliedBy(2));
        compactTheirs();
        ours.compact();

        assertThat(theirs.get(KEY)).isNull();
        assertThat(text(ours.get(KEY))).isEqualTo("v");
        assertThat(ours.keyspace("default").timeToLive()).isEqualTo(HOUR);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1})
    void timeToLiveThatIsNotPositive(int seconds) throws Exception {
        putTwoHoursAgo(null);
        openWithTtl(seconds);
        clock.advance(HOUR.multipliedBy(2));
        compactTheirs();

        assertBothHold(Map.of("k", "v"));
        assertThatThrownBy(() -> ours.keyspace("default").setTimeToLive(Duration.ofSeconds(seconds)))
                .isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void mergeIntoAKeyThatExpires() throws Exception {
        putTwoHoursAgo(HOUR.multipliedBy(3));
        openWithTtl(3 * 3600);
        clock.advance(HOUR.multipliedBy(2));
        theirs.merge(KEY, bytes("w"));
        ours.merge(KEY, bytes("w"));
        compactTheirs();
        assertBothHold(Map.of("k", "v,w"));

        // A time to live that is two hours shorter shows what RocksDB will hold in two hours.
        openWithTtl(3600);
        compactTheirs();
        clock.advance(HOUR.multipliedBy(2));
        assertThat(text(theirs.get(KEY))).isEqualTo("v,w");
        assertThat(text(ours.get(KEY))).isEqualTo("w");
    }

    @Test
    void defaultDelimiter() throws Exception {
        open(
                options -> options.setMergeOperator(own(new StringAppendOperator())),
                builder -> builder.mergeOperator("default", MergeOperator.append()));
        put("a", "k");
        theirs.merge(KEY, bytes("b"));
        ours.merge(KEY, bytes("b"));

        assertThat(text(theirs.get(KEY))).isEqualTo("a,b");
        assertThat(text(ours.get(KEY))).isEqualTo("ab");
    }

    @Test
    void addingToAValueThatHasNotEightBytes() throws Exception {
        open(
                options -> options.setMergeOperator(own(new UInt64AddOperator())),
                builder -> builder.mergeOperator("default", MergeOperator.add()));
        put("1234", "k");
        theirs.merge(KEY, bytes("12345678"));
        ours.merge(KEY, bytes("12345678"));

        assertThat(text(theirs.get(KEY))).isEqualTo("12345678");
        assertThatThrownBy(() -> ours.get(KEY)).isInstanceOf(ColomException.class);
        assertThatThrownBy(() -> ours.merge(KEY, bytes("1234"))).isInstanceOf(IllegalArgumentException.class);
        put("anew", "k");
        assertBothHold(Map.of("k", "anew"));
    }

    @Test
    void bufferThatIsTooShort() throws Exception {
        open();
        put("value", "k");
        byte[] theirBuffer = bytes("..");
        byte[] ourBuffer = bytes("..");

        assertThat(ours.get(KEY, ourBuffer, 0))
                .isEqualTo(theirs.get(KEY, theirBuffer))
                .isEqualTo(5);
        assertThat(text(theirBuffer)).isEqualTo("va");
        assertThat(text(ourBuffer)).isEqualTo("..");
    }

    @Test
    void reversedBounds() throws Exception {
        open();
        put("v", "a", "k", "z");
        ReadOptions reversed = own(new ReadOptions())
                .setIterateLowerBound(own(new Slice("m")))
                .setIterateUpperBound(own(new Slice("b")));

        assertThat(entries(theirs.newIterator(reversed))).isEmpty();
        assertThatThrownBy(() -> range("m", "b")).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void whatABulkFileHolds() throws Exception {
        open(
                options -> options.setMergeOperatorName("max"),
                builder -> builder.mergeOperator("default", MergeOperator.max()));
        put("5", "a", "b", "c", "d", "e");
        SstFileWriter file = own(new SstFileWriter(own(new EnvOptions()), own(new Options())));
        file.open(path("bulk.sst"));
        file.put(bytes("b"), bytes("1"));
        assertThatThrownBy(() -> file.put(bytes("a"), bytes("1"))).hasMessageContaining("ascending order");
        file.delete(bytes("c"));
        file.merge(bytes("d"), bytes("1"));
        file.put(bytes("e"), bytes("1"));
        file.finish();
        theirs.ingestExternalFile(List.of(path("bulk.sst")), own(new IngestExternalFileOptions()));
        try (BulkLoad load = ours.load()) {
            load.put(bytes("e"), bytes("1"));
            load.put(bytes("b"), bytes("1"));
            load.commit();
        }
        ours.write(new io.colom.WriteBatch().delete(bytes("c")).merge(bytes("d"), bytes("1")));

        assertBothHold(Map.of("a", "5", "b", "1", "d", "5", "e", "1"));
    }

    @Test
    void familyThatExistsOrIsDropped() throws Exception {
        open();
        ColumnFamilyHandle family = createFamily("f");
        theirs.put(family, KEY, KEY);
        Keyspace keyspace = ours.keyspace("f");
        keyspace.put(KEY, KEY);

        assertThatThrownBy(() -> createFamily("f")).hasMessageContaining("already exists");
        Cursor cursor = own(ours.keyspace("f").cursor(KeyRange.all()));
        theirs.dropColumnFamily(family);
        ours.dropKeyspace("f");
        assertThat(theirs.get(family, KEY)).isEqualTo(KEY);
        assertThatThrownBy(() -> keyspace.get(KEY)).hasMessageContaining("dropped");
        assertThat(cursor.next()).isTrue();
    }

    /** RocksDB's half is not run, since it can end the JVM. */
    @Test
    void useAfterClose() throws Exception {
        open();
        closeAll();

        assertThatThrownBy(() -> ours.get(KEY)).isInstanceOf(IllegalStateException.class);
    }
}
