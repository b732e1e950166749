package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.ChildJvm;
import io.colom.testkit.HangGuard;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Under a heap that is smaller than the table, a query streams or spills, and gives the right rows. */
@HangGuard
class QueryMemoryTest {
    private static final int ROWS = 100_000;
    private static final String FILLER = "x".repeat(1000);

    @Test
    void whatCannotFitSpills(@TempDir Path dir) throws IOException {
        String output = ChildJvm.output(ChildJvm.start(List.of(
                "-Xmx96m", "-cp", System.getProperty("java.class.path"), Child.class.getName(), dir.toString())));

        assertThat(output.lines())
                .containsExactly(
                        "100000 rows, the last 100000",
                        "100000 rows, the last 9",
                        "1 rows, the last 100000",
                        "1 rows, the last 30001",
                        "100000 rows, the last 99999",
                        "10 rows, the last 99994",
                        "7 rows, the last 6",
                        "1 rows, the last 100000",
                        "1 rows, the last 100000");
    }

    static final class Child {
        private Child() {}

        public static void main(String[] arguments) {
            Schema schema = Schema.builder()
                    .key("k", Type.INT)
                    .column("few", Type.INT)
                    .column("text", Type.STRING)
                    .build();
            try (Colom db = Colom.open(Path.of(arguments[0]))) {
                try (RowLoad load = db.load("t", schema)) {
                    for (int i = 0; i < ROWS; i++) {
                        load.put(Row.of(i, i % 7, i + FILLER));
                    }
                    load.commit();
                }
                run(db, "SELECT sum(count(*)) OVER (), text FROM t GROUP BY text");
                run(db, "SELECT * FROM t ORDER BY text");
                run(db, "SELECT count(DISTINCT text) FROM t");
                run(db, "SELECT * FROM t ORDER BY few, k LIMIT 1 OFFSET 90000");
                run(db, "SELECT * FROM t");
                run(db, "SELECT * FROM t ORDER BY text DESC LIMIT 10");
                run(db, "SELECT few, max(text) FROM t GROUP BY few ORDER BY 1");
                run(db, "SELECT count(*) FROM t JOIN t u USING (text)");
                run(db, "SELECT count(*) FROM (SELECT text FROM t INTERSECT SELECT text FROM t)");
            }
        }

        private static void run(Colom db, String sql) {
            try (Result result = Sql.query(db, sql)) {
                long rows = 0;
                Object last = null;
                for (Row row : result) {
                    rows++;
                    last = row.get(0);
                }
                System.out.println(rows + " rows, the last " + last);
            }
        }
    }
}
