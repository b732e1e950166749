package io.colom.table.internal;

import io.colom.BulkLoad;
import io.colom.Cursor;
import io.colom.KeyRange;
import io.colom.codecs.bytes.ByteSink;
import io.colom.engine.store.Store;
import io.colom.records.Field;
import io.colom.records.Intervals;
import io.colom.records.Layout;
import io.colom.records.RowCodec;
import io.colom.records.Traits;
import io.colom.table.Column;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A load of rows that also adds columns to its table, or gives some another type. Nothing else may write to the table
 * while it is open, which is why it is no public API.
 *
 * <ol>
 *   <li>The new columns become staged fields, which rows hold and nobody sees.
 * <li>If a type changes, or a new column has a default, every stored row is loaded again, with both its old and its new
 * values.
 *   <li>The caller's rows are written to runs.
 *   <li>One manifest edit makes the staged fields columns, and drops those that they succeed.
 *   <li>If the change feed is on, the rows of step 2 are committed again, since its consumers saw them under the old
 *       schema.
 *   <li>A last edit adds the caller's rows.
 * </ol>
 *
 * <p>So a failure or a crash before step 4 leaves the table as it was, and one between steps 4 and 6 leaves all of its
 * rows under the new schema.
 */
public final class AlteringLoad implements RowLoad {
    private final StoredTable table;
    private final Schema next;
    private final RowCodec codec;
    private final ByteSink scratch;

    /** For each staged field, by its index among the fields outside the key, its position in the next schema. */
    private final int[] stagedPositions;

    /** By position in the old schema, whether the column is given another type. */
    private final boolean[] retyped;

    private final Traits addedTraits;
    private final BulkLoad load;

    /** The stored rows once more, for the change feed; or null if that is off, or they have not changed. */
    private final @Nullable BulkLoad forFeed;

    /** New columns get {@code addedTraits}. If those have a default, every stored row is upgraded. */
    private AlteringLoad(StoredTable table, Schema next, UnaryOperator<Row> upgrade, Traits addedTraits) {
        this.addedTraits = addedTraits;
        this.table = table;
        this.next = next;
        List<Column> old = table.schema().columns();
        retyped = new boolean[old.size()];
        boolean retypesAny = false;
        for (int position = 0; position < old.size(); position++) {
            retyped[position] = !old.get(position).equals(next.columns().get(position));
            retypesAny |= retyped[position];
        }
        table.change(shape -> shape.layout.staging(stagedFields(shape.layout)));
        Layout layout = table.shape().layout;
        codec = new RowCodec(layout);
        scratch = codec.newScratch();
        stagedPositions = layout.fields().stream()
                .filter(field -> !field.isKey())
                .mapToInt(field -> next.indexOf(field.name()))
                .toArray();
        boolean fills = retypesAny || !addedTraits.defaultSql().isEmpty();
        load = table.keyspace().load();
        forFeed = fills && table.source.store().changes().state().isOn()
                ? table.keyspace().load()
                : null;
        try {
            if (fills) {
                fillStagedFields(upgrade);
            }
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    /**
     * Starts a load of rows that have the next schema.
     *
     * @param next the table's columns in their order, perhaps with other types outside the key, and then any new ones
     * @param upgrade makes a row of the next schema from a stored one
     * @throws IllegalArgumentException if a column of the key, the retention, an index or NOT NULL would change, or an
     *     upgraded row does not fit
     */
    public static RowLoad start(Table table, Schema next, UnaryOperator<Row> upgrade) {
        Schema old = table.schema();
        String timeColumn = table.retentionColumn();
        for (Column column : old.columns()) {
            int position = old.indexOf(column.name());
            boolean isFixed = !column.isNullable()
                    || column.maxError() > 0
                    || column.name().equals(timeColumn)
                    || table.indexes().stream()
                            .anyMatch(index -> index.columns().contains(column.name()));
            if (next.indexOf(column.name()) != position
                    || (isFixed && !column.equals(next.columns().get(position)))) {
                throw new IllegalArgumentException("column '" + column.name()
                        + "' must keep its place, and also its type if it is lossy or NOT NULL, or"
                        + " the key, an index or the retention goes by it");
            }
        }
        return new AlteringLoad(StoredTable.of(table), next, upgrade, Traits.NONE);
    }

    /**
     * Adds a column with a default, and gives every row a value in it. All the store's writers wait meanwhile.
     *
     * @param values gives the value for each row, or throws to leave the table as it was
     */
    public static void addFilledColumn(
            StoredTable table, String name, Type type, String defaultSql, Supplier<@Nullable Object> values) {
        Store store = table.source.store();
        store.indexes().exclusively(() -> {
            Schema next = new RowShape(StoredTable.adding(table.shape(), name, type)).schema;
            UnaryOperator<Row> upgrade = row -> Row.of(IntStream.rangeClosed(0, row.size())
                    .mapToObj(position -> position < row.size() ? row.get(position) : values.get())
                    .toArray());
            try (AlteringLoad load = new AlteringLoad(table, next, upgrade, new Traits(false, false, defaultSql))) {
                long _ = load.commit();
            }
        });
    }

    private List<Field> stagedFields(Layout layout) {
        int[] ids = layout.liveIds();
        List<Field> fields = new ArrayList<>();
        for (int position = 0; position < next.columns().size(); position++) {
            boolean isNew = position >= ids.length;
            if (isNew || retyped[position]) {
                Column column = next.columns().get(position);
                int ownPlace = addedTraits.defaultSql().isEmpty()
                        ? Field.NONE
                        : layout.fields().size() + fields.size();
                fields.add(new Field(
                        column.name(),
                        RowShape.kindOf(column.type()),
                        column.type().precision(),
                        column.type().scale(),
                        0,
                        layout.version() + 1,
                        0,
                        RowShape.codecOf(column.pin()),
                        isNew ? ownPlace : layout.placeOf(ids[position]),
                        true,
                        isNew
                                ? addedTraits.withMaxError(column.maxError())
                                : layout.field(ids[position]).traits()));
            }
        }
        return fields;
    }

    private void fillStagedFields(UnaryOperator<Row> upgrade) {
        try (BulkLoad again = table.keyspace().load()) {
            RowShape shape = table.shape();
            try (Cursor stored = table.keyspace().cursor(KeyRange.all())) {
                while (stored.next()) {
                    Row row = shape.row(stored.key(), stored.value(), table.source);
                    byte[] upgraded =
                            Intervals.keep(shape.layout, stored.value(), valueOf(row::get, upgrade.apply(row)));
                    again.put(stored.key(), upgraded);
                    if (forFeed != null) {
                        forFeed.put(stored.key(), upgraded);
                    }
                }
            }
            again.commit();
        }
    }

    @Override
    public void put(Row row) {
        if (row.size() != next.columns().size()) {
            throw new IllegalArgumentException("a row of " + next + " cannot have " + row.size() + " values");
        }
        table.shape().checkRequired(row::get);
        IntFunction<@Nullable Object> oldValues = position -> retyped[position] ? null : row.get(position);
        byte[] key = codec.key(oldValues, scratch);
        load.put(key, table.keepIntervals(key, valueOf(oldValues, row)));
    }

    private byte[] valueOf(IntFunction<@Nullable Object> oldValues, Row nextRow) {
        return codec.value(oldValues, field -> nextRow.get(stagedPositions[field]), scratch);
    }

    @Override
    public long commit() {
        table.change(shape -> shape.layout.promoting());
        if (forFeed != null) {
            forFeed.commit();
        }
        long keys = load.commit();
        // The loaded runs record the layout with its staged fields. A repair that has lost the manifest takes the
        // newest layout that any run records, so one row is written again, to be flushed under the final layout.
        try (Cursor stored = table.keyspace().cursor(KeyRange.all())) {
            if (stored.next()) {
                table.keyspace().put(stored.key(), stored.value());
            }
        }
        return keys;
    }

    @Override
    public void close() {
        try (BulkLoad _ = forFeed) {
            load.close();
        }
    }
}
