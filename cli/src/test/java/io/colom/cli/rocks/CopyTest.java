package io.colom.cli.rocks;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rocksdb.Checkpoint;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.CompactionStyle;
import org.rocksdb.CompressionType;
import org.rocksdb.RemoveEmptyValueCompactionFilter;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.StringAppendOperator;
import org.rocksdb.TtlDB;

/** A copy holds what the database's own application reads. */
class CopyTest extends RocksFixture {
    @ParameterizedTest
    @EnumSource(
            names = {"NO_COMPRESSION", "(SNAPPY|ZLIB|BZLIB2|LZ4|LZ4HC|ZSTD)_COMPRESSION"},
            mode = EnumSource.Mode.MATCH_ANY)
    void copiesEveryFamilyFromFilesBlobsAndTheLog(CompressionType compression) throws Exception {
        write(
                options -> options.setCompressionType(compression)
                        .setBlobCompressionType(compression)
                        .setEnableBlobFiles(true)
                        .setMinBlobSize(200),
                db -> {
                    createFamily(db, bytes("empty"));
                    List<ColumnFamilyHandle> families = List.of(
                            db.getDefaultColumnFamily(), createFamily(db, "é\uD83D\uDE00 \"#]:\\\n".getBytes(UTF_8)));
                    Random random = new Random(compression.ordinal());
                    for (int round = 0; round < 3; round++) {
                        flush(db);
                        for (ColumnFamilyHandle family : families) {
                            writeAtRandom(db, family, random);
                        }
                    }
                    db.put(new byte[0], new byte[0]);
                    db.put(noise(1, 64 << 10), noise(2, 1 << 20));
                });
        assertThat(files(".blob")).isNotEmpty();

        assertThat(assertCopied().out())
                .contains("keyspace 'empty': 0 entries")
                .endsWith("copied and verified "
                        + expected.values().stream().mapToInt(Map::size).sum() + " entries\n");
    }

    private static void writeAtRandom(RocksDB db, ColumnFamilyHandle family, Random random) throws RocksDBException {
        for (int i = 0; i < 300; i++) {
            int number = random.nextInt(400);
            switch (random.nextInt(20)) {
                case 0 -> db.deleteRange(family, numbered("k", number), numbered("k", number + 5));
                case 1, 2 -> db.delete(family, numbered("k", number));
                default -> db.put(family, numbered("k", number), bytes(("v" + i).repeat(random.nextInt(100))));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LEVEL", "UNIVERSAL", "FIFO"})
    void shapeOfTheTreeAndPrefixesDoNotMatter(CompactionStyle style) throws Exception {
        write(options -> options.setCompactionStyle(style).setNumLevels(12).useFixedLengthPrefixExtractor(7), db -> {
            for (int round = 0; round < 2; round++) {
                writeAtRandom(db, db.getDefaultColumnFamily(), new Random(round));
                db.compactRange();
            }
        });

        assertCopied();
    }

    private void mergeInFilesAndLog(RocksDB db) throws RocksDBException {
        db.put(bytes("based"), bytes("10000000"));
        for (String operand : List.of("30000000", "20000005")) {
            flush(db);
            db.merge(bytes("based"), bytes(operand));
            db.merge(bytes("bare"), bytes(operand));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"uint64add", "max", "put", "bytesxor", "stringappend", "stringappendtest"})
    void mergedValuesArriveResolved(String operator) throws Exception {
        write(options -> options.setMergeOperatorName(operator), this::mergeInFilesAndLog);

        assertCopied();
    }

    @ParameterizedTest
    @ValueSource(strings = {"uint64add", "max", "put", "bytesxor", "stringappend"})
    void builtInOperatorsGoOnWorking(String operator) throws Exception {
        write(options -> options.setMergeOperatorName(operator), this::mergeInFilesAndLog);
        assertThat(assertCopied().err()).isEmpty();

        List<String> keys = List.of("based", "bare", "new");
        write(options -> options.setMergeOperatorName(operator), db -> {
            for (String key : keys) {
                db.merge(bytes(key), bytes("2111111\u00ff"));
            }
        });
        try (Colom db = Colom.open(target)) {
            keys.forEach(key -> db.merge(bytes(key), bytes("2111111\u00ff")));
            assertThat(contents(db)).isEqualTo(expected.get("default"));
        }
    }

    @Test
    void valuesThatCannotBeAddedToAreNamed() throws Exception {
        write(options -> options.setMergeOperatorName("uint64add"), db -> {
            db.put(bytes("a"), bytes("12345678"));
            db.put(bytes("b"), bytes("1234"));
            db.put(bytes("c"), bytes("123456789"));
        });

        assertThat(assertCopied().err()).contains("values that have not 8 bytes: 2, the first at the key 62 in");
    }

    @Test
    void delimiterThatNoBuiltInOperatorTakesIsNamed() throws Exception {
        try (StringAppendOperator append = new StringAppendOperator("-".repeat(65))) {
            write(options -> options.setMergeOperator(append), this::mergeInFilesAndLog);
        }

        assertThat(assertCopied().err()).contains("merges need an operator of yours");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void compactionFilterOfTheApplicationIsNamed(boolean ttl) throws Exception {
        try (RemoveEmptyValueCompactionFilter filter = new RemoveEmptyValueCompactionFilter()) {
            write(
                    (options, path) -> ttl ? TtlDB.open(options, path) : RocksDB.open(options, path),
                    options -> options.setCompactionFilter(filter),
                    RocksFixture::putOne);
        }

        assertThat(assertCopied().err()).contains("filter RemoveEmptyValueCompactionFilter is not carried over");
    }

    @ParameterizedTest
    @ValueSource(strings = {" ", ";", "\n", "\\", "{", "; ", "\r\n", "#:$", "{a}", "→"})
    void appendsKeepTheirDelimiter(String delimiter) throws Exception {
        try (StringAppendOperator append = new StringAppendOperator(delimiter)) {
            write(options -> options.setMergeOperator(append), this::mergeInFilesAndLog);
        }

        assertCopied();
    }

    @ParameterizedTest
    @ValueSource(chars = {0, 0xFF})
    void delimiterMayBeAnyByte(char delimiter) throws Exception {
        try (StringAppendOperator append = new StringAppendOperator(delimiter)) {
            write(options -> options.setMergeOperator(append), this::mergeInFilesAndLog);
        }

        assertCopied();
    }

    @Test
    void delimiterThatIsNotRecordedIsAskedFor() throws Exception {
        try (StringAppendOperator append = new StringAppendOperator("")) {
            write(options -> options.setMergeOperator(append), this::mergeInFilesAndLog);
        }

        assertRefused("--delimiter");
        assertCopied("--delimiter", "");
    }

    @Test
    void checkpointIsCopiedIntoAnEmptyFolder() throws Exception {
        write(_ -> {}, db -> {
            putOne(db);
            try (Checkpoint checkpoint = Checkpoint.create(db)) {
                checkpoint.createCheckpoint(dir.resolve("checkpoint").toString());
            }
        });
        source = dir.resolve("checkpoint");
        Files.createDirectories(target);

        assertCopied().printed("keyspace 'default': 1 entry\ncopied and verified 1 entry\n");
    }
}
