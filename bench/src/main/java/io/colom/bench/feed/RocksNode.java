package io.colom.bench.feed;

import io.colom.bench.BenchmarkException;
import io.colom.bench.Contender;
import io.colom.bench.RocksEngine;
import io.colom.bench.RocksOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.TransactionLogIterator;
import org.rocksdb.WriteBatch;

/** A RocksDB store in a role: a primary archives its logs, and a follower is a secondary instance. */
final class RocksNode implements Node {
    private static final int KEEP_ALL_FILES_OPEN = -1;

    private final RocksOptions options;
    private final RocksDB db;

    /** A call to RocksDB. */
    private interface Call<T> {
        T call() throws RocksDBException;
    }

    RocksNode(Contender contender, Path dir, Role role) {
        options = contender.rocksOptions();
        Options all = options.own(new Options(options.store, options.table))
                .setMaxOpenFiles(KEEP_ALL_FILES_OPEN)
                .setWalTtlSeconds(role == Role.PRIMARY ? Duration.ofDays(1).toSeconds() : 0);
        db = options.own(unchecked(() -> role == Role.FOLLOWER
                ? RocksDB.openAsSecondary(all, dir.toString(), dir + "-secondary")
                : RocksDB.open(all, dir.toString())));
    }

    private static <T> T unchecked(Call<T> call) {
        try {
            return call.call();
        } catch (RocksDBException e) {
            throw RocksEngine.failure(e);
        }
    }

    @Override
    public void put(byte[] key, byte[] value) {
        try {
            db.put(options.writes, key, value);
        } catch (RocksDBException e) {
            throw RocksEngine.failure(e);
        }
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return unchecked(() -> db.get(options.reads, key));
    }

    @Override
    public long position() {
        return db.getLatestSequenceNumber();
    }

    @Override
    public void read(long position, int commits, Consumer<byte[]> target) {
        try (TransactionLogIterator updates = unchecked(() -> db.getUpdatesSince(position + 1))) {
            for (int i = 0; i < commits; i++) {
                if (i > 0) {
                    updates.next();
                }
                if (!updates.isValid()) {
                    throw new BenchmarkException("RocksDB's updates end early");
                }
                try (WriteBatch batch = updates.getBatch().writeBatch()) {
                    target.accept(unchecked(batch::data));
                }
            }
        }
    }

    @Override
    public void apply(byte[] commit) {
        try (WriteBatch batch = new WriteBatch(commit)) {
            db.write(options.writes, batch);
        } catch (RocksDBException e) {
            throw RocksEngine.failure(e);
        }
    }

    @Override
    public void refresh() {
        try {
            db.tryCatchUpWithPrimary();
        } catch (RocksDBException e) {
            throw RocksEngine.failure(e);
        }
    }

    @Override
    public void close() {
        options.close();
    }
}
