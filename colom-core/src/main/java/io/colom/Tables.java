package io.colom;

import io.colom.engine.base.Names;
import io.colom.engine.base.StoreClock;
import io.colom.engine.manifest.KeyspaceDefinition;
import io.colom.engine.manifest.Manifest;
import io.colom.engine.read.ReadPath;
import io.colom.engine.scan.ColumnUsage;
import io.colom.engine.scan.TableScan;
import io.colom.engine.store.Store;
import io.colom.engine.txn.OptimisticTransaction;
import io.colom.engine.txn.PartialLoad;
import io.colom.records.Layout;
import io.colom.run.DamagedFileException;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.internal.RowShape;
import io.colom.table.internal.StoreAccess;
import io.colom.table.internal.StoredRowLoad;
import io.colom.table.internal.StoredTable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds and creates the tables of a store, and tells them from its keyspaces. */
final class Tables implements StoreAccess {
    private final Store store;
    private final Durability durability;

    /** The shape that each table was last opened with, since a query opens its tables each time that it runs. */
    private final Map<String, RowShape> shapes = new ConcurrentHashMap<>();

    Tables(Store store, Durability durability) {
        this.store = store;
        this.durability = durability;
    }

    @Override
    public Store store() {
        return store;
    }

    @Override
    public RuntimeException translate(Throwable thrown) {
        return Failures.translate(store, thrown);
    }

    @Override
    public Transaction begin() {
        return new Transaction(store, durability);
    }

    @Override
    public OptimisticTransaction attemptOf(Transaction transaction) {
        return transaction.attempt();
    }

    @Override
    public List<String> names(Predicate<KeyspaceDefinition> test) {
        return store.definitions().entrySet().stream()
                .filter(named -> test.test(named.getValue()))
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
    }

    @Override
    public StoredTable open(String name) {
        KeyspaceDefinition definition = existing(name);
        return open(name, definition, shapeOf(name, definition).schema());
    }

    private StoredTable open(String name, KeyspaceDefinition definition, Schema declared) {
        return new StoredTable(
                new Keyspace(store, definition.id(), name, durability),
                new TableSource(store, definition.id(), null),
                definition.id(),
                shapeOf(name, definition),
                declared.columns().size());
    }

    Keyspace keyspaceOf(String name, KeyspaceDefinition definition) {
        if (!definition.isPlainKeyspace()) {
            throw new IllegalArgumentException(
                    "'" + name + "' is " + definition.kind() + ", and cannot be used as a keyspace");
        }
        return new Keyspace(store, definition.id(), name, durability);
    }

    void drop(String name) {
        KeyspaceDefinition definition = existing(name);
        Layout _ = layoutOf(name, definition);
        Failures.run(store, () -> store.indexes().dropTable(definition.id()));
        shapes.remove(name);
    }

    private KeyspaceDefinition existing(String name) {
        KeyspaceDefinition definition = store.find(Names.check(name, "table"));
        if (definition == null) {
            throw new IllegalArgumentException("there is no table '" + name + "'");
        }
        return definition;
    }

    Table openOrCreate(String name, Schema schema) {
        Layout layout = layoutFor(name, schema);
        KeyspaceDefinition definition =
                Failures.call(store, () -> store.keyspaces().findOrCreate(name, layout));
        checkSchema(name, schema, definition);
        return open(name, definition, schema);
    }

    RowLoad load(String name, Schema schema) {
        Layout fresh = layoutFor(name, schema);
        KeyspaceDefinition existing = store.find(name);
        if (existing == null) {
            return loadNew(name, new KeyspaceDefinition(0, fresh));
        }
        checkSchema(name, schema, existing);
        Layout layout = layoutOf(name, existing);
        int columns = schema.columns().size();
        PartialLoad committing =
                new PartialLoad(store.writes(), existing.id(), layout.placeOf(layout.liveIds()[columns - 1]));
        return new StoredRowLoad(
                new BulkLoad(store, store.loads().start(existing.id()), committing), shapeOf(name, existing), columns);
    }

    @Override
    public RowLoad loadNew(String name, KeyspaceDefinition table) {
        RowShape shape = new RowShape(layoutOf(name, table));
        return new StoredRowLoad(
                new BulkLoad(store, store.loads().startNew(name, table)),
                shape,
                shape.schema().columns().size());
    }

    List<ColumnStats> columnStats(Table table) {
        Keyspace keyspace = StoredTable.of(table).keyspace();
        Arguments.checkOwner(keyspace.store(), store);
        Layout layout =
                layoutOf(table.name(), store.reads().config(keyspace.id()).definition());
        try (TableScan scan = TableScan.open(store.reads(), ReadPath.PRESENT, StoreClock.NOW, keyspace.id())) {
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

    private void checkSchema(String name, Schema schema, KeyspaceDefinition definition) {
        RowShape found = shapeOf(name, definition);
        if (!found.isOrExtends(schema)) {
            throw new IllegalArgumentException(
                    "table '" + name + "' has the schema " + found.schema() + ", not " + schema);
        }
    }

    private RowShape shapeOf(String name, KeyspaceDefinition definition) {
        Layout layout = layoutOf(name, definition);
        RowShape known = shapes.get(name);
        try {
            if (known == null || !known.isOf(layout)) {
                known = new RowShape(layout);
                shapes.put(name, known);
            }
            return known;
        } catch (IllegalArgumentException e) {
            throw Failures.translate(
                    DamagedFileException.undecodable(store.path().resolve(Manifest.NAME), 0, e));
        }
    }

    static Layout layoutOf(String name, @Nullable KeyspaceDefinition definition) {
        if (definition == null || definition.layout() == null) {
            throw new IllegalArgumentException(
                    "'" + name + "' is " + (definition == null ? "a keyspace" : definition.kind()) + ", not a table");
        }
        return definition.layout();
    }
}
