package io.colom.tests.oracle;

import io.colom.Colom;
import io.colom.table.Column;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Makes each change both to a table and to a map, from which DuckDB is loaded. */
final class Mirror {
    private final Colom db;
    private final Table table;
    private final TreeMap<List<Object>, List<Object>> rows = new TreeMap<>(Contents.ORDER);

    /** Mirrors the table "t", which has some rows already. */
    Mirror(Colom db, List<List<Object>> present) {
        this(db, "t", present);
    }

    Mirror(Colom db, String name, List<List<Object>> present) {
        this.db = db;
        table = db.table(name);
        present.forEach(row -> rows.put(keyOf(row), row));
    }

    Schema schema() {
        return table.schema();
    }

    Contents contents() {
        return new Contents(schema(), List.copyOf(rows.values()));
    }

    List<Object> keyOf(List<Object> row) {
        Schema schema = schema();
        return schema.keyColumns().stream()
                .map(column -> row.get(schema.indexOf(column.name())))
                .toList();
    }

    void put(List<Object> row) {
        table.put(Row.of(row.toArray()));
        rows.put(keyOf(row), row);
    }

    void load(List<List<Object>> loaded) {
        try (RowLoad load = db.load(table.name(), schema())) {
            for (List<Object> row : loaded) {
                load.put(Row.of(row.toArray()));
                rows.put(keyOf(row), row);
            }
            load.commit();
        }
    }

    void delete(List<Object> key) {
        table.delete(key.toArray());
        rows.remove(key);
    }

    /** From the first key up to, but without, the second. */
    void deleteRange(List<Object> from, List<Object> to) {
        table.deleteRange(RowRange.all().from(from.toArray()).before(to.toArray()));
        rows.subMap(from, to).clear();
    }

    void addColumn(String name, Type type) {
        table.addColumn(name, type);
        changeRows(row -> row.add(null));
    }

    void dropColumn(Column column) {
        int position = schema().indexOf(column.name());
        table.dropColumn(column.name());
        changeRows(row -> row.remove(position));
    }

    void renameColumn(Column column, String name) {
        table.renameColumn(column.name(), name);
    }

    /** Copies them, because earlier {@link Contents} share them. */
    private void changeRows(Consumer<List<Object>> change) {
        rows.replaceAll((_, row) -> {
            List<Object> copy = new ArrayList<>(row);
            change.accept(copy);
            return copy;
        });
    }
}
