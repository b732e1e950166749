package io.colom.jdbc;

import io.colom.table.Column;
import io.colom.table.Type;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The names and types of the columns of a result set. */
final class ResultColumns extends SelfWrapper implements ResultSetMetaData {
    private final List<Field> fields;

    /** The columns that the fields were made of, if they were. */
    private final List<Column> source;

    /** The position of each name, made when one is first looked up. */
    private @Nullable Map<String, Integer> positions;

    record Field(String name, Type type, boolean isNullable) {}

    ResultColumns(List<Field> fields, List<Column> source) {
        this.fields = fields;
        this.source = source;
    }

    static ResultColumns of(List<Column> columns) {
        return new ResultColumns(
                columns.stream()
                        .map(column -> new Field(column.name(), column.type(), column.isNullable()))
                        .toList(),
                columns);
    }

    boolean describes(List<Column> columns) {
        return source.equals(columns);
    }

    /** The first column of this name, in any case, from 1. */
    int find(@Nullable String label) throws SQLException {
        if (positions == null) {
            positions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            for (int i = 0; i < fields.size(); i++) {
                positions.putIfAbsent(fields.get(i).name, i + 1);
            }
        }
        Integer position = label == null ? null : positions.get(label);
        if (position == null) {
            List<String> names = fields.stream().map(Field::name).toList();
            throw new SQLSyntaxErrorException("there is no column '" + label + "' among " + names, "42S22");
        }
        return position;
    }

    private Field field(int column) throws SQLException {
        return fields.get(Errors.checkPosition("column", column, fields.size()));
    }

    private SqlType sqlType(int column) throws SQLException {
        return SqlType.of(field(column).type);
    }

    private <T> T forAny(int column, T answer) throws SQLException {
        Errors.checkPosition("column", column, fields.size());
        return answer;
    }

    @Override
    public int getColumnCount() {
        return fields.size();
    }

    @Override
    public String getColumnLabel(int column) throws SQLException {
        return field(column).name;
    }

    @Override
    public String getColumnName(int column) throws SQLException {
        return field(column).name;
    }

    @Override
    public int getColumnType(int column) throws SQLException {
        return sqlType(column).code;
    }

    @Override
    public String getColumnTypeName(int column) throws SQLException {
        return sqlType(column).name();
    }

    @Override
    public String getColumnClassName(int column) throws SQLException {
        return sqlType(column).javaClass.getName();
    }

    @Override
    public int getPrecision(int column) throws SQLException {
        return SqlType.sizeOf(field(column).type);
    }

    @Override
    public int getScale(int column) throws SQLException {
        return SqlType.scaleOf(field(column).type);
    }

    @Override
    public int getColumnDisplaySize(int column) throws SQLException {
        return SqlType.displaySizeOf(field(column).type);
    }

    @Override
    public int isNullable(int column) throws SQLException {
        return field(column).isNullable ? columnNullable : columnNoNulls;
    }

    @Override
    public boolean isSigned(int column) throws SQLException {
        return sqlType(column).isNumber();
    }

    @Override
    public boolean isCaseSensitive(int column) throws SQLException {
        return sqlType(column) == SqlType.VARCHAR;
    }

    @Override
    public boolean isAutoIncrement(int column) throws SQLException {
        return forAny(column, false);
    }

    @Override
    public boolean isSearchable(int column) throws SQLException {
        return forAny(column, true);
    }

    @Override
    public boolean isCurrency(int column) throws SQLException {
        return forAny(column, false);
    }

    @Override
    public boolean isReadOnly(int column) throws SQLException {
        return forAny(column, true);
    }

    @Override
    public boolean isWritable(int column) throws SQLException {
        return forAny(column, false);
    }

    @Override
    public boolean isDefinitelyWritable(int column) throws SQLException {
        return forAny(column, false);
    }

    @Override
    public String getTableName(int column) throws SQLException {
        return forAny(column, "");
    }

    @Override
    public String getSchemaName(int column) throws SQLException {
        return forAny(column, "");
    }

    @Override
    public String getCatalogName(int column) throws SQLException {
        return forAny(column, "");
    }
}
