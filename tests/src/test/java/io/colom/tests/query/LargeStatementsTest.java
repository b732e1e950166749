package io.colom.tests.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.Options;
import io.colom.sql.Sql;
import io.colom.sql.SqlConnection;
import io.colom.table.ConstraintException;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.store.Results;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A statement is atomic also when its rows are far more than the heap holds. */
class LargeStatementsTest {
    private static final int ROWS = 18_000;

    @Test
    void statementsFitInASmallHeap(@TempDir Path folder) throws IOException {
        Process child = ChildJvm.start(List.of("-Xmx64m", "-XX:+UseSerialGC"), Child.class, folder.toString());

        assertThat(ChildJvm.output(child)).isEqualToIgnoringNewLines("right");
    }

    static final class Child {
        private Child() {}

        public static void main(String[] arguments) {
            try (Colom db = Colom.open(
                            Path.of(arguments[0]),
                            Options.builder().memoryBudget(8 << 20).build());
                    SqlConnection connection = Sql.connect(db)) {
                Sql.execute(db, "CREATE TABLE t (id INT PRIMARY KEY, u INT UNIQUE, body TEXT)");
                try (RowLoad load = db.load("t", db.table("t").schema())) {
                    IntStream.range(0, ROWS).forEach(id -> load.put(Row.of(id, id, "x".repeat(4000) + id)));
                    load.commit();
                }
                connection.begin();
                connection.prepare("UPDATE t SET id = id + 1, u = u + 1").execute();

                assertThatThrownBy(() -> connection
                                .prepare("INSERT INTO t SELECT -id, CASE id WHEN ? THEN 1 END, body FROM t")
                                .execute(ROWS))
                        .isInstanceOf(ConstraintException.class);
                connection.commit();
                assertThat(Results.of(Sql.query(db, "SELECT count(*), min(id), max(u) FROM t")))
                        .containsExactly(Row.of((long) ROWS, 1, ROWS));
                assertThat(Sql.execute(db, "DELETE FROM t WHERE id > 1")).isEqualTo(ROWS - 1);
                db.verify();
                System.out.println("right");
            }
        }
    }
}
