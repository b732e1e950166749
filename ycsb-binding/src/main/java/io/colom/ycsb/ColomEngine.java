package io.colom.ycsb;

import static java.util.stream.Collectors.joining;

import io.colom.Colom;
import io.colom.Cursor;
import io.colom.Format;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.LevelStats;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** CoLoM as an {@link Engine}. A table is a keyspace. */
public final class ColomEngine implements Engine {
    private final Colom db;

    /** Opens the store in {@code dir}, creating it if the folder is absent or empty. */
    public ColomEngine(Path dir, Settings settings) {
        db = Colom.open(dir, settings.options());
    }

    @Override
    public Table table(String name) {
        return new KeyspaceTable(db.keyspace(name));
    }

    @Override
    public void awaitMerges() {
        db.awaitMerges();
    }

    @Override
    public void compact() {
        db.compact();
    }

    @Override
    public long mappedWriteBytes() {
        return db.stats().loggedBytes();
    }

    @Override
    public String describeLevels() {
        return db.stats().levels().stream()
                .filter(level -> level.files() > 0)
                .map(ColomEngine::describe)
                .collect(joining(", "));
    }

    private static String describe(LevelStats level) {
        String formats = level.formats().stream().map(Format::name).collect(joining("+"));
        return "L" + level.level() + " " + formats + " " + Math.ceilDiv(level.bytes(), 1 << 20) + " MiB";
    }

    @Override
    public void close() {
        db.close();
    }

    private record KeyspaceTable(Keyspace keyspace) implements Table {
        @Override
        public byte @Nullable [] get(byte[] key) {
            return keyspace.get(key);
        }

        @Override
        public void put(byte[] key, byte[] value) {
            keyspace.put(key, value);
        }

        @Override
        public void scanBackwards(Consumer<Entry> visitor) {
            try (Cursor cursor = keyspace.cursor(KeyRange.all())) {
                Entry entry = new CursorEntry(cursor);
                while (cursor.previous()) {
                    visitor.accept(entry);
                }
            }
        }

        @Override
        public void delete(byte[] key) {
            keyspace.delete(key);
        }

        @Override
        public void scan(byte[] from, int limit, Consumer<Entry> visitor) {
            try (Cursor cursor = keyspace.cursor(KeyRange.from(from))) {
                Entry entry = new CursorEntry(cursor);
                for (int visited = 0; visited < limit && cursor.next(); visited++) {
                    visitor.accept(entry);
                }
            }
        }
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
    }
}
