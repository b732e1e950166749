package io.colom.bench;

import io.colom.table.Table;
import io.colom.ycsb.internal.ByteTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.Cursor;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.GetOp;
import org.lmdbjava.Txn;

/**
 * LMDB as the mark for the reads of a mapped store. Nothing is synced, and a handle keeps one read transaction open
 * between its own writes, so it does not see the writes of others.
 */
public final class LmdbEngine implements Engine {
    /** What its binding needs, and its checks of arguments turned off. */
    public static final List<String> JVM_OPTIONS = List.of(
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "-Dlmdbjava.disable.checks=true");

    private static final long MAP_BYTES = 1L << 40;
    private static final int MAX_READERS = 1024;
    private static final int MAX_ITEM_BYTES = 511;

    private final Env<ByteBuffer> env;

    public LmdbEngine(Path dir) throws IOException {
        env = Env.create()
                .setMapSize(MAP_BYTES)
                .setMaxDbs(1)
                .setMaxReaders(MAX_READERS)
                .open(
                        Files.createDirectories(dir).toFile(),
                        EnvFlags.MDB_NOSYNC,
                        EnvFlags.MDB_WRITEMAP,
                        EnvFlags.MDB_NOTLS);
    }

    @Override
    public synchronized Table table(String name) {
        return new Handle(env.openDbi(name, DbiFlags.MDB_CREATE));
    }

    @Override
    public void compact() {}

    @Override
    public void awaitMerges() {}

    @Override
    public String describeLevels() {
        return "one B-tree";
    }

    @Override
    public void close() {
        env.close();
    }

    private final class Handle implements Table, ByteTable.Entry {
        private final Dbi<ByteBuffer> dbi;
        private final ByteBuffer keyBuffer = ByteBuffer.allocateDirect(MAX_ITEM_BYTES);
        private final ByteBuffer valueBuffer = ByteBuffer.allocateDirect(MAX_ITEM_BYTES);
        private @Nullable Txn<ByteBuffer> reading;
        private @Nullable Cursor<ByteBuffer> cursor;

        Handle(Dbi<ByteBuffer> dbi) {
            this.dbi = dbi;
        }

        @Override
        public byte @Nullable [] get(byte[] key) {
            ByteBuffer value = dbi.get(reading(), direct(keyBuffer, key));
            return value == null ? null : copy(value);
        }

        @Override
        public int get(byte[] key, byte[] buffer) {
            ByteBuffer value = dbi.get(reading(), direct(keyBuffer, key));
            return value == null ? -1 : copy(value, buffer);
        }

        @Override
        public void put(byte[] key, byte[] value) {
            close();
            dbi.put(direct(keyBuffer, key), direct(valueBuffer, value));
        }

        @Override
        public void delete(byte[] key) {
            close();
            dbi.delete(direct(keyBuffer, key));
        }

        @Override
        public void scan(byte[] from, int limit, Consumer<Entry> visitor) {
            Cursor<ByteBuffer> at = cursor();
            boolean found = from.length == 0 ? at.first() : at.get(direct(keyBuffer, from), GetOp.MDB_SET_RANGE);
            for (int remaining = limit; found && remaining > 0; found = --remaining > 0 && at.next()) {
                visitor.accept(this);
            }
        }

        @Override
        public void scanBackwards(Consumer<Entry> visitor) {
            Cursor<ByteBuffer> at = cursor();
            for (boolean found = at.last(); found; found = at.prev()) {
                visitor.accept(this);
            }
        }

        @Override
        public byte[] key() {
            return copy(cursor().key());
        }

        @Override
        public byte[] value() {
            return copy(cursor().val());
        }

        @Override
        public int key(byte[] buffer) {
            return copy(cursor().key(), buffer);
        }

        @Override
        public int value(byte[] buffer) {
            return copy(cursor().val(), buffer);
        }

        private Txn<ByteBuffer> reading() {
            if (reading == null) {
                reading = env.txnRead();
            }
            return reading;
        }

        private Cursor<ByteBuffer> cursor() {
            if (cursor == null) {
                cursor = dbi.openCursor(reading());
            }
            return cursor;
        }

        @Override
        public void close() {
            if (cursor != null) {
                cursor.close();
                cursor = null;
            }
            if (reading != null) {
                reading.close();
                reading = null;
            }
        }
    }

    private static ByteBuffer direct(ByteBuffer buffer, byte[] bytes) {
        return buffer.clear().put(bytes).flip();
    }

    private static int copy(ByteBuffer source, byte[] buffer) {
        source.get(source.position(), buffer, 0, source.remaining());
        return source.remaining();
    }

    private static byte[] copy(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(buffer.position(), bytes);
        return bytes;
    }
}
