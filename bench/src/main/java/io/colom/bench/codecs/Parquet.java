package io.colom.bench.codecs;

import io.colom.bench.BenchmarkException;
import io.colom.table.Column;
import io.colom.table.Row;
import io.colom.table.Type;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;
import org.jspecify.annotations.Nullable;

/**
 * A table's rows in DuckDB, on one thread, and the Parquet files that it writes of them. Of the format's two versions,
 * which allow different encodings, it takes whichever makes the smaller file.
 */
final class Parquet implements AutoCloseable {
    static final List<String> COMPRESSIONS = List.of("snappy", "zstd");

    private final SampleRows table;
    private final Path file;
    private final Connection db;

    /** Columns are called by their positions, which spares quoting their names. */
    Parquet(SampleRows table, Path dir) throws SQLException {
        this.table = table;
        file = dir.resolve("table.parquet");
        db = DriverManager.getConnection("jdbc:duckdb:");
        execute("SET threads = 1");
        execute(table.columns().stream()
                .map(column -> nameOf(column) + " " + typeOf(column.type()))
                .collect(Collectors.joining(", ", "CREATE TABLE t (", ")")));
        int[] positions = table.columns().stream()
                .mapToInt(column -> table.schema().indexOf(column.name()))
                .toArray();
        try (DuckDBAppender appender = db.unwrap(DuckDBConnection.class).createAppender("main", "t")) {
            for (Row row : table.rows()) {
                appender.beginRow();
                for (int position : positions) {
                    append(row.get(position), appender);
                }
                appender.endRow();
            }
        }
    }

    private String nameOf(Column column) {
        return "c" + table.schema().indexOf(column.name());
    }

    private static String typeOf(Type type) {
        return switch (type.name()) {
            case "LONG" -> "BIGINT";
            case "BYTES" -> "BLOB";
            case "TIMESTAMP_NANOS" -> "TIMESTAMP_NS";
            default -> type.toString();
        };
    }

    private static void append(@Nullable Object value, DuckDBAppender appender) throws SQLException {
        switch (value) {
            case null -> appender.appendNull();
            case Boolean flag -> appender.append(flag.booleanValue());
            case Integer number -> appender.append(number.intValue());
            case Long number -> appender.append(number.longValue());
            case Double number -> appender.append(number.doubleValue());
            case BigDecimal number -> appender.append(number);
            case String text -> appender.append(text);
            case LocalDate date -> appender.append(date);
            case Instant time -> appender.append(LocalDateTime.ofInstant(time, ZoneOffset.UTC));
            default -> appender.append((byte[]) value);
        }
    }

    long fileBytes(String compression) throws IOException {
        return Math.min(bytesOf("*", compression, "V1"), bytesOf("*", compression, "V2"));
    }

    /** Of a file that holds this column alone. The times are of whole statements, with what any statement costs. */
    CodecFigures measure(Column column, String compression, Probe probe, Stopwatch watch) throws IOException {
        String name = nameOf(column);
        String version = bytesOf(name, compression, "V1") <= bytesOf(name, compression, "V2") ? "V1" : "V2";
        double rows = table.rows().size();
        double encode = watch.nanos(() -> execute(copy(name, compression, version))) / rows;
        String from = " FROM read_parquet(" + path() + ", file_row_number = true)";
        String count = "SELECT count(*)" + from + " WHERE " + name;
        String digest = "SELECT bit_xor(hash(" + name + "))" + from;
        return new CodecFigures(
                "parquet " + compression,
                List.of(version),
                execute("SELECT sum(total_compressed_size) FROM parquet_metadata(" + path() + ")"),
                encode,
                watch.nanos(() -> execute(digest)) / rows,
                watch.nanos(() -> execute(
                        digest + " WHERE file_row_number = ?", table.rows().size() / 2)),
                watch.nanos(() -> execute(count + " = ?", probe.value())) / rows,
                watch.nanos(() -> execute(count + " >= ? AND " + name + " < ?", probe.low(), probe.high())) / rows);
    }

    private long bytesOf(String columns, String compression, String version) throws IOException {
        execute(copy(columns, compression, version));
        return Files.size(file);
    }

    private String copy(String columns, String compression, String version) {
        return "COPY (SELECT " + columns + " FROM t) TO " + path() + " (FORMAT parquet, COMPRESSION " + compression
                + ", PARQUET_VERSION " + version + ")";
    }

    private String path() {
        return "'" + file.toString().replace("'", "''") + "'";
    }

    /** Returns the first number of the result, if there is one. */
    private long execute(String sql, Object... parameters) {
        try (PreparedStatement statement = db.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                Object value = parameters[i];
                statement.setObject(
                        i + 1, value instanceof Instant time ? LocalDateTime.ofInstant(time, ZoneOffset.UTC) : value);
            }
            if (!statement.execute()) {
                return 0;
            }
            try (ResultSet result = statement.getResultSet()) {
                return result.next() && result.getObject(1) instanceof Number number ? number.longValue() : 0;
            }
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    static BenchmarkException failure(SQLException cause) {
        return new BenchmarkException("DuckDB: " + cause.getMessage(), cause);
    }

    @Override
    public void close() throws SQLException {
        db.close();
    }
}
