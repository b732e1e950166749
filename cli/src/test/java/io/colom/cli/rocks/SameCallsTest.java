package io.colom.cli.rocks;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.contents;
import static io.colom.testkit.store.Data.filesOf;
import static io.colom.testkit.store.Data.keysOf;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.range;
import static io.colom.testkit.store.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Backups;
import io.colom.Colom;
import io.colom.ColomException;
import io.colom.KeyRange;
import io.colom.testkit.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.rocksdb.BackupEngine;
import org.rocksdb.BackupEngineOptions;
import org.rocksdb.Checkpoint;
import org.rocksdb.Env;
import org.rocksdb.Options;
import org.rocksdb.Range;
import org.rocksdb.ReadOptions;
import org.rocksdb.RestoreOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.SizeApproximationFlag;
import org.rocksdb.Slice;
import org.rocksdb.WriteBatchWithIndex;
import org.rocksdb.WriteOptions;

/**
 * The table of calls in docs/from-rocksdb.md, on both engines. RocksDifferenceTest has the writes, batches, gets, moves
 * of cursors and snapshots, and DifferentBehaviourTest the transactions and expiry.
 */
class SameCallsTest extends BothEngines {
    private Colom openOursToRead() {
        return own(Colom.open(
                dir.resolve("ours"), io.colom.Options.builder().readOnly(true).build()));
    }

    @Test
    void readersBesideAWriterSeeTheStateOfTheirOpening() throws Exception {
        open();
        put("1", "a");
        RocksDB theirReader = own(RocksDB.openReadOnly(own(new Options()), path("theirs")));
        RocksDB secondary = own(RocksDB.openAsSecondary(own(new Options()), path("theirs"), path("secondary")));
        Colom ourReader = openOursToRead();
        put("2", "a");

        assertBothHold(theirReader, ourReader, Map.of("a", "1"));
        assertBothHold(secondary, ourReader, Map.of("a", "1"));
        assertThatThrownBy(() -> theirReader.put(KEY, KEY)).isInstanceOf(RocksDBException.class);
        assertThatThrownBy(() -> ourReader.put(KEY, KEY)).hasMessageContaining("read-only");
        secondary.tryCatchUpWithPrimary();
        assertBothHold(secondary, openOursToRead(), Map.of("a", "2"));
    }

    @Test
    void familiesAreCreatedListedAndDropped() throws Exception {
        open();
        theirs.put(createFamily("kept"), KEY, KEY);
        ours.keyspace("kept").put(KEY, KEY);
        theirs.dropColumnFamily(createFamily("dropped"));
        ours.dropKeyspace(ours.keyspace("dropped").name());

        assertBothHold(Map.of());
        assertThat(RocksDB.listColumnFamilies(own(new Options()), path("theirs")))
                .map(name -> text(name))
                .containsExactlyInAnyOrderElementsOf(ours.keyspaces())
                .containsExactly("default", "kept");
    }

    @Test
    void syncsAndCompactionsOfARangeChangeNoAnswer() throws Exception {
        open();
        put("1", "a", "b", "c");
        put("2", "b");
        theirs.syncWal();
        ours.sync();
        theirs.compactRange(theirs.getDefaultColumnFamily(), bytes("a"), bytes("c"));
        ours.keyspace("default").compact(range("a", "c"));

        assertBothHold(Map.of("a", "1", "b", "2", "c", "1"));
        assertThat(theirs.getLiveFilesMetaData()).hasSize(filesOf(ours)).hasSize(1);
    }

    @Test
    void singleDeleteIsADelete() throws Exception {
        open();
        put("v", "a", "b");
        theirs.singleDelete(bytes("a"));
        ours.delete(bytes("a"));

        assertBothHold(Map.of("b", "v"));
    }

    @Test
    void getsIntoBuffersOfSeveralKeysAndOfPresence() throws Exception {
        open();
        put("value", "a");
        put("", "empty");
        List<byte[]> keys = List.of(bytes("empty"), bytes("absent"), bytes("a"), bytes("a"));

        assertThat(ours.getAll(keys)).containsExactlyElementsOf(theirs.multiGetAsList(keys));
        for (byte[] key : keys) {
            byte[] theirBuffer = new byte[8];
            byte[] ourBuffer = new byte[8];
            assertThat(ours.get(key, ourBuffer, 0)).isEqualTo(theirs.get(key, theirBuffer));
            assertThat(ourBuffer).isEqualTo(theirBuffer);
            assertThat(ours.get(key, new byte[0], 0) >= 0).isEqualTo(theirs.keyExists(key));
        }
    }

    @Test
    void boundsIncludeTheLowerAndExcludeTheUpper() throws Exception {
        open();
        put("v", "a", "b", "bb", "c");
        ReadOptions bounded = own(new ReadOptions())
                .setIterateLowerBound(own(new Slice("b")))
                .setIterateUpperBound(own(new Slice("c")));

        assertThat(entries(theirs.newIterator(bounded)).keySet())
                .containsExactly("b", "bb")
                .containsExactlyElementsOf(keysOf(ours, range("b", "c")))
                .containsExactlyElementsOf(keysOf(ours, KeyRange.prefix(bytes("b"))));
    }

    @Test
    void transactionReadsItsOwnWritesAsABatchWithAnIndexDoes() throws Exception {
        open();
        put("old", "a", "b");
        WriteBatchWithIndex batch = own(new WriteBatchWithIndex(true));
        batch.put(bytes("c"), bytes("new"));
        batch.delete(bytes("a"));
        io.colom.Transaction transaction =
                own(ours.begin()).put(bytes("c"), bytes("new")).delete(bytes("a"));
        Map<String, String> after = Map.of("b", "old", "c", "new");

        assertThat(entries(batch.newIteratorWithBase(theirs.newIterator())))
                .isEqualTo(contents(transaction))
                .isEqualTo(after);
        assertBothHold(Map.of("a", "old", "b", "old"));
        theirs.write(own(new WriteOptions()), batch);
        transaction.commit();
        assertBothHold(after);
    }

    @Test
    void estimatesAndStatisticsFollowTheData() throws Exception {
        open();
        for (int i = 0; i < 1000; i++) {
            put(text(noise(i, 100)), text(numbered("k", i)));
        }
        flushTheirs();
        ours.flush();
        List<Range> all = List.of(new Range(own(new Slice("a")), own(new Slice("z"))));
        long theirBytes = theirs.getApproximateSizes(all, SizeApproximationFlag.INCLUDE_FILES)[0];

        assertThat(ours.keyspace("default").estimate(range("a", "z"))).satisfies(estimate -> {
            assertThat(estimate.entries()).isEqualTo(theirs.getLongProperty("rocksdb.estimate-num-keys"));
            assertThat(estimate.bytes()).isBetween(theirBytes * 3 / 4, theirBytes * 5 / 4);
        });
        assertThat(filesOf(ours)).isOne().hasToString(theirs.getProperty("rocksdb.num-files-at-level0"));
    }

    @Test
    void checkpointsAndBackupsHoldTheStateOfTheirMoment() throws Exception {
        open();
        BackupEngine theirBackups = own(BackupEngine.open(
                Env.getDefault(),
                own(new BackupEngineOptions(
                        Files.createDirectory(dir.resolve("their backups")).toString()))));
        Backups ourBackups = Backups.in(dir.resolve("our backups"));
        for (String value : List.of("1", "2")) {
            put(value, "a");
            theirBackups.createNewBackup(theirs);
            ourBackups.create(ours);
        }
        own(Checkpoint.create(theirs)).createCheckpoint(path("their checkpoint"));
        ours.checkpoint(dir.resolve("our checkpoint"));
        put("3", "a");
        theirBackups.purgeOldBackups(1);
        ourBackups.prune(1);
        ourBackups.verify();
        theirBackups.restoreDbFromLatestBackup(
                path("their restored"), path("their restored"), own(new RestoreOptions(false)));
        ourBackups.restore(dir.resolve("our restored"));

        assertThat(ourBackups.list())
                .hasSameSizeAs(theirBackups.getBackupInfo())
                .hasSize(1);
        for (String copy : List.of("checkpoint", "restored")) {
            assertBothHold(
                    own(RocksDB.open(own(new Options()), path("their " + copy))),
                    own(Colom.open(dir.resolve("our " + copy))),
                    Map.of("a", "2"));
        }
    }

    @Test
    void damageFailsVerificationAndCursors() throws Exception {
        open();
        for (int i = 0; i < 1000; i++) {
            put(text(noise(i, 100)), text(numbered("k", i)));
        }
        open();
        theirs.verifyChecksum();
        ours.verify();
        closeAll();
        for (String engine : List.of("theirs", "ours")) {
            for (Path file : Folders.files(dir.resolve(engine))) {
                if (file.toString().matches(".*\\.(sst|run)")) {
                    RocksFixture.flipBit(file, 50_000, 0);
                }
            }
        }
        open();

        assertThatThrownBy(theirs::verifyChecksum).isInstanceOf(RocksDBException.class);
        assertThatThrownBy(ours::verify).isInstanceOf(ColomException.class);
        assertThatThrownBy(() -> entries(theirs.newIterator())).isInstanceOf(RocksDBException.class);
        assertThatThrownBy(() -> contents(ours)).isInstanceOf(ColomException.class);
    }
}
