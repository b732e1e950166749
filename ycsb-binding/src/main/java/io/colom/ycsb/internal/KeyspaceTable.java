package io.colom.ycsb.internal;

import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.Keyspace;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A keyspace as a {@link ByteTable}. */
public class KeyspaceTable implements ByteTable {
    protected final Keyspace keyspace;

    public KeyspaceTable(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return keyspace.get(key);
    }

    @Override
    public int get(byte[] key, byte[] buffer) {
        return keyspace.get(key, buffer, 0);
    }

    @Override
    public void put(byte[] key, byte[] value) {
        keyspace.put(key, value);
    }

    @Override
    public void delete(byte[] key) {
        keyspace.delete(key);
    }

    @Override
    public void scan(byte[] from, int limit, Consumer<Entry> visitor) {
        try (Cursor cursor = keyspace.cursor(KeyRange.from(from))) {
            Entry entry = entryAt(cursor);
            for (int visited = 0; visited < limit && cursor.next(); visited++) {
                visitor.accept(entry);
            }
        }
    }

    /** An entry that follows the cursor. */
    protected static Entry entryAt(Cursor cursor) {
        return new CursorEntry(cursor);
    }

    private record CursorEntry(Cursor cursor) implements Entry {
        @Override
        public byte[] key() {
            return cursor.key();
        }

        @Override
        public byte[] value() {
            return cursor.value();
        }

        @Override
        public int key(byte[] buffer) {
            return cursor.key(buffer, 0);
        }

        @Override
        public int value(byte[] buffer) {
            return cursor.value(buffer, 0);
        }
    }
}
