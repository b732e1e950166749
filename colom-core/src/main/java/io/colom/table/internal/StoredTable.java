package io.colom.table.internal;

import io.colom.Estimate;
import io.colom.Keyspace;
import io.colom.codecs.lossy.LossyCodec;
import io.colom.engine.admin.Excerpt;
import io.colom.engine.base.Durations;
import io.colom.engine.base.Names;
import io.colom.engine.base.StoreClock;
import io.colom.engine.merge.Recoder;
import io.colom.engine.read.ReadPath;
import io.colom.engine.scan.ColumnUsage;
import io.colom.engine.scan.TableScan;
import io.colom.engine.state.IndexConfig;
import io.colom.engine.state.KeyspaceConfig;
import io.colom.engine.store.Store;
import io.colom.glue.TableAccess;
import io.colom.records.Field;
import io.colom.records.Intervals;
import io.colom.records.Keys;
import io.colom.records.Layout;
import io.colom.records.TimeColumn;
import io.colom.records.Traits;
import io.colom.table.Index;
import io.colom.table.LossTarget;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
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
    public void setDiskBudget(long bytes) {
        if (bytes <= 0) {
            throw new IllegalArgumentException("a disk budget must be positive, not " + bytes);
        }
        budget(bytes);
    }

    @Override
    public void clearDiskBudget() {
        budget(0);
    }

    private void budget(long bytes) {
        if (diskBudget() != bytes) {
            define(store -> store.tables().alterLimits(id, old -> old.budgeting(bytes)));
        }
    }

    @Override
    public long diskBudget() {
        return config().diskBudget();
    }

    @Override
    public long diskBytes() {
        return source.store().tables().diskBytes(config().id);
    }

    @Override
    public void setMaxError(String column, double maxError) {
        Field field = find(shape(), column);
        Schema.Builder _ = Schema.builder()
                .column(
                        field.name(),
                        shape().schema
                                .columns()
                                .get(shape().schema.indexOf(column))
                                .type())
                .lossy(column, maxError);
        if (field.traits().maxError() != maxError) {
            define(store -> store.tables().alterLimits(id, old -> withMaxError(shapeOf(old), column, maxError)));
        }
    }

    private Layout withMaxError(RowShape old, String column, double maxError) {
        int field = old.idOf(column);
        Traits traits = old.layout.field(field).traits();
        if (maxError < traits.maxError()) {
            try (TableScan scan = TableScan.open(source.store().reads(), ReadPath.PRESENT, StoreClock.NOW, id)) {
                double present = ColumnUsage.of(scan, field + 1).get(field).maxError();
                if (present > maxError) {
                    throw new IllegalArgumentException("values of column '" + column + "' may be off by " + present
                            + " already, which is more than " + maxError);
                }
            }
        }
        return new RowShape(old.layout.declaring(field, traits.withMaxError(maxError))).layout;
    }

    @Override
    public void setLossTarget(String column, LossTarget target) {
        ToDoubleBiFunction<double[], double[]> own = Queries.lossOf(target);
        if (!lossTarget(column).equals(target) && own == null) {
            declare(column, old -> RowShape.aiming(old, target));
        }
        steer(column, old -> new Recoder.Steering(own, old.codecs()));
    }

    @Override
    public LossTarget lossTarget(String column) {
        Traits traits = find(shape(), column).traits();
        if (!traits.isLossy()) {
            throw new IllegalArgumentException("column '" + column + "' is not lossy");
        }
        return LossTarget.parse(traits.loss().name());
    }

    /** Leaves a lossy column's bandit only one codec until the store is closed, for a benchmark or a test. */
    public void restrictTo(String column, String codec) {
        steer(column, old -> new Recoder.Steering(old.loss(), Set.of(LossyCodec.valueOf(codec))));
    }

    private void steer(String column, UnaryOperator<Recoder.Steering> change) {
        Recoder recoder = source.store().tables().recoderOf(id);
        int field = shape().idOf(column);
        recoder.steer(field, change.apply(recoder.steeringOf(field)));
    }

    /** Writes a range as an {@link Excerpt}. */
    public long sendExcerpt(RowRange range, long maxBytes, OutputStream out) {
        return shape().bounds(range, (start, end) -> {
            try (Excerpt excerpt = new Excerpt(source.store())) {
                return Keys.compare(start, end) >= 0 ? 0L : excerpt.send(id, start, end, maxBytes, out);
            } catch (IOException | RuntimeException | InternalError e) {
                throw source.translate(e);
            }
        });
    }

    /** Gives a row that a load is to put the intervals of the coarse values that it leaves as they are stored. */
    byte[] keepIntervals(byte[] key, byte[] row) {
        byte[] stored = config().isLossy() ? keyspace.get(key) : null;
        return stored == null ? row : Intervals.keep(shape().layout, stored, row);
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
