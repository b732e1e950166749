package io.colom.tests.table;

import io.colom.Colom;
import io.colom.WorkloadStats;
import io.colom.WriteBatch;
import io.colom.sql.Sql;
import io.colom.sql.SqlConnection;
import io.colom.sql.TableInfo;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Each statement happens whole or not at all, with all that it does to indexes. The memtable is so small that most of
 * them spill.
 */
class StatementCrashTest extends DurableSteps {
    private static final List<String> STATEMENTS = List.of(
            "CREATE TABLE t (id INT PRIMARY KEY, u INT UNIQUE, n INT, at TIMESTAMP)",
            "INSERT INTO t SELECT range, range, range % 7, TIMESTAMP '3000-01-01' FROM range(70)",
            "CREATE INDEX by_n ON t (n)",
            "UPDATE t SET n = 3, u = -1 WHERE id = 5",
            "CREATE VIEW v AS SELECT id FROM t WHERE n = 3",
            "DELETE FROM t WHERE id BETWEEN 10 AND 19",
            "ALTER TABLE t SET (retention = INTERVAL 1 DAY)",
            "UPDATE t SET id = id + 1, u = u + 1 WHERE id >= 35",
            "ALTER TABLE t ADD d INT DEFAULT 9",
            "DROP TABLE t");

    @Override
    List<Consumer<Colom>> steps() {
        return STATEMENTS.stream()
                .<Consumer<Colom>>map(sql -> db -> Sql.execute(db, sql))
                .toList();
    }

    @Override
    int stride() {
        return 5;
    }

    /** It also writes, which has the store finish what the crash has cut short. */
    @Override
    String describe(Colom db) {
        db.verify();
        db.write(new WriteBatch().put(new byte[1], new byte[1]));
        try (SqlConnection connection = Sql.connect(db)) {
            List<Object> parts = new ArrayList<>(
                    connection.tables().stream().map(TableInfo::sql).toList());
            for (String table : db.tables()) {
                parts.add(db.table(table).indexes());
                parts.add(Rows.of(db.table(table)));
                parts.add(Results.of(
                        connection.prepare("SELECT id FROM t WHERE n = 3").query()));
                parts.add(Results.of(
                        connection.prepare("SELECT id FROM t WHERE u < 12").query()));
            }
            parts.add(db.stats().workloads().stream().map(WorkloadStats::name).toList());
            return parts.toString();
        }
    }
}
