package io.colom.tests.oracle;

import static java.util.stream.Collectors.joining;

import io.colom.table.Column;
import io.colom.table.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Blob;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** DuckDB in memory, giving its values as the classes that CoLoM uses. */
final class Duck implements AutoCloseable {
    private final DuckDBConnection connection;

    Duck() throws SQLException {
        Properties settings = new Properties();
        settings.setProperty("autoinstall_known_extensions", "false");
        settings.setProperty("autoload_known_extensions", "false");
        settings.setProperty("threads", "1");
        connection = (DuckDBConnection) DriverManager.getConnection("jdbc:duckdb:", settings);
        execute("SET TimeZone = 'UTC'");
        // It turns some means into quotients of doubles, whose last bit may differ from that of its own avg.
        execute("SET disabled_optimizers = 'aggregate_function_rewriter'");
    }

    static String typeName(Type type) {
        return type.equals(Type.TIMESTAMP_NANOS) ? "TIMESTAMP_NS" : type.equals(Type.BYTES) ? "BLOB" : type.toString();
    }

    void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Runs a statement, and gives the number of rows that it has changed. */
    long update(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.executeLargeUpdate(sql);
        }
    }

    /** Makes these the contents of the table "t". */
    void load(Contents contents) throws SQLException {
        load("t", contents);
    }

    void load(String table, Contents contents) throws SQLException {
        List<Column> columns = contents.schema().columns();
        execute(columns.stream()
                .map(column -> Spelling.quoted(column.name()) + " " + typeName(column.type()))
                .collect(joining(", ", "CREATE OR REPLACE TABLE " + table + " (", ")")));
        try (DuckDBAppender appender = connection.createAppender(table)) {
            for (List<Object> row : contents.rows()) {
                appender.beginRow();
                for (int i = 0; i < row.size(); i++) {
                    append(appender, row.get(i), columns.get(i).type());
                }
                appender.endRow();
            }
        }
    }

    private static void append(DuckDBAppender appender, Object value, Type type) throws SQLException {
        switch (value) {
            case null -> appender.appendNull();
            case Boolean truth -> appender.append(truth);
            case Integer number -> appender.append(number);
            case Long number -> appender.append(number);
            case Double number -> appender.append(number);
            case BigDecimal number -> appender.append(number);
            case String text -> appender.append(text);
            case byte[] bytes -> appender.append(bytes);
            case LocalDate date -> appender.appendEpochDays((int) date.toEpochDay());
            case Instant time
            when type.equals(Type.TIMESTAMP) ->
                appender.appendEpochMicros(time.getEpochSecond() * 1_000_000 + time.getNano() / 1000);
            case Instant time -> appender.appendEpochNanos(time.getEpochSecond() * 1_000_000_000 + time.getNano());
            default -> throw new AssertionError(value);
        }
    }

    List<List<Object>> query(String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            boolean[] isTimestamp = new boolean[result.getMetaData().getColumnCount()];
            for (int i = 0; i < isTimestamp.length; i++) {
                isTimestamp[i] = result.getMetaData().getColumnTypeName(i + 1).startsWith("TIMESTAMP");
            }
            List<List<Object>> rows = new ArrayList<>();
            while (result.next()) {
                List<Object> row = new ArrayList<>(isTimestamp.length);
                for (int i = 1; i <= isTimestamp.length; i++) {
                    row.add(convert(
                            isTimestamp[i - 1] ? result.getObject(i, LocalDateTime.class) : result.getObject(i)));
                }
                rows.add(row);
            }
            return rows;
        }
    }

    private static Object convert(Object value) throws SQLException {
        return switch (value) {
            case LocalDateTime time -> time.toInstant(ZoneOffset.UTC);
            case Byte small -> small.intValue();
            case BigInteger whole -> new BigDecimal(whole);
            case Blob blob -> blob.getBytes(1, (int) blob.length());
            case null, default -> value;
        };
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
