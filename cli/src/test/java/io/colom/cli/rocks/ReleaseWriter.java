package io.colom.cli.rocks;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;

import io.colom.testkit.Folders;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.concurrent.Callable;
import org.rocksdb.BuiltinComparator;
import org.rocksdb.Checkpoint;
import org.rocksdb.CompactionStyle;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.Transaction;
import org.rocksdb.TransactionDB;
import org.rocksdb.TransactionDBOptions;
import org.rocksdb.TtlDB;
import org.rocksdb.WALRecoveryMode;
import org.rocksdb.WriteOptions;

/**
 * Writes a folder of each kind with whichever release of RocksDB is on the class path, so it makes only the calls that
 * all of them have. Beside each folder, a file with the suffix {@code .gets} holds what that release's gets gave.
 */
final class ReleaseWriter {
    static final int TTL_SECONDS = 3600;
    private static final int KEYS = 2000;

    private final Path root;

    private ReleaseWriter(Path root) {
        this.root = root;
    }

    public static void main(String[] arguments) throws Exception {
        RocksDB.loadLibrary();
        ReleaseWriter writer = new ReleaseWriter(Path.of(arguments[0]));
        for (String operator : List.of("uint64add", "max", "stringappend")) {
            writer.plain(operator, options().setMergeOperatorName(operator));
        }
        writer.plain(
                "reversed",
                options().setMergeOperatorName("max").setComparator(BuiltinComparator.REVERSE_BYTEWISE_COMPARATOR));
        writer.plain(
                "fifo",
                options()
                        .setMergeOperatorName("max")
                        .setCompactionStyle(CompactionStyle.FIFO)
                        .setTtl(TTL_SECONDS));
        writer.checkpoint("checkpoint", options());
        writer.checkpoint("checkpoint-wal", options().setWalDir(writer.path("wal")));
        writer.recycled();
        writer.ttl();
        writer.prepared();
        writer.oddValues();
    }

    /** The process is short, so nothing but the databases is closed. */
    private static Options options() {
        return new Options().setCreateIfMissing(true).setAllowFAllocate(false);
    }

    private String path(String name) {
        return root.resolve(name).toString();
    }

    private void plain(String name, Options options) throws Exception {
        writeLayers(name, () -> RocksDB.open(options, path(name)), db -> {
            db.deleteRange(numbered("k", name.equals("reversed") ? 30 : 10), numbered("k", 20));
        });
    }

    /** Each opening flushes the writes of the one before, and those of the last stay in the log. */
    private void writeLayers(String name, Callable<RocksDB> opener, RocksFixture.Writes more) throws Exception {
        Random random = new Random(1);
        for (int layer = 0; layer < 3; layer++) {
            try (RocksDB db = opener.call()) {
                for (int i = 0; i < 300; i++) {
                    byte[] key = numbered("k", random.nextInt(300));
                    switch (random.nextInt(4)) {
                        case 0 -> db.delete(key);
                        case 1 -> db.merge(key, noise(random.nextLong(), 8));
                        default -> db.put(key, noise(random.nextLong(), 8));
                    }
                }
                more.to(db);
                recordGets(db, name);
            }
        }
    }

    private static void putAll(RocksDB db, int count, String value) throws RocksDBException {
        for (int i = 0; i < count; i++) {
            db.put(numbered("k", i), bytes(value));
        }
    }

    /** The live database goes on, through a flush, and leaves writes in its log. */
    private void checkpoint(String name, Options options) throws Exception {
        try (RocksDB db = RocksDB.open(options, path(name + "-live"))) {
            putAll(db, 100, "at the checkpoint");
            Checkpoint.create(db).createCheckpoint(path(name));
            recordGets(db, name);
            putAll(db, 100, "flushed later");
            db.flush(new FlushOptions());
            putAll(db, 10, "logged later");
            recordGets(db, name + "-live");
        }
    }

    /** Copied while it is open, so that an earlier log's longer records still follow the newest log's. */
    private void recycled() throws Exception {
        // Some releases recycle logs only in this mode.
        Options options = options().setRecycleLogFileNum(2).setWalRecoveryMode(WALRecoveryMode.SkipAnyCorruptedRecords);
        try (RocksDB db = RocksDB.open(options, path("recycled-live"))) {
            for (int round = 0; round < 3; round++) {
                putAll(db, KEYS, "an earlier and longer value");
                db.flush(new FlushOptions());
            }
            putAll(db, KEYS, "logged");
            db.disableFileDeletions();
            Folders.copy(root.resolve("recycled-live"), root.resolve("recycled"));
            recordGets(db, "recycled");
        }
    }

    private void ttl() throws Exception {
        writeLayers(
                "ttl",
                () -> TtlDB.open(options().setMergeOperatorName("uint64add"), path("ttl"), TTL_SECONDS, false),
                _ -> {});
    }

    private void oddValues() throws Exception {
        try (RocksDB db = RocksDB.open(options(), path("unstamped"))) {
            putAll(db, 1, "value 1");
        }
        TtlDB.open(options(), path("unstamped"), TTL_SECONDS, false).close();
        try (RocksDB db = RocksDB.open(options().setMergeOperatorName("uint64add"), path("short"))) {
            putAll(db, 2, "four");
            db.merge(numbered("k", 1), noise(1, 8));
            recordGets(db, "short");
        }
    }

    private void prepared() throws Exception {
        try (TransactionDB db = TransactionDB.open(options(), new TransactionDBOptions(), path("decided"));
                Transaction committed = db.beginTransaction(new WriteOptions());
                Transaction pending = db.beginTransaction(new WriteOptions())) {
            committed.setName("order-1");
            committed.put(numbered("k", 1), bytes("v"));
            prepare(committed);
            pending.setName("order-2");
            pending.put(numbered("k", 2), bytes("v"));
            prepare(pending);
            committed.commit();
            db.flush(new FlushOptions());
            db.disableFileDeletions();
            Folders.copy(root.resolve("decided"), root.resolve("undecided"));
            pending.commit();
            recordGets(db, "decided");
        }
    }

    /** The oldest release has the method, but hides it. */
    private static void prepare(Transaction transaction) throws ReflectiveOperationException {
        Method prepare = Transaction.class.getDeclaredMethod("prepare");
        prepare.setAccessible(true);
        prepare.invoke(transaction);
    }

    private void recordGets(RocksDB db, String name) throws IOException, RocksDBException {
        Properties gets = new Properties();
        for (int i = 0; i < KEYS; i++) {
            byte[] value = db.get(numbered("k", i));
            if (value != null) {
                gets.setProperty(text(numbered("k", i)), text(value));
            }
        }
        try (OutputStream out = Files.newOutputStream(root.resolve(name + ".gets"))) {
            gets.store(out, null);
        }
    }
}
