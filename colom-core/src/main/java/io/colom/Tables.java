package io.colom;

import io.colom.engine.Names;
import io.colom.engine.ReadPath;
import io.colom.engine.Store;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.manifest.Space;
import io.colom.engine.scan.ColumnUsage;
import io.colom.engine.scan.TableScan;
import io.colom.records.Layout;
import io.colom.run.DamagedFileException;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.internal.RowShape;
import io.colom.table.internal.StoredRowLoad;
import io.colom.table.internal.StoredTable;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds and creates the tables of a store. */
final class Tables {
    private final Store store;
    private final Durability durability;

    Tables(Store store, Durability durability) {
        this.store = store;
        this.durability = durability;
    }

    Table open(String name) {
        Space space = existing(name);
        return new StoredTable(
                new Keyspace(store, space.id(), name, durability),
                new TableSource(store, space.id(), null),
                space.id(),
                shapeOf(name, space));
    }

    void drop(String name) {
        Space space = existing(name);
        Layout _ = layoutOf(name, space);
        Failures.run(store, () -> store.definitions().drop(space.id()));
    }

    private Space existing(String name) {
        Space space = store.find(Names.check(name, "table"));
        if (space == null) {
            throw new IllegalArgumentException("there is no table '" + name + "'");
        }
        return space;
    }

    Table openOrCreate(String name, Schema schema) {
        Layout layout = layoutFor(name, schema);
        checkSchema(name, schema, Failures.call(store, () -> store.space(name, layout)));
        return open(name);
    }

    RowLoad load(String name, Schema schema) {
        Layout fresh = layoutFor(name, schema);
        Space existing = store.find(name);
        Layout layout = existing == null ? fresh : checkSchema(name, schema, existing);
        BulkLoad load = new BulkLoad(store, existing == null ? store.loadNew(name, fresh) : store.load(existing.id()));
        return new StoredRowLoad(load, new RowShape(layout));
    }

    List<ColumnStats> columnStats(Table table) {
        Keyspace keyspace = StoredTable.of(table).keyspace();
        Arguments.checkOwner(keyspace.store(), store);
        Layout layout =
                layoutOf(table.name(), store.reads().rules(keyspace.id()).space());
        try (TableScan scan = store.reads().scan(ReadPath.PRESENT, keyspace.id())) {
            List<ColumnUsage> usages = ColumnUsage.of(scan, layout.fields().size());
            return IntStream.of(layout.liveIds())
                    .mapToObj(id -> new ColumnStats(layout.field(id).name(), usages.get(id)))
                    .toList();
        }
    }

    private static Layout layoutFor(String name, Schema schema) {
        Names.check(name, "table");
        return RowShape.layoutOf(Objects.requireNonNull(schema, "the schema is null"));
    }

    private Layout checkSchema(String name, Schema schema, Space space) {
        Schema found = shapeOf(name, space).schema();
        if (!found.equals(schema)) {
            throw new IllegalArgumentException("table '" + name + "' has the schema " + found + ", not " + schema);
        }
        return layoutOf(name, space);
    }

    private RowShape shapeOf(String name, Space space) {
        Layout layout = layoutOf(name, space);
        try {
            return new RowShape(layout);
        } catch (IllegalArgumentException e) {
            throw Failures.translate(
                    DamagedFileException.undecodable(store.path().resolve(Manifest.NAME), 0, e));
        }
    }

    static Layout layoutOf(String name, @Nullable Space space) {
        if (space == null || space.layout() == null) {
            throw new IllegalArgumentException("'" + name + "' is a keyspace, not a table");
        }
        return space.layout();
    }
}
