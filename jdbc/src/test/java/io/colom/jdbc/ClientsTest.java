package io.colom.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.colom.Colom;
import io.colom.testkit.Task;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import sqlline.SqlLine;

/** The driver under clients that others wrote: sqlline, HikariCP and Spring. */
class ClientsTest extends JdbcFixture {
    record Order(long id, Long customer, BigDecimal total) {}

    private HikariDataSource pool() {
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl(url());
        config.setMaximumPoolSize(4);
        return new HikariDataSource(config);
    }

    @Test
    void sqllineBrowsesAndChangesAStore() throws IOException, SQLException {
        Path script = Files.writeString(dir.resolve("script.sql"), """
                !tables
                !columns orders
                !primarykeys orders
                !indexes orders
                !typeinfo
                !dbinfo
                !autocommit off
                INSERT INTO orders VALUES (1, 2, 9.5);
                !commit
                DELETE FROM orders;
                !rollback
                SELECT name, total FROM customers c JOIN orders o ON o.customer = c.id;
                """);
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        SqlLine client = new SqlLine();
        client.setOutputStream(output);
        client.setErrorStream(output);
        String[] arguments = {
            "-u",
            url(),
            "-n",
            "",
            "-p",
            "",
            "--outputformat=csv",
            "--historyFile=" + dir.resolve("history"),
            "--run=" + script
        };

        SqlLine.Status status = client.begin(arguments, InputStream.nullInputStream(), false);

        assertThat(output.toString(UTF_8))
                .contains("'customers','TABLE'", "'total','3','DECIMAL'", "'orders_pkey'", "'Grace','9.50'")
                .doesNotContain("Error", "Exception");
        assertThat(status).isEqualTo(SqlLine.Status.OK);
        assertThat(rows("SELECT * FROM orders")).containsExactly("1 2 9.50");
    }

    @Test
    void springWritesReadsAndTranslatesFailures() {
        try (HikariDataSource pool = pool()) {
            JdbcTemplate jdbc = new JdbcTemplate(pool);
            jdbc.batchUpdate(
                    "INSERT INTO orders VALUES (?, ?, ?)",
                    List.of(new Object[] {1, 1, 2.5}, new Object[] {2, null, null}));
            new SimpleJdbcInsert(jdbc).withTableName("orders").execute(Map.of("id", 3, "customer", 2, "total", "7"));

            assertThat(new NamedParameterJdbcTemplate(jdbc)
                            .query(
                                    "SELECT * FROM orders WHERE id IN (:ids)",
                                    Map.of("ids", List.of(1, 2, 3)),
                                    new DataClassRowMapper<>(Order.class)))
                    .containsExactly(
                            new Order(1, 1L, new BigDecimal("2.50")),
                            new Order(2, null, null),
                            new Order(3, 2L, new BigDecimal("7.00")));
            assertThatThrownBy(() -> jdbc.update("INSERT INTO orders (id) VALUES (?)", 1))
                    .isInstanceOf(DuplicateKeyException.class);
            assertThatThrownBy(() -> jdbc.queryForList("SELECT * FROM missing"))
                    .isInstanceOf(BadSqlGrammarException.class);
        }
    }

    @Test
    void pooledTransactionsThatRetryLoseNoUpdate() throws SQLException {
        execute("INSERT INTO orders VALUES (1, 1, 0)");
        try (HikariDataSource pool = pool()) {
            JdbcTemplate jdbc = new JdbcTemplate(pool);
            TransactionTemplate transactions = new TransactionTemplate(new JdbcTransactionManager(pool));
            Task.startEach(4, _ -> {
                        for (int done = 0; done < 50; ) {
                            try {
                                transactions.executeWithoutResult(_ -> {
                                    int total = jdbc.queryForObject("SELECT total FROM orders WHERE id = 1", int.class);
                                    jdbc.update("UPDATE orders SET total = ? WHERE id = 1", total + 1);
                                });
                                done++;
                            } catch (ConcurrencyFailureException _) {
                                // Another thread's update came first.
                            }
                        }
                    })
                    .forEach(Task::join);
        }
        assertThat(rows("SELECT total FROM orders")).containsExactly("200.00");
    }

    @Test
    void aPoolMakesTheDataSourceAndRollsBackWhatIsLeftOpen() throws SQLException {
        HikariConfig config = new HikariConfig();
        config.setDataSourceClassName(ColomDataSource.class.getName());
        config.addDataSourceProperty("url", url());
        config.setAutoCommit(false);
        config.setMaximumPoolSize(1);
        try (HikariDataSource pool = new HikariDataSource(config)) {
            try (Connection lent = pool.getConnection()) {
                execute(lent, "DELETE FROM customers");
            }
            try (Connection lent = pool.getConnection()) {
                assertThat(rows(lent, "SELECT count(*) FROM customers")).containsExactly("2");
                assertThat(lent.unwrap(Colom.class)).isSameAs(connection.unwrap(Colom.class));
            }
        }
    }
}
