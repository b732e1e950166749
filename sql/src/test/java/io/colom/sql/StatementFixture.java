package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.Options;
import io.colom.table.Row;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;

/** An empty store, and a connection to it. Closing checks the store, its indexes too. */
abstract class StatementFixture {
    @AutoClose
    final StoreFixture store = new StoreFixture();

    Colom db = store.open(options());
    SqlConnection connection = Sql.connect(db);

    UnaryOperator<Options.Builder> options() {
        return options -> options;
    }

    @AfterEach
    void closeConnection() {
        connection.close();
    }

    /** Runs the statements of a script, and gives the count of the last. */
    long run(String script, Object... parameters) {
        long count = 0;
        for (String statement : Script.of(script + ";").statements()) {
            count = connection.prepare(statement).execute(parameters);
        }
        return count;
    }

    List<Row> rows(String sql, Object... parameters) {
        return Results.of(connection.prepare(sql).query(parameters));
    }

    /** A result as text, as in "[1, a] [2, b]". */
    String text(String sql, Object... parameters) {
        return rows(sql, parameters).stream().map(Row::toString).collect(Collectors.joining(" "));
    }

    void assertFails(String sql, String state, String words, Object... parameters) {
        assertFails(state, words, () -> {
            SqlStatement statement = connection.prepare(sql);
            if (statement.isQuery()) {
                Results.of(statement.query(parameters));
            } else {
                statement.execute(parameters);
            }
        });
    }

    static void assertFails(String state, String words, Runnable action) {
        assertThatThrownBy(action::run)
                .hasMessageContaining(words)
                .isInstanceOfSatisfying(
                        RuntimeException.class,
                        e -> assertThat(Sql.stateOf(e)).as(e.toString()).isEqualTo(state));
    }
}
