package io.colom.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A connection to a new store, which has a table of customers and an empty one of orders. */
abstract class JdbcFixture {
    /** A query that runs for longer than any test, and needs no memory. */
    static final String ENDLESS = "SELECT count(*) FROM range(1000000000000) r(i) WHERE i % 7 = 9";

    @TempDir
    Path dir;

    Connection connection;

    @BeforeEach
    void connect() throws SQLException {
        connection = DriverManager.getConnection(url());
        execute("""
                CREATE TABLE customers (id BIGINT PRIMARY KEY, name VARCHAR NOT NULL);
                CREATE TABLE orders (id BIGINT PRIMARY KEY, customer BIGINT, total DECIMAL(10,2));
                INSERT INTO customers VALUES (1, 'Ada'), (2, 'Grace');""");
    }

    @AfterEach
    void disconnect() throws SQLException {
        connection.close();
    }

    Path store() {
        return dir.resolve("a store");
    }

    String url() {
        return "jdbc:colom:" + store();
    }

    void execute(String sql) throws SQLException {
        execute(connection, sql);
    }

    static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    List<String> rows(String sql) throws SQLException {
        return rows(connection, sql);
    }

    static List<String> rows(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return rows(statement.executeQuery(sql));
        }
    }

    /** The text of some columns, or of all, with blanks between them. */
    static List<String> rows(ResultSet rows, String... labels) throws SQLException {
        try (rows) {
            List<String> lines = new ArrayList<>();
            while (rows.next()) {
                List<String> values = new ArrayList<>();
                for (String label : labels) {
                    values.add(rows.getString(label));
                }
                for (int column = 1;
                        labels.length == 0 && column <= rows.getMetaData().getColumnCount();
                        column++) {
                    values.add(rows.getString(column));
                }
                lines.add(String.join(" ", values));
            }
            return lines;
        }
    }

    static AbstractThrowableAssert<?, ? extends Throwable> failsWith(String state, ThrowingCallable call) {
        return assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        SQLException.class,
                        e -> assertThat(e.getSQLState()).as(e.getMessage()).isEqualTo(state));
    }
}
