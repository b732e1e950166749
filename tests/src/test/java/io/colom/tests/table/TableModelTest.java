package io.colom.tests.table;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.Colom;
import io.colom.FormatPolicy;
import io.colom.Snapshot;
import io.colom.WriteBatch;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowLoad;
import io.colom.table.RowRange;
import io.colom.table.Table;
import io.colom.table.TableView;
import io.colom.table.Type;
import io.colom.tests.support.Seeds;
import io.colom.tests.support.StoreFixture;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random tables, under random writes, loads and changes of columns, agree with a model. */
class TableModelTest {
    private static final int TABLES = 40;
    private static final int OPERATIONS = Integer.getInteger("colom.operations", 300);

    private Random random;
    private Colom db;
    private Table table;
    private ModelTable model;
    private Snapshot snapshot;
    private ModelTable past;

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void randomOperationsAgreeWithAModel(long seed) {
        for (int index = 0; index < TABLES; index++) {
            random = new Random(seed * 1000 + index);
            model = new ModelTable(random);
            FormatPolicy formats = FormatPolicy.columnarFrom(index % 8);
            try (StoreFixture store = new StoreFixture()) {
                db = store.openWithoutThreads(options ->
                        options.memtableBytes(StoreFixture.TINY_MEMTABLE_BYTES).formats(formats));
                table = db.table("t", model.schema());
                takeSnapshot();
                for (int i = 0; i < OPERATIONS; i++) {
                    step(store);
                }
            } catch (RuntimeException | AssertionError e) {
                throw Seeds.failure(seed, "table " + index + ": " + model.schema(), e);
            }
        }
    }

    private void step(StoreFixture store) {
        switch (random.nextInt(30)) {
            case 0 -> changeColumns();
            case 1 -> load();
            case 2 -> takeSnapshot();
            case 3 ->
                List.<Runnable>of(db::flush, db::awaitMerges, db::compact)
                        .get(random.nextInt(3))
                        .run();
            case 4 -> {
                db = store.reopen();
                table = db.table("t", model.schema());
                takeSnapshot();
            }
            case 5, 6, 7 -> delete();
            case 8, 9, 10, 11, 12 -> compare(table, model);
            case 13, 14, 15 -> compare(snapshot.of(table), past);
            default -> put();
        }
    }

    private void put() {
        Row row = model.randomRow(random);
        if (random.nextBoolean()) {
            table.put(row);
        } else {
            db.write(new WriteBatch().put(table, row));
        }
        model.put(row);
    }

    private void delete() {
        Object[] key = model.randomKey(random, 2 + random.nextInt(2));
        RowRange range = RowRange.prefix(key);
        switch (random.nextInt(2) + (key.length == 3 ? 2 : 0)) {
            case 0 -> table.deleteRange(range);
            case 1 -> db.write(new WriteBatch().deleteRange(table, range));
            case 2 -> table.delete(key);
            default -> db.write(new WriteBatch().delete(table, key));
        }
        model.deleteRange(range);
    }

    private void load() {
        List<Row> rows = Stream.generate(() -> model.randomRow(random))
                .limit(random.nextInt(150))
                .toList();
        try (RowLoad load = db.load("t", model.schema())) {
            rows.forEach(load::put);
            load.commit();
        }
        rows.forEach(model::put);
    }

    /** Few names, so that a dropped one is soon added again. */
    private void changeColumns() {
        String name = "c" + random.nextInt(16);
        String other = model.names.get(random.nextInt(model.names.size()));
        if (model.names.contains(name)) {
            if (!model.key.contains(name)) {
                table.dropColumn(name);
                model.dropColumn(name);
            }
        } else if (random.nextBoolean()) {
            Type type = ModelTable.anyType(random);
            table.addColumn(name, type);
            model.addColumn(name, type);
        } else {
            table.renameColumn(other, name);
            model.renameColumn(other, name);
        }
    }

    private void takeSnapshot() {
        if (snapshot != null) {
            snapshot.close();
        }
        snapshot = db.snapshot();
        past = new ModelTable(model);
    }

    private void compare(TableView view, ModelTable expected) {
        assertEquals(expected.schema(), view.schema());
        if (random.nextInt(3) == 0) {
            ModelQuery.check(view, expected, random);
        }
        Object[] key = expected.randomKey(random, 3);
        assertEquals(first(expected.rows(RowRange.prefix(key))), view.get(key));

        Object[] a = expected.randomKey(random, random.nextInt(4));
        Object[] b = expected.randomKey(random, random.nextInt(4));
        boolean ordered = ModelTable.compareLeading(List.of(a), List.of(b)) <= 0;
        RowRange from = random.nextInt(3) > 0
                ? RowRange.all().from(ordered ? a : b)
                : RowRange.all().after(ordered ? a : b);
        RowRange range = random.nextInt(3) > 0 ? from.through(ordered ? b : a) : from.before(ordered ? b : a);
        assertEquals(expected.rows(range), Rows.of(view, range), range::toString);

        try (RowCursor cursor = view.cursor(RowRange.all())) {
            assertEquals(first(expected.rows(RowRange.all().from(a))), cursor.seek(a) ? cursor.row() : null);
            Row floor = cursor.seekFloor(a) ? cursor.row() : null;
            assertEquals(first(expected.rows(RowRange.all().through(a)).reversed()), floor);
            if (floor != null) {
                int columns = 1 + random.nextInt(3);
                Object[] prefix = expected.keyOf(floor).subList(0, columns).toArray();
                boolean forwards = random.nextBoolean();
                boolean found = forwards ? cursor.nextPrefix(columns) : cursor.previousPrefix(columns);
                List<Row> beyond = forwards
                        ? expected.rows(RowRange.all().after(prefix))
                        : expected.rows(RowRange.all().before(prefix)).reversed();
                assertEquals(first(beyond), found ? cursor.row() : null);
            }
        }
    }

    private static Row first(List<Row> rows) {
        return rows.isEmpty() ? null : rows.getFirst();
    }
}
