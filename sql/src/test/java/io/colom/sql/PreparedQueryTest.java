package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.colom.Snapshot;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.store.Results;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** A prepared query holds only its text, and each run reads all its tables at one moment. */
@HangGuard
class PreparedQueryTest extends SqlFixture {
    @Test
    void eachRunHasItsOwnParametersAndRows() {
        PreparedQuery query = Sql.prepare("SELECT count(*) FROM t WHERE (a, b) > (?, ?) OR a IN (SELECT ?)");
        assertThat(query.parameterCount()).isEqualTo(3);
        try (Snapshot before = db.snapshot()) {
            table.delete(3);

            assertThat(Results.of(query.query(db, 1, 30, null))).containsExactly(Row.of(1L));
            assertThat(Results.of(query.query(db, 1.5, "0", 1))).containsExactly(Row.of(2L));
            assertThat(Results.of(query.query(db, before, 0, 0, 0))).containsExactly(Row.of(3L));
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> query.query(db, 1))
                .withMessageContaining("has 3 ?");
    }

    @Test
    void syntaxIsCheckedOnceAndNamesAtEachRun() {
        assertThatIllegalArgumentException().isThrownBy(() -> Sql.prepare("SELECT FROM"));
        PreparedQuery query = Sql.prepare("SELECT count(later) FROM t");
        assertThatIllegalArgumentException().isThrownBy(() -> query.query(db)).withMessageContaining("'later'");

        table.addColumn("later", Type.INT);
        assertThat(Results.of(query.query(db))).containsExactly(Row.of(0L));
    }

    @Test
    void threadsShareIt() {
        PreparedQuery query =
                Sql.prepare("WITH w AS (SELECT a + ? AS n FROM t) SELECT max(n), (SELECT min(n) FROM w) FROM w");
        Task.startEach(4, thread -> {
                    for (int i = 0; i < 100; i++) {
                        assertThat(Results.of(query.query(db, thread))).containsExactly(Row.of(thread + 3, thread + 1));
                    }
                })
                .forEach(Task::join);
    }

    /**
     * The writer always puts a number in "first" before "second", so at no moment does "second" lead, or lag by two.
     */
    @Test
    void allTablesAreReadAtOneMoment() {
        Schema schema =
                Schema.builder().key("k", Type.INT).column("n", Type.INT).build();
        List<Table> tables = List.of(db.table("first", schema), db.table("second", schema));
        tables.forEach(each -> each.put(Row.of(0, 0)));
        AtomicBoolean done = new AtomicBoolean();
        Task writer = Task.start(() -> {
            for (int n = 1; !done.get(); n++) {
                for (Table each : tables) {
                    each.put(Row.of(0, n));
                }
            }
        });
        PreparedQuery query =
                Sql.prepare("SELECT x.n - y.n, x.n - (SELECT n FROM FIRST), x.n FROM first x JOIN second y USING (k)");
        try {
            for (Set<Object> seen = new HashSet<>(); seen.size() < 100; ) {
                Row row = Results.of(query.query(db)).getFirst();
                assertThat(row.get(0)).isIn(0, 1);
                assertThat(row.get(1)).isEqualTo(0);
                seen.add(row.get(2));
            }
        } finally {
            done.set(true);
            writer.join();
        }
    }
}
