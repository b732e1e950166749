package io.colom.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.BatchUpdateException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Running statements: their results, batches, failures, and the ways to stop them. */
class StatementTest extends JdbcFixture {
    @Test
    void aStatementHasRowsOrACount() throws SQLException {
        Statement statement = connection.createStatement();
        assertThat(statement.execute("UPDATE customers SET name = upper(name);"))
                .isFalse();
        assertThat(statement.getUpdateCount()).isEqualTo(2);
        assertThat(statement.getResultSet()).isNull();

        assertThat(statement.execute("SELECT name FROM customers")).isTrue();
        ResultSet rows = statement.getResultSet();
        assertThat(statement.getUpdateCount()).isEqualTo(-1);
        assertThat(statement.getMoreResults()).isFalse();
        assertThat(rows.isClosed()).isTrue();

        statement.setMaxRows(1);
        statement.closeOnCompletion();
        assertThat(rows(statement.executeQuery("SELECT name FROM customers"))).containsExactly("ADA");
        failsWith("HY010", () -> statement.execute("SELECT 1"));
    }

    @Test
    void theWrongMethodOrASyntaxErrorLaterInTheTextRunsNothing() throws SQLException {
        Statement statement = connection.createStatement();
        failsWith("07005", () -> statement.executeQuery("DELETE FROM customers"));
        failsWith("07003", () -> statement.executeUpdate("SELECT 1"));
        failsWith("42601", () -> statement.execute("DELETE FROM customers; SELECT FROM WHERE"));
        failsWith("HY024", () -> statement.execute(null));
        assertThat(rows("SELECT count(*) FROM customers")).containsExactly("2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELEC 1 | 42601 | SQLSyntaxErrorException
            SELECT * FROM missing | 42S02 | SQLSyntaxErrorException
            INSERT INTO customers VALUES (1, 'again') | 23505 | SQLIntegrityConstraintViolationException
            INSERT INTO customers VALUES (3, NULL) | 23502 | SQLIntegrityConstraintViolationException
            INSERT INTO orders VALUES (1, 'x', 1) | 22000 | SQLDataException
            SELECT name::INT FROM customers; SELECT 1 | 22000 | SQLDataException
            """)
    void aFailureHasItsStateAndItsClass(String sql, String state, String type) {
        failsWith(state, () -> execute(sql))
                .matches(e -> e.getClass().getSimpleName().equals(type));
    }

    @Test
    void parametersStayDataAndKeepTheirValues() throws SQLException {
        PreparedStatement insert = connection.prepareStatement("INSERT INTO customers VALUES (?, ?)");
        String name = "'); DROP TABLE orders; -- ?";
        insert.setString(2, name);
        failsWith("07001", insert::executeUpdate).hasMessageContaining("parameter 1");
        failsWith("07009", () -> insert.setInt(3, 0));
        failsWith("07006", () -> insert.setObject(1, new Object()));
        failsWith("HY010", () -> insert.execute("SELECT 1"));
        for (int id = 3; id <= 4; id++) {
            insert.setInt(1, id);
            assertThat(insert.executeUpdate()).isOne();
        }
        assertThat(rows("SELECT name FROM customers WHERE id > 2")).containsExactly(name, name);
        insert.clearParameters();
        failsWith("07001", insert::addBatch);
    }

    @Test
    void aPreparedQueryFollowsItsTable() throws SQLException {
        PreparedStatement query = connection.prepareStatement("SELECT * FROM customers WHERE id = ?");
        assertThat(query.getMetaData().getColumnCount()).isEqualTo(2);
        assertThat(query.getParameterMetaData().getParameterCount()).isOne();
        query.setLong(1, 2);
        assertThat(rows(query.executeQuery())).containsExactly("2 Grace");
        execute("ALTER TABLE customers ADD COLUMN born DATE");
        assertThat(rows(query.executeQuery(), "BORN", "name")).containsExactly("null Grace");
    }

    @Test
    void aPreparedBatchIsAtomic() throws SQLException {
        PreparedStatement insert = connection.prepareStatement("INSERT INTO orders (id) VALUES (?)");
        for (int id : new int[] {1, 2, 1}) {
            insert.setInt(1, id);
            insert.addBatch();
        }
        failsWith("23505", insert::executeBatch)
                .isInstanceOfSatisfying(
                        BatchUpdateException.class,
                        e -> assertThat(e.getUpdateCounts()).isEmpty());
        assertThat(insert.executeBatch()).isEmpty();

        for (int id : new int[] {7, 8}) {
            insert.setInt(1, id);
            insert.addBatch();
        }
        assertThat(insert.executeBatch()).containsExactly(1, 1);
        assertThat(rows("SELECT id FROM orders")).containsExactly("7", "8");
    }

    @Test
    void aDuplicateIsFoundWhereverAnAscendingSeriesBreaks() throws SQLException {
        connection.setAutoCommit(false);
        execute("INSERT INTO orders (id) VALUES (1), (2)");
        failsWith("23505", () -> execute("INSERT INTO orders (id) VALUES (3), (4), (4)"));
        execute("INSERT INTO orders (id) VALUES (9), (3)");
        failsWith("23505", () -> execute("INSERT INTO orders (id) VALUES (9)"));
        connection.commit();
        execute("INSERT INTO customers VALUES (7, 'x'); INSERT INTO orders (id) VALUES (20)");
        failsWith("23505", () -> execute("INSERT INTO orders (id) VALUES (20)"));
        assertThat(rows("SELECT id FROM orders")).containsExactly("1", "2", "3", "9", "20");
    }

    @Test
    void aBatchOfTextsCountsThoseBeforeItsFailure() throws SQLException {
        Statement statement = connection.createStatement();
        statement.addBatch("UPDATE customers SET name = 'x'");
        statement.addBatch("DELETE FROM missing");
        statement.addBatch("DELETE FROM customers");
        failsWith("42S02", statement::executeBatch)
                .isInstanceOfSatisfying(
                        BatchUpdateException.class,
                        e -> assertThat(e.getUpdateCounts()).containsExactly(2));
        assertThat(rows("SELECT name FROM customers")).containsExactly("x", "x");
    }

    @Test
    void rowsAreStreamedAndOutliveACommit() throws SQLException {
        connection.setAutoCommit(false);
        ResultSet rows = connection.createStatement().executeQuery("SELECT * FROM range(1000000000000)");
        assertThat(rows.isBeforeFirst()).isTrue();
        failsWith("24000", () -> rows.getLong(1));
        assertThat(rows.next()).isTrue();
        connection.commit();
        assertThat(rows.next()).isTrue();
        assertThat(rows.getRow()).isEqualTo(2);
        failsWith("HYC00", rows::previous);
        connection.close();
        failsWith("24000", rows::next);
    }

    @Test
    void aCursorKnowsItsEnds() throws SQLException {
        ResultSet rows = connection
                .createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)
                .executeQuery("SELECT id FROM customers");
        assertThat(connection.getWarnings().getMessage()).contains("only go forward");
        List<String> places = new ArrayList<>();
        do {
            places.add(rows.isBeforeFirst() + " " + rows.isFirst() + " " + rows.isLast() + " " + rows.isAfterLast());
        } while (rows.next());
        assertThat(places)
                .containsExactly("true false false false", "false true false false", "false false true false");
        assertThat(rows.isAfterLast()).isTrue();
        assertThat(rows.next()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {ENDLESS, "INSERT INTO orders (id) " + ENDLESS})
    void anotherThreadCancelsAStatement(String sql) throws Exception {
        Statement statement = connection.createStatement();
        CompletableFuture<Void> run = CompletableFuture.runAsync(() -> failsWith("57014", () -> {
            if (statement.execute(sql)) {
                statement.getResultSet().next();
            }
        }));
        while (!run.isDone()) {
            statement.cancel();
            Thread.sleep(10);
        }
        run.get();
        statement.cancel();
        assertThat(rows(statement.executeQuery("SELECT count(*) FROM orders"))).containsExactly("0");
    }

    @Test
    void aStatementTimesOut() throws SQLException {
        PreparedStatement statement = connection.prepareStatement(ENDLESS);
        statement.setQueryTimeout(1);
        failsWith("HYT00", () -> rows(statement.executeQuery())).isInstanceOf(SQLTimeoutException.class);
    }
}
