package io.colom.table.internal;

import io.colom.Keyspace;
import io.colom.query.exec.QuerySource;
import io.colom.records.Field;
import io.colom.records.Layout;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A table, as rows in a keyspace that users cannot reach. */
public final class StoredTable implements Table {
    private final Keyspace keyspace;
    private final Supplier<Layout> layout;
    private final Consumer<UnaryOperator<Layout>> alter;
    final TableReader reader;
    private volatile RowShape latest;

    /** The store gives the table's current {@code layout}, and applies one {@code alter}ation at a time, durably. */
    public StoredTable(
            Keyspace keyspace,
            QuerySource source,
            RowShape shape,
            Supplier<Layout> layout,
            Consumer<UnaryOperator<Layout>> alter) {
        this.keyspace = keyspace;
        this.layout = layout;
        this.alter = alter;
        latest = shape;
        reader = new TableReader(keyspace, source, this::shape);
    }

    /** The one kind of table that there is. */
    public static StoredTable of(Table table) {
        return (StoredTable) Objects.requireNonNull(table, "the table is null");
    }

    public Keyspace keyspace() {
        return keyspace;
    }

    public RowShape shape() {
        return shapeOf(layout.get());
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
    public void delete(Object... key) {
        keyspace.delete(shape().wholeKey(key));
    }

    @Override
    public void deleteRange(RowRange range) {
        keyspace.deleteRange(shape().range(range));
    }

    @Override
    public void addColumn(String name, Type type) {
        Objects.requireNonNull(type, "the type is null");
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
    private void change(Function<RowShape, Layout> change) {
        alter.accept(old -> new RowShape(change.apply(shapeOf(old))).layout);
    }

    private static Field find(RowShape shape, String name) {
        int position = shape.schema.indexOf(name);
        if (position < 0) {
            throw new IllegalArgumentException("there is no column '" + name + "' in " + shape.schema);
        }
        return shape.layout.live().get(position);
    }

    @Override
    public String toString() {
        return name();
    }
}
