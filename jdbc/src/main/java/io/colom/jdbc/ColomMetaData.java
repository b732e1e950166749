package io.colom.jdbc;

import com.google.re2j.Pattern;
import io.colom.sql.TableInfo;
import io.colom.table.Column;
import io.colom.table.Index;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists the tables, views, columns, keys and indexes of a store. It has no catalogs or schemas, so what a caller gives
 * for those is passed over. Names match in any case, as they do in SQL.
 */
final class ColomMetaData extends AbsentObjects {
    private static final int DECIMAL_RADIX = 10;

    private final ColomConnection connection;

    ColomMetaData(ColomConnection connection) {
        this.connection = connection;
    }

    @Override
    public Connection getConnection() {
        return connection;
    }

    @Override
    public String getURL() {
        return connection.url;
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return connection.isReadOnly();
    }

    @Override
    public ResultSet getTableTypes() {
        Listing listing = new Listing("TABLE_TYPE");
        listing.add("TABLE");
        listing.add("VIEW");
        return listing.toResultSet();
    }

    @Override
    public ResultSet getTables(
            @Nullable String catalog, @Nullable String schema, @Nullable String pattern, String @Nullable [] types)
            throws SQLException {
        Listing listing = new Listing("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME
                SELF_REFERENCING_COL_NAME REF_GENERATION""");
        List<TableInfo> tables = tablesLike(pattern);
        for (String type : List.of("TABLE", "VIEW")) {
            if (types == null || Stream.of(types).anyMatch(type::equalsIgnoreCase)) {
                tables.stream()
                        .filter(table -> table.isView() == type.equals("VIEW"))
                        .forEach(table -> listing.add(null, null, table.name(), type));
            }
        }
        return listing.toResultSet();
    }

    @Override
    public ResultSet getColumns(
            @Nullable String catalog,
            @Nullable String schema,
            @Nullable String tablePattern,
            @Nullable String columnPattern)
            throws SQLException {
        Listing listing = new Listing("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE# TYPE_NAME COLUMN_SIZE# BUFFER_LENGTH#
                DECIMAL_DIGITS# NUM_PREC_RADIX# NULLABLE# REMARKS COLUMN_DEF SQL_DATA_TYPE# SQL_DATETIME_SUB#
                CHAR_OCTET_LENGTH# ORDINAL_POSITION# IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE
                SOURCE_DATA_TYPE# IS_AUTOINCREMENT IS_GENERATEDCOLUMN""");
        Predicate<String> isWanted = like(columnPattern);
        for (TableInfo table : tablesLike(tablePattern)) {
            int position = 0;
            for (Column column : table.columns()) {
                position++;
                SqlType type = SqlType.of(column.type());
                if (isWanted.test(column.name())) {
                    listing.add(
                            null,
                            null,
                            table.name(),
                            column.name(),
                            type.code,
                            type.name(),
                            SqlType.sizeOf(column.type()),
                            null,
                            SqlType.scaleOf(column.type()),
                            DECIMAL_RADIX,
                            column.isNullable() ? columnNullable : columnNoNulls,
                            null,
                            table.defaultOf(column.name()),
                            null,
                            null,
                            type == SqlType.VARCHAR ? type.size : null,
                            position,
                            column.isNullable() ? "YES" : "NO",
                            null,
                            null,
                            null,
                            null,
                            "NO",
                            "NO");
                }
            }
        }
        return listing.toResultSet();
    }

    @Override
    public ResultSet getPrimaryKeys(@Nullable String catalog, @Nullable String schema, @Nullable String name)
            throws SQLException {
        Listing listing = new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ# PK_NAME");
        for (TableInfo table : tablesNamed(name)) {
            List<String> key = table.primaryKey();
            key.stream()
                    .sorted()
                    .forEach(column ->
                            listing.add(null, null, table.name(), column, key.indexOf(column) + 1, keyName(table)));
        }
        return listing.toResultSet();
    }

    private static String keyName(TableInfo table) {
        return table.name() + "_pkey";
    }

    @Override
    public ResultSet getBestRowIdentifier(
            @Nullable String catalog, @Nullable String schema, @Nullable String name, int scope, boolean nullable)
            throws SQLException {
        Listing listing = new Listing(ROW_IDENTIFIER);
        for (TableInfo table : tablesNamed(name)) {
            for (Column column : table.columns()) {
                SqlType type = SqlType.of(column.type());
                if (table.primaryKey().contains(column.name())) {
                    listing.add(
                            bestRowSession,
                            column.name(),
                            type.code,
                            type.name(),
                            SqlType.sizeOf(column.type()),
                            null,
                            SqlType.scaleOf(column.type()),
                            bestRowNotPseudo);
                }
            }
        }
        return listing.toResultSet();
    }

    /** The primary key is listed as a clustered index, since the rows lie in its order. */
    @Override
    public ResultSet getIndexInfo(
            @Nullable String catalog,
            @Nullable String schema,
            @Nullable String name,
            boolean onlyUnique,
            boolean approximate)
            throws SQLException {
        Listing listing = new Listing("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE? INDEX_QUALIFIER INDEX_NAME TYPE# ORDINAL_POSITION#
                COLUMN_NAME ASC_OR_DESC CARDINALITY# PAGES# FILTER_CONDITION""");
        for (TableInfo table : tablesNamed(name)) {
            addIndex(listing, table, keyName(table), true, tableIndexClustered, table.primaryKey());
            table.indexes().stream()
                    .filter(index -> index.isUnique() || !onlyUnique)
                    .sorted(Comparator.comparing((Index index) -> !index.isUnique())
                            .thenComparing(Index::name))
                    .forEach(index ->
                            addIndex(listing, table, index.name(), index.isUnique(), tableIndexOther, index.columns()));
        }
        return listing.toResultSet();
    }

    private static void addIndex(
            Listing listing, TableInfo table, String name, boolean isUnique, int type, List<String> columns) {
        for (int i = 0; i < columns.size(); i++) {
            listing.add(null, null, table.name(), !isUnique, null, name, type, i + 1, columns.get(i), "A");
        }
    }

    @Override
    public ResultSet getTypeInfo() {
        Listing listing = new Listing("""
                TYPE_NAME DATA_TYPE# PRECISION# LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE# CASE_SENSITIVE?
                SEARCHABLE# UNSIGNED_ATTRIBUTE? FIXED_PREC_SCALE? AUTO_INCREMENT? LOCAL_TYPE_NAME MINIMUM_SCALE#
                MAXIMUM_SCALE# SQL_DATA_TYPE# SQL_DATETIME_SUB# NUM_PREC_RADIX#""");
        for (SqlType type : SqlType.values()) {
            // No table can have an interval.
            if (type != SqlType.INTERVAL) {
                listing.add(
                        type.name(),
                        type.code,
                        type.size,
                        type.literalPrefix(),
                        type.literalPrefix() == null ? null : "'",
                        type == SqlType.DECIMAL ? "precision,scale" : null,
                        typeNullable,
                        type == SqlType.VARCHAR,
                        type == SqlType.VARCHAR ? typeSearchable : typePredBasic,
                        false,
                        type == SqlType.DECIMAL,
                        false,
                        null,
                        0,
                        type.maxScale(),
                        null,
                        null,
                        DECIMAL_RADIX);
            }
        }
        return listing.toResultSet();
    }

    private List<TableInfo> tablesLike(@Nullable String pattern) throws SQLException {
        return tables(pattern, like(pattern));
    }

    private List<TableInfo> tablesNamed(@Nullable String name) throws SQLException {
        return tables(name, each -> name == null || name.equalsIgnoreCase(each));
    }

    /** A table of exactly that name hides those that have it in another case. */
    private List<TableInfo> tables(@Nullable String given, Predicate<String> isWanted) throws SQLException {
        List<TableInfo> all = connection.call(connection.sql::tables);
        boolean hasExact = all.stream().anyMatch(table -> table.name().equals(given));
        return all.stream()
                .filter(table -> isWanted.test(table.name()))
                .filter(table ->
                        !hasExact || table.name().equals(given) || !table.name().equalsIgnoreCase(given))
                .toList();
    }

    /** Matches as {@code ILIKE} does, with a backslash to escape. */
    private static Predicate<String> like(@Nullable String pattern) {
        if (pattern == null) {
            return _ -> true;
        }
        StringBuilder regex = new StringBuilder();
        int[] characters = pattern.codePoints().toArray();
        for (int i = 0; i < characters.length; i++) {
            regex.append(
                    switch (characters[i]) {
                        case '%' -> ".*";
                        case '_' -> ".";
                        case '\\' ->
                            Pattern.quote(Character.toString(i + 1 < characters.length ? characters[++i] : '\\'));
                        default -> Pattern.quote(Character.toString(characters[i]));
                    });
        }
        return Pattern.compile(regex.toString(), Pattern.CASE_INSENSITIVE | Pattern.DOTALL)::matches;
    }
}
