package io.colom.sql;

import io.colom.table.Column;
import io.colom.table.Index;
import io.colom.table.Schema;
import io.colom.table.internal.Database;
import io.colom.table.internal.TableRows;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table or a view, as it was when it was {@linkplain SqlConnection#tables listed}. Immutable. */
public final class TableInfo {
    private final String name;
    private final boolean view;
    private final String sql;
    private final List<Column> columns;
    private final List<String> primaryKey;
    private final List<Index> indexes;
    private final Map<String, String> defaults = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    TableInfo(TableRows table) {
        Schema schema = table.schema();
        name = table.table.name();
        view = false;
        sql = SqlText.createTable(table);
        columns = schema.columns().stream()
                .filter(column -> !column.isKey() || !table.hasHiddenKey())
                .toList();
        primaryKey = table.hasHiddenKey()
                ? List.of()
                : schema.keyColumns().stream().map(Column::name).toList();
        indexes = table.table.indexes();
        table.columns.stream()
                .filter(column -> !column.traits().defaultSql().isEmpty())
                .forEach(column -> defaults.put(column.name(), column.traits().defaultSql()));
    }

    TableInfo(String name, String sql, List<Column> columns) {
        this.name = name;
        this.sql = sql;
        this.columns = columns;
        view = true;
        primaryKey = List.of();
        indexes = List.of();
    }

    /** The names of all tables and views, sorted. */
    static List<String> names(Database database) {
        return Stream.concat(database.tables().stream(), database.views().stream())
                .sorted()
                .toList();
    }

    /** Its name, in the case that it was created with. */
    public String name() {
        return name;
    }

    /** Whether it is a view, and not a table. */
    public boolean isView() {
        return view;
    }

    /** A statement that creates it, without rows or indexes. */
    public String sql() {
        return sql;
    }

    /** The columns that {@code SELECT *} gives. There are none for a view whose query is no longer valid. */
    public List<Column> columns() {
        return columns;
    }

    /** The names of the key's columns, in the key's order. There are none for a view, or if the key is hidden. */
    public List<String> primaryKey() {
        return primaryKey;
    }

    /** Its indexes, those of its UNIQUE constraints included. */
    public List<Index> indexes() {
        return indexes;
    }

    /** The text of a column's default, or null if it has none. */
    public @Nullable String defaultOf(String column) {
        return defaults.get(column);
    }

    /** Its name. */
    @Override
    public String toString() {
        return name;
    }
}
