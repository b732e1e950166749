package io.colom.bench.suites;

import io.colom.bench.DuckDb;
import io.colom.table.Row;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;
import org.jspecify.annotations.Nullable;

/** DuckDB through JDBC, in its newest file format, with prepared statements and no limit on its memory. */
final class DuckDatabase implements Database {
    private final DuckDBConnection db;

    DuckDatabase(Path folder, int threads) {
        try {
            db = (DuckDBConnection) DuckDb.open(Path.of(folder + ".duckdb"), threads);
        } catch (SQLException e) {
            throw DuckDb.failure(e);
        }
    }

    void execute(String sql) {
        try {
            DuckDb.execute(db, sql);
        } catch (SQLException e) {
            throw DuckDb.failure(e);
        }
    }

    @Override
    public void load(Suite.Contents table) {
        execute(table.schema().columns().stream()
                .map(column -> column.name() + " " + column.type())
                .collect(Collectors.joining(", ", "CREATE TABLE " + table.name() + " (", ")")));
        try (DuckDBAppender appender = db.createAppender(table.name())) {
            for (Row row : table.rows()) {
                appender.beginRow();
                for (int i = 0; i < row.size(); i++) {
                    append(appender, row.get(i));
                }
                appender.endRow();
            }
        } catch (SQLException e) {
            throw DuckDb.failure(e);
        }
        execute("CHECKPOINT");
    }

    private static void append(DuckDBAppender appender, @Nullable Object value) throws SQLException {
        switch (value) {
            case null -> appender.appendNull();
            case Boolean truth -> appender.append(truth);
            case Integer number -> appender.append(number);
            case Long number -> appender.append(number);
            case Double number -> appender.append(number);
            case BigDecimal number -> appender.append(number);
            case LocalDate date -> appender.append(date);
            case Instant time -> appender.append(LocalDateTime.ofInstant(time, ZoneOffset.UTC));
            default -> appender.append((String) value);
        }
    }

    @Override
    public Function<List<Object>, List<List<?>>> prepare(String sql) {
        try {
            PreparedStatement statement = db.prepareStatement(sql);
            return parameters -> fetch(statement, parameters);
        } catch (SQLException e) {
            throw DuckDb.failure(e);
        }
    }

    private static List<List<?>> fetch(PreparedStatement statement, List<Object> parameters) {
        try {
            for (int i = 0; i < parameters.size(); i++) {
                statement.setObject(i + 1, parameters.get(i));
            }
            try (ResultSet result = statement.executeQuery()) {
                int width = result.getMetaData().getColumnCount();
                List<List<?>> rows = new ArrayList<>();
                while (result.next()) {
                    @Nullable Object[] row = new Object[width];
                    for (int i = 0; i < width; i++) {
                        Object value = result.getObject(i + 1);
                        row[i] = value instanceof Timestamp
                                ? result.getObject(i + 1, LocalDateTime.class).toInstant(ZoneOffset.UTC)
                                : value;
                    }
                    rows.add(Arrays.asList(row));
                }
                return rows;
            }
        } catch (SQLException e) {
            throw DuckDb.failure(e);
        }
    }

    @Override
    public void close() {
        try {
            db.close();
        } catch (SQLException e) {
            throw DuckDb.failure(e);
        }
    }
}
