package io.colom.tests.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.Colom;
import io.colom.WriteBatch;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowLoad;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.TableView;
import io.colom.table.Type;
import io.colom.testkit.Journal;
import io.colom.testkit.store.Rows;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Does the same random things to a table and to its model. What they are follows from the columns that it has then. */
public final class TableSimulation {
    private final String name;
    private final ModelTable model;
    private final Journal journal;
    private final InstantSource clock;

    /** A copy that no change has outdated yet, or null. */
    private TableSimulation frozen;

    private TableSimulation(String name, ModelTable model, Journal journal, InstantSource clock) {
        this.clock = clock;
        this.name = name;
        this.model = model;
        this.journal = journal;
    }

    /** Creates a table of random columns, empty or by a load. */
    public static TableSimulation create(Colom db, String name, Random random, Journal journal, InstantSource clock) {
        TableSimulation table = new TableSimulation(name, new ModelTable(random), journal, clock);
        if (random.nextBoolean()) {
            table.load(db, random);
        } else {
            Schema schema = table.model.schema();
            journal.add(() -> "table(" + name + ", " + schema + ")");
            db.table(name, schema);
        }
        if (random.nextBoolean()) {
            table.changeIndexes(table.in(db), random);
        }
        return table;
    }

    public Table in(Colom db) {
        return db.table(name);
    }

    /** The model as it is now, for reading. */
    public TableSimulation freeze() {
        frozen = frozen == null ? new TableSimulation(name, new ModelTable(model), journal, clock) : frozen;
        return frozen;
    }

    private ModelTable changing() {
        frozen = null;
        return model;
    }

    /**
     * Makes a put or a deletion, at once or, given one, in a batch. Returns the same change to the model, which must be
     * run before the columns change.
     */
    public Runnable write(Colom db, WriteBatch batch, Random random) {
        Table table = in(db);
        String call = (batch == null ? "" : "batch.") + name;
        // The model expires a row after each write, and a batch does so only at its end.
        if (random.nextInt(3) == 0 && (batch == null || !model.agesByValue())) {
            return update(table, batch, random);
        }
        if (random.nextInt(6) > 0) {
            Row row = model.randomRow(random);
            journal.add(() -> call + ".put(" + row + ")");
            if (batch == null) {
                table.put(row);
            } else {
                batch.put(table, row);
            }
            return () -> {
                changing().put(row);
                expire(this);
            };
        }
        Object[] key = model.randomKey(random, 2 + random.nextInt(2));
        RowRange range = RowRange.prefix(key);
        journal.add(() -> call + (key.length == 3 ? ".delete(" : ".deleteRange(") + Row.of(key) + ")");
        switch ((batch == null ? 0 : 1) + (key.length == 3 ? 2 : 0)) {
            case 0 -> table.deleteRange(range);
            case 1 -> batch.deleteRange(table, range);
            case 2 -> table.delete(key);
            default -> batch.delete(table, key);
        }
        return () -> changing().deleteRange(range);
    }

    private Runnable update(Table table, WriteBatch batch, Random random) {
        Object[] key = model.likelyKey(random);
        Map<String, Object> values = model.randomUpdate(random);
        journal.add(() -> (batch == null ? "" : "batch.") + name + ".update(" + values + ", " + Row.of(key) + ")");
        if (batch == null) {
            table.update(values, key);
        } else {
            batch.update(table, values, key);
        }
        return () -> {
            changing().update(key, values);
            expire(this);
        };
    }

    /** Drops the rows that are past the retention of the table as it is now. */
    public void expire(TableSimulation present) {
        if (model.expire(present.model, clock.instant())) {
            frozen = null;
        }
    }

    /** The store may refuse only if a snapshot is open. */
    public void changeRetention(Colom db, Random random, boolean hasSnapshots) {
        List<String> columns = model.timeColumns();
        String column =
                columns.isEmpty() || random.nextInt(4) == 0 ? null : columns.get(random.nextInt(columns.size()));
        Duration retention = Duration.ofSeconds(random.nextInt(1, 40));
        journal.add(() -> name + ".setRetention(" + column + ", " + retention + ")");
        try {
            if (column == null) {
                in(db).clearRetention();
            } else {
                in(db).setRetention(column, retention);
            }
            model.setRetention(column, retention);
        } catch (IllegalStateException e) {
            assertThat(hasSnapshots && !model.key.contains(column))
                    .as(e.getMessage())
                    .isTrue();
        }
        assertEquals(model.retentionColumn(), in(db).retentionColumn());
    }

    public void load(Colom db, Random random) {
        List<Row> rows = Stream.generate(() -> model.randomRow(random))
                .limit(random.nextInt(150))
                .toList();
        Schema schema = model.schema();
        journal.add(() -> "load(" + name + ", " + schema + ") of " + rows);
        try (RowLoad load = db.load(name, schema)) {
            rows.forEach(load::put);
            load.commit();
        }
        rows.forEach(changing()::put);
        expire(this);
    }

    /** Few names, so that a dropped one is soon added again. */
    public void changeColumns(Colom db, Random random) {
        if (random.nextInt(3) == 0) {
            changeIndexes(in(db), random);
            return;
        }
        String column = "c" + random.nextInt(16);
        String other = model.names.get(random.nextInt(model.names.size()));
        if (in(db).indexes().stream().anyMatch(index -> index.columns().contains(column))) {
            assertThatIllegalArgumentException().isThrownBy(() -> in(db).dropColumn(column));
        } else if (model.names.contains(column)) {
            if (!model.key.contains(column) && !column.equals(model.retentionColumn())) {
                journal.add(() -> name + ".dropColumn(" + column + ")");
                in(db).dropColumn(column);
                changing().dropColumn(column);
            }
        } else if (random.nextBoolean()) {
            Type type = ModelTable.anyType(random);
            journal.add(() -> name + ".addColumn(" + column + ", " + type + ")");
            in(db).addColumn(column, type);
            changing().addColumn(column, type);
        } else {
            journal.add(() -> name + ".renameColumn(" + other + ", " + column + ")");
            in(db).renameColumn(other, column);
            changing().renameColumn(other, column);
        }
    }

    /** An index changes no answer. A unique one has the whole key among its columns, so it refuses no row. */
    private void changeIndexes(Table table, Random random) {
        String index = name + "-index" + random.nextInt(4);
        if (table.indexes().stream().anyMatch(own -> own.name().equals(index))) {
            journal.add(() -> name + ".dropIndex(" + index + ")");
            table.dropIndex(index);
            return;
        }
        boolean unique = random.nextInt(3) == 0;
        String[] columns = Stream.concat(
                        random.ints(1 + random.nextInt(2), 0, model.names.size())
                                .mapToObj(model.names::get),
                        unique ? model.key.stream() : Stream.empty())
                .distinct()
                .toArray(String[]::new);
        journal.add(() ->
                name + (unique ? ".createUniqueIndex(" : ".createIndex(") + index + ", " + List.of(columns) + ")");
        if (unique) {
            table.createUniqueIndex(index, columns);
        } else {
            table.createIndex(index, columns);
        }
    }

    public void query(TableView view, Random random) {
        ModelQuery.check(view, model, random);
    }

    public void compareAll(TableView view) {
        assertEquals(model.schema(), view.schema());
        assertEquals(model.rows(RowRange.all()), Rows.of(view));
    }

    /** A get, a range and some seeks. */
    public void read(TableView view, Random random) {
        assertEquals(model.schema(), view.schema());

        Object[] key = model.randomKey(random, 3);
        assertEquals(first(model.rows(RowRange.prefix(key))), view.get(key));

        Object[] a = model.randomKey(random, random.nextInt(4));
        Object[] b = model.randomKey(random, random.nextInt(4));
        boolean ordered = ModelTable.compareLeading(List.of(a), List.of(b)) <= 0;
        RowRange from = random.nextInt(3) > 0
                ? RowRange.all().from(ordered ? a : b)
                : RowRange.all().after(ordered ? a : b);
        RowRange range = random.nextInt(3) > 0 ? from.through(ordered ? b : a) : from.before(ordered ? b : a);
        assertEquals(model.rows(range), Rows.of(view, range), range::toString);

        try (RowCursor cursor = view.cursor(RowRange.all())) {
            assertEquals(first(model.rows(RowRange.all().from(a))), cursor.seek(a) ? cursor.row() : null);
            Row floor = cursor.seekFloor(a) ? cursor.row() : null;
            assertEquals(first(model.rows(RowRange.all().through(a)).reversed()), floor);
            if (floor != null) {
                assertEquals(Row.of(model.keyOf(floor).toArray()), cursor.key());
                int columns = 1 + random.nextInt(3);
                Object[] prefix = model.keyOf(floor).subList(0, columns).toArray();
                boolean forwards = random.nextBoolean();
                boolean found = forwards ? cursor.nextPrefix(columns) : cursor.previousPrefix(columns);
                List<Row> beyond = forwards
                        ? model.rows(RowRange.all().after(prefix))
                        : model.rows(RowRange.all().before(prefix)).reversed();
                assertEquals(first(beyond), found ? cursor.row() : null);
            }
        }
    }

    private static Row first(List<Row> rows) {
        return rows.isEmpty() ? null : rows.getFirst();
    }
}
