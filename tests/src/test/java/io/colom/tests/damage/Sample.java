package io.colom.tests.damage;

import static io.colom.testkit.store.Data.bytes;
import static io.colom.testkit.store.Data.noise;
import static io.colom.testkit.store.Data.numbered;
import static io.colom.testkit.store.Data.text;

import io.colom.Colom;
import io.colom.KeyRange;
import io.colom.Keyspace;
import io.colom.engine.log.SyncMark;
import io.colom.engine.state.ManifestReserve;
import io.colom.table.Encoding;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** A store with a keyspace and a table, each in a VEST run under an SSTable that overwrites and deletes parts of it. */
final class Sample {
    static final Path FOLDER = StoreFixture.FOLDER;
    static final Schema SCHEMA = Schema.builder()
            .key("name", Type.STRING)
            .key("id", Type.INT)
            .column("price", Type.DOUBLE)
            .column("blob", Type.BYTES)
            .pin("name", Encoding.MOP)
            .build();

    private Sample() {}

    /** Leaves it open, with nothing in its memtable. Blocks have about 4 KiB. */
    static Colom write(StoreFixture store, int entries, int valueBytes) {
        Colom db = store.openWithoutThreads(options -> options.memtableBytes(64 << 10));
        Table table = db.table("rows", SCHEMA);
        Keyspace keys = db.keyspace("keys");
        for (int id = 0; id < entries; id++) {
            table.put(row(id, 0, valueBytes));
            keys.put(numbered("k", id), noise(id, valueBytes));
        }
        db.compact();
        table.addColumn("added", Type.LONG);
        for (int id = 1; id < entries; id += 3) {
            Row row = row(id, 1, valueBytes);
            table.put(Row.of(row.get(0), id, row.get(2), row.get(3), 7L));
            table.delete("name", id + 1);
            keys.put(numbered("k", id), noise(-id, valueBytes));
            keys.delete(numbered("k", id + 1));
        }
        table.deleteRange(RowRange.all().from("name", 6).through("name", 7));
        keys.deleteRange(KeyRange.of(numbered("k", 6), numbered("k", 8)));
        db.flush();
        return db;
    }

    private static Row row(int id, int version, int valueBytes) {
        return Row.of("name", id, id + version / 2.0, noise(2L * id + version, valueBytes));
    }

    /** The rows by id. */
    static Map<Object, Row> rows(Table table, RowRange range) {
        Map<Object, Row> rows = new LinkedHashMap<>();
        try (RowCursor cursor = table.cursor(range)) {
            while (cursor.next()) {
                rows.put(cursor.row().get("id"), cursor.row());
            }
        }
        return rows;
    }

    /** The files that hold the store's data, with a character for each byte. The sync mark only vouches for them. */
    static Map<String, String> files(MemoryFileSystem disk) {
        Map<String, String> files = disk.dump(FOLDER);
        files.values().removeIf(String::isEmpty);
        files.remove(SyncMark.NAME);
        files.remove(ManifestReserve.NAME);
        return files;
    }

    static String flipped(String content, int at) {
        byte[] altered = bytes(content);
        altered[at] ^= (byte) (1 << at % 8);
        return text(altered);
    }

    /** A copy of the disk on which a file has other content or, given none, is missing. */
    static MemoryFileSystem withFile(MemoryFileSystem original, String name, String content) {
        MemoryFileSystem disk = original.afterKill();
        try {
            if (content == null) {
                disk.delete(FOLDER.resolve(name));
            } else {
                disk.overwrite(FOLDER.resolve(name), bytes(content));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return disk;
    }

    /** Takes a damaged copy of a disk, the name of the file, and what was done to it. */
    interface Check {
        void accept(MemoryFileSystem disk, String name, String damage);
    }

    /** Removes and replaces each file, and alters it and cuts it short at every so many bytes. */
    static void damageEachFile(MemoryFileSystem disk, int flipStride, int cutStride, Check check) {
        Map<String, String> files = files(disk);
        files.forEach((name, content) -> {
            check.accept(withFile(disk, name, null), name, "missing");
            files.keySet().stream()
                    .filter(other -> !other.equals(name))
                    .forEach(other ->
                            check.accept(withFile(disk, name, files.get(other)), name, "replaced by " + other));
            for (int at = 0; at < content.length(); at += flipStride) {
                check.accept(withFile(disk, name, flipped(content, at)), name, "byte " + at);
            }
            for (int length = 0; length < content.length(); length += cutStride) {
                check.accept(withFile(disk, name, content.substring(0, length)), name, "length " + length);
            }
        });
    }
}
