package io.colom.cli.rocks;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.colom.testkit.Folders;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.Transaction;
import org.rocksdb.TransactionDB;
import org.rocksdb.TransactionDBOptions;
import org.rocksdb.TxnDBWritePolicy;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** A copy holds every write of the database's own write-ahead logs, and none of another's. */
class LogsTest extends RocksFixture {
    private static final int BLOCK_BYTES = 32 << 10;

    private Path writeWithLogsElsewhere() throws Exception {
        Path wal = dir.resolve("wal");
        write(options -> options.setWalDir(wal.toString()), RocksFixture::putOne);
        return wal;
    }

    @Test
    void logsInAnotherFolderAreReadOnlyOnRequest() throws Exception {
        Path wal = writeWithLogsElsewhere();

        assertRefused("are in " + wal + ", and logs outside it are read only on request");
        assertCopied("--wal-dir", wal);
    }

    @Test
    void logsThatHaveMovedAreAskedFor() throws Exception {
        Path moved = Files.move(writeWithLogsElsewhere(), dir.resolve("moved"));

        assertRefused("--wal-dir");
        assertRefused("there is no folder", "--wal-dir", dir.resolve("wal"));
        assertRefused("holds no write-ahead log", "--wal-dir", dir);
        assertCopied("--wal-dir", moved);
    }

    @Test
    void logsLeftFromBeforeTheFolderOfLogsWasSetAreNotTrusted() throws Exception {
        write(_ -> {}, db -> db.put(bytes("k"), bytes("stale")));
        Path wal = writeWithLogsElsewhere();
        assertThat(files(".log")).isNotEmpty();

        assertRefused("--wal-dir");
        assertCopied("--wal-dir", wal);
    }

    @Test
    void tornEndOfTheLogIsDroppedAsRocksDbDropsIt() throws Exception {
        write(_ -> {}, db -> {
            putOne(db);
            db.put(bytes("torn"), noise(1, 100_000));
        });
        editNewest(".log", text -> text.substring(0, text.length() - 10));
        expected.get("default").remove("torn");

        assertCopied();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void flippedBitInAnyFieldOfALogIsRefused(int recycled) throws Exception {
        write(options -> options.setRecycleLogFileNum(recycled), db -> {
            putOne(db);
            putOne(db);
        });
        Path log = files(".log").getLast();
        int recordBytes = (int) Files.size(log) / 2;

        // The checksum, the length's two bytes, the type, the log's number if there is one, and the payload.
        for (int offset : new int[] {0, 4, 5, 6, 7, recordBytes - 1}) {
            for (int bit : new int[] {0, 2, 7}) {
                for (int record = 0; record < 2; record++) {
                    flipBit(log, record * recordBytes + offset, bit);
                    run("--dry-run").refused(1, "cannot read");
                    flipBit(log, record * recordBytes + offset, bit);
                }
            }
        }
        assertCopied();
    }

    @Test
    void blockOfZerosInALogIsRefused() throws Exception {
        // Each record fills a block, so that no fragment is left over to betray the hole.
        write(_ -> {}, db -> {
            for (int i = 0; i < 3; i++) {
                db.put(numbered("k", i), noise(i, BLOCK_BYTES - 32));
            }
        });
        assertThat(files(".log").getLast()).hasSize(3 * BLOCK_BYTES);
        editNewest(
                ".log",
                text -> text.substring(0, BLOCK_BYTES) + "\0".repeat(BLOCK_BYTES) + text.substring(2 * BLOCK_BYTES));

        assertRefused("damaged at offset " + BLOCK_BYTES);
    }

    @Test
    void wrongLengthInTheManifestIsRefused() throws Exception {
        write(_ -> {}, db -> {
            putOne(db);
            flush(db);
        });
        Path manifest = files("MANIFEST").getLast();
        ByteBuffer records = ByteBuffer.wrap(Files.readAllBytes(manifest)).order(ByteOrder.LITTLE_ENDIAN);
        int last = 0;
        for (int next = 0; next < records.limit(); next += 7 + records.getChar(next + 4)) {
            last = next;
        }
        flipBit(manifest, last + 5, 4);

        assertRefused("damaged at offset " + last);
    }

    /** Only the default family is flushed, so the other keeps three logs alive. */
    private void writeThreeLogs() throws Exception {
        write(_ -> {}, db -> {
            ColumnFamilyHandle idle = createFamily(db, bytes("idle"));
            try (FlushOptions waiting = new FlushOptions();
                    WriteOptions unlogged = new WriteOptions().setDisableWAL(true)) {
                db.put(idle, bytes("a"), bytes("v"));
                db.put(unlogged, bytes("unlogged"), bytes("v"));
                db.flush(waiting);
                db.put(idle, bytes("b"), bytes("v"));
                putOne(db);
                db.flush(waiting);
                db.put(idle, bytes("c"), bytes("v"));
            }
            Folders.copy(source, dir.resolve("crashed"));
        });
        source = dir.resolve("crashed");
        assertThat(files(".log")).hasSize(3);
    }

    @Test
    void unloggedWritesThatWereFlushedLeaveNoHole() throws Exception {
        writeThreeLogs();

        assertCopied();
    }

    @Test
    void logThatIsCutShortBeforeALaterOneIsRefused() throws Exception {
        write(_ -> {}, db -> {
            putOne(db);
            db.put(bytes("cut"), bytes("v"));
        });
        write(options -> options.setAvoidFlushDuringRecovery(true), db -> db.put(bytes("later"), bytes("v")));
        try (FileChannel older = FileChannel.open(files(".log").getFirst(), StandardOpenOption.WRITE)) {
            older.truncate(older.size() - 1);
        }

        assertRefused("are missing");
    }

    @Test
    void logThatIsLostBeforeALaterOneIsRefused() throws Exception {
        write(_ -> {}, RocksFixture::putOne);
        write(options -> options.setAvoidFlushDuringRecovery(true), db -> db.put(bytes("later"), bytes("v")));
        assertThat(run("--dry-run").out()).endsWith("would copy 2 entries\n");
        Files.delete(files(".log").getFirst());

        assertRefused("are missing");
    }

    @Test
    void olderManifestIsNotMixedWithTheNewerLog() throws Exception {
        byte[][] older = new byte[1][];
        write(_ -> {}, db -> {
            older[0] = Files.readAllBytes(files("MANIFEST").getLast());
            putOne(db);
            flush(db);
            db.put(bytes("later"), bytes("v"));
        });
        Files.write(files("MANIFEST").getLast(), older[0]);

        assertRefused("are missing");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void compressedLogsAreRead(int recycled) throws Exception {
        Properties settings = new Properties();
        settings.putAll(
                Map.of("wal_compression", "kZSTD", "create_if_missing", "true", "recycle_log_file_num", "" + recycled));
        try (DBOptions compressing = DBOptions.getDBOptionsFromProps(settings);
                ColumnFamilyOptions family = new ColumnFamilyOptions();
                Options options = new Options(compressing, family)) {
            write((_, path) -> RocksDB.open(options, path), _ -> {}, db -> {
                putOne(db);
                db.put(bytes("long"), noise(1, 100_000));
            });
        }

        assertCopied();
    }

    private void writeTransactions(TxnDBWritePolicy policy, Writes writes) throws Exception {
        try (TransactionDBOptions chosen = new TransactionDBOptions().setWritePolicy(policy)) {
            write((options, path) -> TransactionDB.open(options, chosen, path), _ -> {}, writes);
        }
    }

    private static Transaction prepare(RocksDB db, String name) throws RocksDBException {
        try (WriteOptions writing = new WriteOptions()) {
            Transaction transaction = ((TransactionDB) db).beginTransaction(writing);
            transaction.setName(name);
            transaction.put(bytes(name), bytes("v"));
            transaction.delete(bytes(name + " too"));
            transaction.prepare();
            return transaction;
        }
    }

    @Test
    void transactionsThatWereDecidedAreCopiedAsDecided() throws Exception {
        writeTransactions(TxnDBWritePolicy.WRITE_COMMITTED, db -> {
            try (Transaction early = prepare(db, "early");
                    Transaction undone = prepare(db, "undone");
                    Transaction late = prepare(db, "late")) {
                putOne(db);
                early.commit();
                flush(db);
                undone.rollback();
                late.commit();
                putOne(db);
            }
        });

        assertThat(expected.get("default")).containsOnlyKeys("early", "k", "late");
        assertCopied();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void logsOfAnotherWritePolicyAreRefusedUntilTheyAreEmptied(boolean twoPhases) throws Exception {
        writeTransactions(TxnDBWritePolicy.WRITE_PREPARED, db -> {
            if (twoPhases) {
                try (Transaction transaction = prepare(db, "t")) {
                    transaction.commit();
                }
            }
            // A batch takes one sequence number under this policy, so a plain replay takes the first k for the newer.
            for (List<String> keys : List.of(List.of("a", "b", "k"), List.of("k", "y", "z"))) {
                try (WriteBatch batch = new WriteBatch();
                        WriteOptions writing = new WriteOptions()) {
                    for (String key : keys) {
                        batch.put(bytes(key), bytes(keys.toString()));
                    }
                    db.write(writing, batch);
                }
            }
        });

        assertRefused("WritePolicy");
        writeTransactions(TxnDBWritePolicy.WRITE_PREPARED, db -> {
            putOne(db);
            flush(db);
        });
        assertCopied();
    }
}
