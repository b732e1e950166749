package io.colom.tests.compatibility;

import static io.colom.testkit.store.Data.bytes;

import io.colom.BulkLoad;
import io.colom.Colom;
import io.colom.KeyRange;
import io.colom.WriteBatch;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Type;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;

/**
 * Makes each change both to a store and to its {@link Contents}, and never reads the store's entries. Writes gather in
 * a batch until {@link #commit}.
 */
final class Recorder {
    final Colom db;
    private final Contents contents;
    private final InstantSource clock;
    private final WriteBatch batch = new WriteBatch();

    Recorder(Colom db, Contents contents, InstantSource clock) {
        this.db = db;
        this.contents = contents;
        this.clock = clock;
    }

    void commit() {
        db.write(batch);
        batch.clear();
    }

    private Space space(String name) {
        return contents.spaces.get(name);
    }

    Schema schemaOf(String name) {
        return space(name).schema;
    }

    void createKeyspace(String name) {
        var _ = db.keyspace(name);
        contents.add(new Space(name, false, Space.PAIRS));
    }

    void createTable(String name, Schema schema) {
        var _ = db.table(name, schema);
        contents.add(new Space(name, true, schema));
    }

    void dropKeyspace(String name) {
        commit();
        db.dropKeyspace(name);
        contents.spaces.remove(name);
    }

    void setTimeToLive(String name, Duration life) {
        commit();
        db.keyspace(name).setTimeToLive(life);
        space(name).life = life;
    }

    /** The table must still be empty. */
    void setRetention(String name, String column, Duration life) {
        db.table(name).setRetention(column, life);
        space(name).life = life;
        space(name).retentionColumn = column;
    }

    void addColumn(String name, String column, Type type, Schema result) {
        commit();
        db.table(name).addColumn(column, type);
        space(name).schema = result;
    }

    void dropColumn(String name, String column, Schema result) {
        commit();
        db.table(name).dropColumn(column);
        space(name).items.values().forEach(item -> item.cells().remove(column));
        space(name).schema = result;
    }

    void renameColumn(String name, String column, String newName, Schema result) {
        commit();
        db.table(name).renameColumn(column, newName);
        for (Space.Item item : space(name).items.values()) {
            item.cells().put(newName, item.cells().remove(column));
        }
        space(name).schema = result;
    }

    void put(String name, String key, String value) {
        put(name, List.of(bytes(key), bytes(value)));
    }

    void put(String name, String key, String value, Duration life) {
        batch.put(db.keyspace(name), bytes(key), bytes(value), life);
        Space space = space(name);
        space.put(
                space.cellsOf(List.of(bytes(key), bytes(value))),
                clock.instant().plus(life));
    }

    void put(String name, List<Object> row) {
        if (space(name).isTable) {
            batch.put(db.table(name), Row.of(row.toArray()));
        } else {
            batch.put(db.keyspace(name), (byte[]) row.get(0), (byte[]) row.get(1));
        }
        note(space(name), row);
    }

    private void note(Space space, List<Object> row) {
        Map<String, Object> cells = space.cellsOf(row);
        Instant birth = space.isTable ? (Instant) cells.get(space.retentionColumn) : clock.instant();
        space.put(cells, space.life == null || birth == null ? Instant.MAX : birth.plus(space.life));
    }

    void load(String name, List<List<Object>> rows) {
        commit();
        if (space(name).isTable) {
            try (RowLoad load = db.load(name, space(name).schema)) {
                rows.forEach(row -> load.put(Row.of(row.toArray())));
                load.commit();
            }
        } else {
            try (BulkLoad load = db.keyspace(name).load()) {
                rows.forEach(row -> load.put((byte[]) row.get(0), (byte[]) row.get(1)));
                load.commit();
            }
        }
        rows.forEach(row -> note(space(name), row));
    }

    /** What it builds on must have expired by the time of the contents, or last as long as it does. */
    void merge(String name, String key, byte[] operand, BinaryOperator<byte[]> meaning) {
        batch.merge(db.keyspace(name), bytes(key), operand);
        byte[] before = (byte[]) liveCells(space(name), List.of(bytes(key))).get("value");
        note(space(name), List.of(bytes(key), before == null ? operand : meaning.apply(before, operand)));
    }

    /** For a table without a retention, whose key is one column. */
    void update(String name, Object key, Map<String, Object> values) {
        batch.update(db.table(name), values, key);
        Space space = space(name);
        Map<String, Object> cells = liveCells(space, List.of(key));
        cells.put(space.schema.keyColumns().getFirst().name(), key);
        cells.putAll(values);
        space.put(cells, Instant.MAX);
    }

    private Map<String, Object> liveCells(Space space, List<Object> key) {
        Space.Item item = space.items.get(key);
        return new HashMap<>(item != null && item.livesAt(contents.time) ? item.cells() : Map.of());
    }

    void delete(String name, Object... key) {
        if (space(name).isTable) {
            batch.delete(db.table(name), key);
        } else {
            batch.delete(db.keyspace(name), (byte[]) key[0]);
        }
        space(name).items.put(Arrays.asList(key), Space.Item.deleted());
    }

    /** Without {@code to}, the range has no end. */
    void deleteRange(String name, String from, String to) {
        batch.deleteRange(
                db.keyspace(name), to == null ? KeyRange.from(bytes(from)) : KeyRange.of(bytes(from), bytes(to)));
        forget(name, key -> Cells.compare(key, bytes(from)) >= 0 && (to == null || Cells.compare(key, bytes(to)) < 0));
    }

    void deletePrefix(String name, Object first) {
        batch.deleteRange(db.table(name), RowRange.prefix(first));
        forget(name, first::equals);
    }

    private void forget(String name, Predicate<Object> firstOfKey) {
        space(name).items.replaceAll((key, item) -> firstOfKey.test(key.getFirst()) ? Space.Item.deleted() : item);
    }
}
