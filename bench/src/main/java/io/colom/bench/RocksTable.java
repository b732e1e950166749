package io.colom.bench;

import io.colom.ycsb.internal.ByteTable;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/**
 * One thread's handle on a column family. It reads into a buffer and copies from there, which beats allocating inside
 * JNI, and refreshes one iterator, which beats making a new one for each scan.
 */
final class RocksTable implements Engine.Table {
    private final RocksDB db;
    private final ColumnFamilyHandle family;
    private final RocksOptions options;
    private byte[] buffer = new byte[4096];
    private @Nullable IteratorEntry scanner;

    RocksTable(RocksDB db, ColumnFamilyHandle family, RocksOptions options) {
        this.db = db;
        this.family = family;
        this.options = options;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        try {
            int length;
            do {
                length = db.get(family, options.reads, key, buffer);
            } while (growsTo(length));
            return length == RocksDB.NOT_FOUND ? null : Arrays.copyOf(buffer, length);
        } catch (RocksDBException e) {
            throw RocksEngine.failure(e);
        }
    }

    @Override
    public int get(byte[] key, byte[] target) {
        try {
            return db.get(family, options.reads, key, target);
        } catch (RocksDBException e) {
            throw RocksEngine.failure(e);
        }
    }

    /** Grows the buffer if a result of {@code length} bytes was cut short, and says whether it was. */
    private boolean growsTo(int length) {
        if (length <= buffer.length) {
            return false;
        }
        buffer = new byte[length];
        return true;
    }

    @Override
    public void put(byte[] key, byte[] value) {
        try {
            db.put(family, options.writes, key, value);
        } catch (RocksDBException e) {
            throw RocksEngine.failure(e);
        }
    }

    @Override
    public void delete(byte[] key) {
        try {
            db.delete(family, options.writes, key);
        } catch (RocksDBException e) {
            throw RocksEngine.failure(e);
        }
    }

    @Override
    public void scan(byte[] from, int limit, Consumer<ByteTable.Entry> visitor) {
        IteratorEntry entry = scanner();
        RocksIterator iterator = entry.iterator;
        try {
            iterator.refresh();
            iterator.seek(from);
            for (int remaining = limit; remaining > 0 && iterator.isValid(); remaining--) {
                visitor.accept(entry);
                if (remaining > 1) {
                    iterator.next();
                }
            }
            iterator.status();
        } catch (RocksDBException e) {
            throw RocksEngine.failure(e);
        }
    }

    @Override
    public void scanBackwards(Consumer<ByteTable.Entry> visitor) {
        IteratorEntry entry = scanner();
        RocksIterator iterator = entry.iterator;
        try {
            iterator.refresh();
            for (iterator.seekToLast(); iterator.isValid(); iterator.prev()) {
                visitor.accept(entry);
            }
            iterator.status();
        } catch (RocksDBException e) {
            throw RocksEngine.failure(e);
        }
    }

    private IteratorEntry scanner() {
        if (scanner == null) {
            scanner = new IteratorEntry(db.newIterator(family, options.reads));
        }
        return scanner;
    }

    @Override
    public void close() {
        if (scanner != null) {
            scanner.iterator.close();
            scanner = null;
        }
    }

    private final class IteratorEntry implements ByteTable.Entry {
        final RocksIterator iterator;

        IteratorEntry(RocksIterator iterator) {
            this.iterator = iterator;
        }

        @Override
        public byte[] key() {
            int length = iterator.key(buffer);
            return growsTo(length) ? iterator.key() : Arrays.copyOf(buffer, length);
        }

        @Override
        public byte[] value() {
            int length = iterator.value(buffer);
            return growsTo(length) ? iterator.value() : Arrays.copyOf(buffer, length);
        }

        @Override
        public int key(byte[] target) {
            return iterator.key(target);
        }

        @Override
        public int value(byte[] target) {
            return iterator.value(target);
        }
    }
}
