package io.colom.table.internal;

import io.colom.Estimate;
import io.colom.Keyspace;
import io.colom.engine.base.Durations;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.write.TableEditor;
import io.colom.glue.TableAccess;
import io.colom.records.Field;
import io.colom.records.Layout;
import io.colom.records.TimeColumn;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A table, as rows in a keyspace that users cannot reach. */
public final class StoredTable implements Table {
    private final Keyspace keyspace;
    private final TableAccess source;
    private final int id;
    final TableReader reader;
    private volatile RowShape latest;

    public StoredTable(Keyspace keyspace, TableAccess source, int id, RowShape shape) {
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
        shape().encode(row, keyspace::put);
    }

    @Override
    public void update(Map<String, ? extends @Nullable Object> values, Object... key) {
        RowShape shape = shape();
        byte[] rowKey = shape.wholeKey(key);
        byte[] update = shape.update(values);
        try {
            keyspace.merge(rowKey, update);
        } catch (KeyspaceConfig.NeedsRow _) {
            keyspace.compute(rowKey, row -> shape().updated(rowKey, row, update, source));
        }
    }

    @Override
    public void setRetention(String column, Duration retention) {
        long millis = Durations.toMillis(retention, "retention");
        RowShape shape = shape();
        int field = shape.idOf(column);
        if (!TimeColumn.exists(shape.layout, field)) {
            throw new IllegalArgumentException("a retention needs a timestamp column, and '" + column + "' is none");
        }
        define(editor -> editor.setRetention(id, field, millis));
    }

    @Override
    public void clearRetention() {
        define(editor -> editor.setRetention(id, 0, 0));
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
        // A schema refuses a type that no table can have.
        Schema.Builder _ = Schema.builder().column("column", Objects.requireNonNull(type, "the type is null"));
        change(old -> old.layout.adding(name, RowShape.kindOf(type), type.precision(), type.scale()));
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

    /** Making a shape of the result checks it by the rules of any schema. */
    void change(Function<RowShape, Layout> change) {
        define(editor -> editor.alter(id, old -> new RowShape(change.apply(shapeOf(old))).layout));
    }

    private void define(Consumer<TableEditor> change) {
        try {
            change.accept(source.store().tables());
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
