package io.colom.tests.rocks;

import static io.colom.tests.support.Data.bytes;
import static io.colom.tests.support.Data.noise;
import static io.colom.tests.support.Data.numbered;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.tests.support.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rocksdb.Checkpoint;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.CompactionStyle;
import org.rocksdb.CompressionType;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.StringAppendOperator;
import org.rocksdb.Transaction;
import org.rocksdb.TransactionDB;
import org.rocksdb.TransactionDBOptions;
import org.rocksdb.TtlDB;
import org.rocksdb.WriteOptions;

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
    @CsvSource({"uint64add, aaaaaaaa", "stringappend, '00000000,11111111'"})
    void builtInOperatorsGoOnWorking(String operator, String merged) throws Exception {
        write(options -> options.setMergeOperatorName(operator), db -> db.merge(bytes("k"), bytes("00000000")));
        assertCopied();

        try (Colom db = Colom.open(target)) {
            db.merge(bytes("k"), bytes("11111111"));
            assertThat(db.get(bytes("k"))).isEqualTo(bytes(merged));
        }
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

    @ParameterizedTest
    @ValueSource(strings = {"", "stringappend", "uint64add"})
    void valuesOfATtlDbLoseTheirTimestamps(String operator) throws Exception {
        write(
                (options, path) -> TtlDB.open(options, path, 1000, false),
                options -> options.setMergeOperatorName(operator),
                db -> {
                    db.put(bytes("empty"), new byte[0]);
                    if (!operator.isEmpty()) {
                        mergeInFilesAndLog(db);
                    }
                });
        assertThat(expected.get("default")).containsEntry("empty", "");

        assertThat(assertCopied().err()).contains("without their timestamps, and will not expire");
    }

    @Test
    void transactionsThatWerePreparedAndCommittedAreThere() throws Exception {
        try (TransactionDBOptions plain = new TransactionDBOptions();
                WriteOptions writing = new WriteOptions()) {
            write((options, path) -> TransactionDB.open(options, plain, path), _ -> {}, db -> {
                try (Transaction transaction = ((TransactionDB) db).beginTransaction(writing)) {
                    transaction.setName("t");
                    transaction.put(bytes("k"), bytes("v"));
                    transaction.prepare();
                    transaction.commit();
                }
            });
        }

        assertThat(assertCopied().out()).endsWith("verified 1 entry\n");
    }

    @Test
    void logsInAnotherFolderAreFound() throws Exception {
        write(options -> options.setWalDir(dir.resolve("wal").toString()), RocksFixture::putOne);

        assertThat(assertCopied().err()).contains("reading the write-ahead logs in " + dir.resolve("wal"));
    }

    @Test
    void logsThatHaveMovedAreAskedFor() throws Exception {
        write(options -> options.setWalDir(dir.resolve("wal").toString()), RocksFixture::putOne);
        Path moved = Files.move(dir.resolve("wal"), dir.resolve("moved"));

        assertRefused("--wal-dir");
        run("--wal-dir", dir.resolve("wal")).refused(1, "there is no folder");
        assertCopied("--wal-dir", moved);
    }

    @Test
    void copiedFolderIsNotReadWithTheLogsOfItsOriginal() throws Exception {
        write(options -> options.setWalDir(source.toString()), RocksFixture::putOne);
        Path original = source;
        source = Folders.copy(original, dir.resolve("copy"));
        // Older releases record the folder even if it is the database's own.
        editNewest("OPTIONS", text -> text.replace("[DBOptions]", "[DBOptions]\nwal_dir=" + original + "\n"));

        assertRefused("--wal-dir");
        Files.move(original, dir.resolve("gone"));
        assertCopied();
    }

    @Test
    void tornEndOfTheLogIsDroppedAsRocksDbDropsIt() throws Exception {
        write(_ -> {}, db -> {
            putOne(db);
            db.put(bytes("torn"), noise(1, 100));
        });
        editNewest(".log", text -> text.substring(0, text.length() - 10));
        expected.get("default").remove("torn");

        assertCopied();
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
