package io.colom.bench;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;

/** DuckDB through JDBC, set up the same way for every benchmark. */
public final class DuckDb {
    public static final String NAME = "duckdb";

    private DuckDb() {}

    public static Connection open(Path file, int threads) throws SQLException {
        Properties settings = new Properties();
        settings.setProperty("threads", Integer.toString(threads));
        settings.setProperty("autoload_known_extensions", "false");
        settings.setProperty("autoinstall_known_extensions", "false");
        // A new file is otherwise held to an old format, without the newer ways to compress.
        settings.setProperty("storage_compatibility_version", "latest");
        return DriverManager.getConnection("jdbc:duckdb:" + file, settings);
    }

    public static void execute(Connection db, String sql) throws SQLException {
        try (Statement statement = db.createStatement()) {
            statement.execute(sql);
        }
    }

    public static BenchmarkException failure(SQLException e) {
        return new BenchmarkException("DuckDB failed: " + e.getMessage(), e);
    }
}
