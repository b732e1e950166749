package io.colom.cli.rocks;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.filesOf;
import static io.colom.testkit.store.Data.keysOf;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Durability;
import io.colom.KeyRange;
import io.colom.Resources;
import io.colom.testkit.Folders;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.Cache;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.CompactionStyle;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RateLimiter;
import org.rocksdb.ReadOptions;
import org.rocksdb.RemoveEmptyValueCompactionFilter;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteBufferManager;
import org.rocksdb.WriteOptions;

/** The table of options in docs/from-rocksdb.md, on both engines. RocksDifferenceTest has the merge operators. */
class SameOptionsTest extends BothEngines {
    @Test
    void onlyRocksDbMustBeToldToCreateAStore() {
        assertThatThrownBy(() -> RocksDB.open(own(new Options()), path("theirs")))
                .hasMessageContaining("create_if_missing");
        assertThatThrownBy(() -> Colom.open(
                        dir.resolve("ours"),
                        io.colom.Options.builder().createIfMissing(false).build()))
                .isInstanceOf(ColomException.class);
        assertThat(own(Colom.open(dir.resolve("ours"))).keyspaces()).containsExactly("default");
    }

    @ParameterizedTest
    @EnumSource(Durability.class)
    void onlyUnloggedWritesAreLostWithTheProcess(Durability durability) throws Exception {
        open();
        WriteOptions options = own(new WriteOptions())
                .setSync(durability == Durability.SYNC)
                .setDisableWAL(durability == Durability.NONE);
        theirs.put(options, KEY, KEY);
        ours.write(new io.colom.WriteBatch().put(KEY, KEY), durability);

        assertBothHold(
                theirsAfterAKill(), oursAfterAKill(), durability == Durability.NONE ? Map.of() : Map.of("k", "k"));
    }

    private RocksDB theirsAfterAKill() throws Exception {
        return own(RocksDB.openReadOnly(
                own(new Options()),
                Folders.copy(dir.resolve("theirs"), dir.resolve("theirs killed"))
                        .toString()));
    }

    private Colom oursAfterAKill() throws IOException {
        return own(Colom.open(Folders.copy(dir.resolve("ours"), dir.resolve("ours killed"))));
    }

    @ParameterizedTest
    @CsvSource({"LEVEL, 0", "UNIVERSAL, 7"})
    void tuningChangesNoAnswer(CompactionStyle style, int tieredLevels) throws Exception {
        Resources shared = Resources.of(16 << 20, 2);
        open(
                options -> {
                    Cache cache = own(new LRUCache(16 << 20));
                    options.setWriteBufferManager(own(new WriteBufferManager(8 << 20, cache)))
                            .setTableFormatConfig(new BlockBasedTableConfig()
                                    .setBlockCache(cache)
                                    .setFilterPolicy(own(new BloomFilter())))
                            .setMaxBackgroundJobs(2)
                            .setWriteBufferSize(64 << 10)
                            .setCompactionStyle(style)
                            .useFixedLengthPrefixExtractor(6);
                },
                builder -> builder.resources(shared)
                        .memtableBytes(64 << 10)
                        .tieredLevels(tieredLevels)
                        .prefixFilter("default", 6));
        for (int i = 0; i < 5000; i++) {
            put(text(noise(i, 100)), text(numbered("k", i * 7 % 3000)));
        }
        ours.awaitMerges();

        assertThat(theirs.getLiveFilesMetaData())
                .as("full write buffers are flushed")
                .isNotEmpty();
        assertThat(filesOf(ours)).isPositive();
        assertThat(contents(ours))
                .hasSize(3000)
                .isEqualTo(entries(theirs.newIterator(own(new ReadOptions()).setTotalOrderSeek(true))));
        RocksIterator ofPrefix = own(theirs.newIterator(own(new ReadOptions()).setPrefixSameAsStart(true)));
        List<String> keys = new ArrayList<>();
        for (ofPrefix.seek(bytes("k00012")); ofPrefix.isValid(); ofPrefix.next()) {
            keys.add(text(ofPrefix.key()));
        }
        assertThat(keysOf(ours, KeyRange.prefix(bytes("k00012")))).hasSize(100).isEqualTo(keys);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void compressionShrinksTheFiles(boolean on) throws Exception {
        open(
                options -> options.setCompressionType(
                        on ? CompressionType.LZ4_COMPRESSION : CompressionType.NO_COMPRESSION),
                builder -> builder.compression(on));
        for (int i = 0; i < 100; i++) {
            put(text(noise(i, 10)).repeat(100), "k" + i);
        }
        compactTheirs();
        ours.compact();

        assertThat(List.of(
                        theirs.getLongProperty("rocksdb.live-sst-files-size"),
                        ours.keyspace("default").estimate(KeyRange.all()).bytes()))
                .allMatch(bytes -> on ? bytes < 50_000 : bytes > 90_000);
    }

    @Test
    void onlyRocksDbLimitsTheRateOfFlushes() throws Exception {
        RateLimiter limiter = new RateLimiter(1 << 30);
        open(options -> options.setRateLimiter(own(limiter)), builder -> builder.mergeRate(1 << 10));
        // At the rate of its merges, CoLoM would need an hour for this.
        put(text(noise(1, 4 << 20)), "k");
        flushTheirs();
        ours.flush();

        assertThat(limiter.getTotalBytesThrough()).isGreaterThan(4 << 20);
        assertThat(filesOf(ours)).isOne();
    }

    @Test
    void filtersDeleteOnlyWhenFilesAreMerged() throws Exception {
        open(
                options -> options.setCompactionFilter(own(new RemoveEmptyValueCompactionFilter())),
                builder -> builder.mergeFilter("default", (_, value) -> value.length == 0));
        put("", "empty");
        put("v", "full");

        assertBothHold(Map.of("empty", "", "full", "v"));
        compactTheirs();
        ours.compact();
        assertBothHold(Map.of("full", "v"));
    }

    @Test
    void flushCoversEveryKeyspaceButOnlyTheDefaultFamily() throws Exception {
        open();
        ColumnFamilyHandle other = createFamily("other");
        WriteOptions unlogged = own(new WriteOptions()).setDisableWAL(true);
        theirs.put(unlogged, KEY, KEY);
        theirs.put(other, unlogged, KEY, KEY);
        ours.write(new io.colom.WriteBatch().put(KEY, KEY).put(ours.keyspace("other"), KEY, KEY), Durability.NONE);
        flushTheirs();
        theirs.compactRange();
        ours.flush();

        Colom killed = oursAfterAKill();
        assertBothHold(theirsAfterAKill(), killed, Map.of("k", "k"));
        assertThat(killed.keyspace("other").get(KEY)).isEqualTo(KEY);
        assertThat(theirs.getColumnFamilyMetaData(other).fileCount()).isZero();
    }
}
