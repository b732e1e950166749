package io.colom.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.Task;
import java.io.BufferedReader;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** URLs, the sharing of stores, and transactions. */
class ConnectionTest extends JdbcFixture {
    @Test
    void connectionsShareAStoreUnderAnyNameUntilTheLastCloses() throws Exception {
        Path link = Files.createSymbolicLink(dir.resolve("link"), store());
        Connection second = DriverManager.getConnection("jdbc:colom:" + link + "/.", "any", "secret");
        assertThat(second.unwrap(Colom.class)).isSameAs(connection.unwrap(Colom.class));

        connection.close();
        connection.close();
        assertThat(rows(second, "SELECT count(*) FROM customers")).containsExactly("2");
        second.close();
        try (Colom db = Colom.open(store())) {
            assertThat(db.tables()).containsExactly("customers", "orders");
        }
        failsWith("08003", second::createStatement);
        assertThat(second.isValid(0)).isFalse();
    }

    @Test
    void aStoreOpensAndClosesUnderThreadsThatComeAndGo() throws SQLException {
        connection.close();
        Task.startEach(4, thread -> {
                    for (int i = 0; i < 10; i++) {
                        try (Connection own = DriverManager.getConnection(url())) {
                            execute(own, "INSERT INTO orders (id) VALUES (" + (thread * 10 + i) + ")");
                        } catch (SQLException e) {
                            throw new AssertionError(e);
                        }
                    }
                })
                .forEach(Task::join);
        connection = DriverManager.getConnection(url());
        assertThat(rows("SELECT count(*) FROM orders")).containsExactly("40");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DIR?readonly=yes | readOnly must be true or false
            DIR?read_only=true | takes only NAME=VALUE for createIfMissing, durability
            DIR;readOnly=true | options follow a ?
            DIR?durability=none | process or sync
            DIR?memoryBudget=99999999999999999g | must be a whole number
            DIR?createIfMissing=false | new
            DIR?readOnly=true | new
            ?readOnly=true | must name the store's folder
            :memory: | must name the store's folder
            """)
    void aWrongUrlIsRefusedAndCreatesNothing(String rest, String message) {
        String url = "jdbc:colom:" + rest.replace("DIR", dir.resolve("new").toString());
        failsWith("08001", () -> DriverManager.getConnection(url)).hasMessageContaining(message);
        assertThat(dir.toFile().list()).containsExactly("a store");
    }

    @Test
    void aConnectionNeverGetsLessDurabilityThanItAsksFor() throws SQLException {
        failsWith("08001", () -> DriverManager.getConnection(url() + "?durability=sync"))
                .hasMessageContaining("their durability is PROCESS, not SYNC");
        DriverManager.getConnection(url() + "?durability=process").close();

        connection.close();
        connection = DriverManager.getConnection(url() + "?durability=sync&memoryBudget=16m");
        DriverManager.getConnection(url() + "?memoryBudget=16384k").close();
        assertThat(new ColomDriver().connect("jdbc:other:x", null)).isNull();
    }

    @Test
    void aReadOnlyUrlStaysReadOnly() throws SQLException {
        try (Connection reader = DriverManager.getConnection(url() + "?readOnly=true")) {
            reader.setReadOnly(false);
            assertThat(reader.isReadOnly()).isTrue();
            failsWith("25006", () -> execute(reader, "DELETE FROM customers"));
            execute("DELETE FROM customers WHERE id = 1");
            assertThat(rows(reader, "SELECT name FROM customers")).containsExactly("Grace");
        }
    }

    @Test
    void aReaderSeesEachCommitOfAWriterInAnotherProcess() throws Exception {
        connection.close();
        Process writer = ChildJvm.start(List.of(), Writer.class, url());
        try (BufferedReader replies = writer.inputReader();
                PrintWriter requests = new PrintWriter(writer.outputWriter(), true)) {
            assertThat(replies.readLine()).isEqualTo("done");
            failsWith("08004", () -> DriverManager.getConnection(url())).hasMessageContaining("?readOnly=true");
            connection = DriverManager.getConnection(url() + "?readOnly=true");
            PreparedStatement lookup = connection.prepareStatement("SELECT name FROM customers WHERE id = 1");
            for (String name : List.of("Augusta", "Lady Lovelace")) {
                requests.println("UPDATE customers SET name = '" + name + "' WHERE id = 1");
                assertThat(replies.readLine()).isEqualTo("done");
                assertThat(rows(lookup.executeQuery())).containsExactly(name);
            }
            requests.println("CREATE TABLE later AS SELECT 7 AS n");
            assertThat(replies.readLine()).isEqualTo("done");
            assertThat(rows(connection.getMetaData().getTables(null, null, "l%", null), "TABLE_NAME"))
                    .containsExactly("later");
            assertThat(rows("SELECT n FROM later")).containsExactly("7");
        } finally {
            writer.destroyForcibly().waitFor();
        }
    }

    /** Runs each line of its input. */
    static final class Writer {
        public static void main(String[] arguments) throws SQLException {
            try (Connection connection = DriverManager.getConnection(arguments[0])) {
                for (String sql = "SELECT 1"; sql != null; sql = IO.readln()) {
                    execute(connection, sql);
                    IO.println("done");
                }
            }
        }
    }

    @Test
    void aStoreThatTheApplicationHasOpenStaysItsOwn() throws SQLException {
        Connection wrapped;
        try (Colom db = Colom.open(dir.resolve("own"))) {
            db.table("t", Schema.builder().key("id", Type.LONG).build()).put(Row.of(1));
            DataSource source = ColomDataSource.of(db);
            try (Connection first = source.getConnection()) {
                execute(first, "INSERT INTO t VALUES (2)");
            }
            assertThat(db.table("t").get(2L)).isEqualTo(Row.of(2L));
            wrapped = source.getConnection();
            assertThat(wrapped.isValid(0)).isTrue();
        }
        assertThat(wrapped.isValid(0)).isFalse();
        failsWith("55000", () -> rows(wrapped, "SELECT * FROM t"));
        wrapped.close();
    }

    @Test
    void aTransactionIsSeenByOthersOnlyOnceItCommits() throws SQLException {
        failsWith("25000", connection::rollback);
        try (Connection other = DriverManager.getConnection(url())) {
            connection.setAutoCommit(false);
            execute("INSERT INTO orders VALUES (1, 1, 5)");
            connection.rollback();
            execute("INSERT INTO orders VALUES (2, 1, 5)");
            failsWith("23505", () -> execute("INSERT INTO orders VALUES (3, 1, 5), (2, 1, 5)"));
            assertThat(rows("SELECT id FROM orders")).containsExactly("2");
            assertThat(rows(other, "SELECT id FROM orders")).isEmpty();
            connection.commit();
            execute("INSERT INTO orders VALUES (4, 1, 5)");
            connection.setAutoCommit(true);
            execute("BEGIN; INSERT INTO orders VALUES (5, 1, 5)");
            connection.close();
            assertThat(rows(other, "SELECT id FROM orders")).containsExactly("2", "4");
        }
    }

    @Test
    void theLoserOfAConflictIsToldToTryAgain() throws SQLException {
        connection.setAutoCommit(false);
        execute("UPDATE customers SET name = name || '!' WHERE id = 1");
        try (Connection other = DriverManager.getConnection(url())) {
            execute(other, "UPDATE customers SET name = 'Augusta' WHERE id = 1");
        }
        failsWith("40001", connection::commit).isInstanceOf(SQLTransactionRollbackException.class);
        assertThat(rows("SELECT name FROM customers WHERE id = 1")).containsExactly("Augusta");
    }
}
