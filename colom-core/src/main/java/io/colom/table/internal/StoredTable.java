package io.colom.table.internal;

import io.colom.Estimate;
import io.colom.Keyspace;
import io.colom.engine.base.Durations;
import io.colom.engine.base.Names;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.store.Store;
import io.colom.glue.TableAccess;
import io.colom.records.Field;
import io.colom.records.Layout;
import io.colom.records.TimeColumn;
import io.colom.records.Traits;
import io.colom.table.Index;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A table, as rows in a keyspace that users cannot reach. */
public final class StoredTable implements Table {
    private final Keyspace keyspace;
    final TableAccess source;
    private final int id;
    final TableReader reader;

    /** The ids of the columns in the schema that this handle was opened with. */
    private final int[] declaredIds;

    private volatile RowShape latest;

    /** Makes a handle whose user knows the shape's first {@code declared} columns. */
    public StoredTable(Keyspace keyspace, TableAccess source, int id, RowShape shape, int declared) {
        declaredIds = Arrays.copyOf(shape.ids, declared);
        this.keyspace = keyspace;
        this.source = source;
        this.id = id;
        latest = shape;
        reader = new TableReader(keyspace.name(), keyspace, source, this::shape);
    }

    /** The one kind of table that there is. */
    public static StoredTable of(Table table) {
        return (StoredTable) Objects.requireNonNull(table, "the table is null");
    }

    int id() {
        return id;
    }

    public Keyspace keyspace() {
        return keyspace;
    }

    public RowShape shape() {
        return shapeOf(Objects.requireNonNull(config().definition().layout()));
    }

    private KeyspaceConfig config() {
        source.store().checkOpen();
        return source.store().reads().config(id);
    }

    public RowShape shapeOf(Layout wanted) {
        RowShape known = latest;
        if (known.layout.version() == wanted.version()) {
            return known;
        }
        RowShape made = new RowShape(wanted);
        if (wanted.version() > known.layout.version()) {
            latest = made;
        }
        return made;
    }

    @Override
    public String name() {
        return keyspace.name();
    }

    @Override
    public Schema schema() {
        return reader.schema();
    }

    @Override
    public @Nullable Row get(Object... key) {
        return reader.get(key);
    }

    @Override
    public RowCursor cursor(RowRange range) {
        return reader.cursor(range);
    }

    @Override
    public void put(Row row) {
        encode(row, keyspace::put, keyspace::merge);
    }

    /** Encodes a row as a put or, if it lacks the columns that have been added since it was declared, as an update. */
    public void encode(Row row, BiConsumer<byte[], byte[]> put, BiConsumer<byte[], byte[]> update) {
        RowShape shape = shape();
        if (isDeclared(row, shape)) {
            shape.encodeUpdate(declaredIds, row, update);
        } else {
            shape.encode(row, put);
        }
    }

    private boolean isDeclared(Row row, RowShape shape) {
        return Objects.requireNonNull(row, "the row is null").size() == declaredIds.length
                && declaredIds.length < shape.ids.length
                && Arrays.equals(declaredIds, 0, declaredIds.length, shape.ids, 0, declaredIds.length);
    }

    @Override
    public void update(Map<String, ? extends @Nullable Object> values, Object... key) {
        RowShape shape = shape();
        keyspace.merge(shape.wholeKey(key), shape.update(values));
    }

    @Override
    public void setRetention(String column, Duration retention) {
        long millis = Durations.toMillis(retention, "retention");
        RowShape shape = shape();
        int field = shape.idOf(column);
        if (!TimeColumn.exists(shape.layout, field)) {
            throw new IllegalArgumentException("a retention needs a timestamp column, and '" + column + "' is none");
        }
        define(store -> store.indexes().setRetention(id, field, millis));
    }

    @Override
    public void clearRetention() {
        define(store -> store.indexes().setRetention(id, 0, 0));
    }

    @Override
    public @Nullable Duration retention() {
        return config().definition().life();
    }

    @Override
    public @Nullable String retentionColumn() {
        return config().definition().timeColumnName();
    }

    @Override
    public void compact(RowRange range) {
        keyspace.compact(shape().range(range));
    }

    @Override
    public Estimate estimate(RowRange range) {
        return keyspace.estimate(shape().range(range));
    }

    @Override
    public void delete(Object... key) {
        keyspace.delete(shape().wholeKey(key));
    }

    @Override
    public void deleteRange(RowRange range) {
        keyspace.deleteRange(shape().range(range));
    }

    @Override
    public void addColumn(String name, Type type) {
        change(old -> adding(old, name, type));
    }

    static Layout adding(RowShape old, String name, Type type) {
        // A schema refuses a type that no table can have.
        Schema.Builder _ = Schema.builder().column("column", Objects.requireNonNull(type, "the type is null"));
        return old.layout.adding(name, RowShape.kindOf(type), type.precision(), type.scale());
    }

    @Override
    public void dropColumn(String name) {
        change(old -> {
            Field field = find(old, name);
            if (field.isKey()) {
                throw new IllegalArgumentException("column '" + name + "' is part of the key, and cannot be dropped");
            }
            return old.layout.dropping(field);
        });
    }

    @Override
    public void renameColumn(String name, String newName) {
        change(old -> old.layout.renaming(find(old, name), newName));
    }

    @Override
    public void createIndex(String name, String... columns) {
        createIndex(name, List.of(columns), false, () -> {});
    }

    @Override
    public void createUniqueIndex(String name, String... columns) {
        createIndex(name, List.of(columns), true, () -> {});
    }

    /** Creates an index, unless the table has just that one. {@code cancellation} is run often, and throws to stop. */
    public void createIndex(String name, List<String> columns, boolean unique, Runnable cancellation) {
        Names.check(name, "index");
        List<Integer> fields = columns.stream().map(shape()::idOf).toList();
        boolean exists = builtIndexes().stream()
                .anyMatch(index -> index.name().equals(name)
                        && index.definition().fields().equals(fields)
                        && index.definition().unique() == unique);
        if (!exists) {
            define(store -> store.indexes().createIndex(name, id, fields, unique, cancellation));
        }
    }

    @Override
    public void dropIndex(String name) {
        IndexConfig index = builtIndexes().stream()
                .filter(own -> own.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("table '" + name() + "' has no index '" + name + "'"));
        define(store -> store.indexes().dropIndex(index.id()));
    }

    @Override
    public List<Index> indexes() {
        return builtIndexes().stream()
                .map(index -> {
                    Layout layout =
                            Objects.requireNonNull(index.table().definition.layout());
                    List<String> columns = index.definition().fields().stream()
                            .map(field -> layout.field(field).name())
                            .toList();
                    return Queries.indexOf(
                            index.name(), columns, index.definition().unique());
                })
                .toList();
    }

    private List<IndexConfig> builtIndexes() {
        return source.store().reads().configs().indexesOf(config().id).stream()
                .filter(index -> index.definition().isBuilt())
                .toList();
    }

    /** Gives a column another default, or lets it hold null. */
    public void declare(String column, UnaryOperator<Traits> change) {
        change(old -> old.layout.declaring(
                old.idOf(column), change.apply(find(old, column).traits())));
    }

    /** Making a shape of the result checks it by the rules of any schema. */
    void change(Function<RowShape, Layout> change) {
        define(store -> store.tables().alter(id, old -> new RowShape(change.apply(shapeOf(old))).layout));
    }

    private void define(Consumer<Store> change) {
        try {
            change.accept(source.store());
        } catch (RuntimeException | InternalError e) {
            throw source.translate(e);
        }
    }

    private static Field find(RowShape shape, String name) {
        return shape.layout.field(shape.idOf(name));
    }

    @Override
    public String toString() {
        return name();
    }
}
