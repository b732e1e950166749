package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.colom.Colom;
import io.colom.ColomException;
import io.colom.Internals;
import io.colom.Options;
import io.colom.Resources;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.Task;
import io.colom.testkit.disk.MemoryFileSystem;
import io.colom.testkit.disk.Operation;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a query that spills ends, its files and its memory go, and the store lives on. */
@HangGuard
class SpillTest {
    private static final int ROWS = 60_000;
    private static final String SORT = "SELECT k, s FROM t ORDER BY s DESC";

    private final Resources resources = Resources.of(8 << 20, 1);

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final MemoryFileSystem fs = store.fs();
    private final Colom db = store.open(options -> options.resources(resources).queryThreads(3));
    private final long idleBytes;

    SpillTest() {
        Schema schema =
                Schema.builder().key("k", Type.INT).column("s", Type.STRING).build();
        try (RowLoad load = db.load("t", schema)) {
            for (int k = 0; k < ROWS; k++) {
                load.put(Row.of(k, (ROWS * 10 + k) + "x".repeat(150)));
            }
            load.commit();
        }
        db.awaitMerges();
        idleBytes = Internals.reservedBytes(resources);
    }

    static Stream<String> queries() {
        return Stream.of(
                SORT,
                "SELECT min(k), s FROM t GROUP BY s",
                "SELECT t.k, u.s FROM t JOIN t u USING (s)",
                "SELECT k, max(s) OVER (PARTITION BY k % 3) FROM t",
                "WITH w AS (SELECT k, s || 'y' AS s FROM t WHERE k >= 0)"
                        + " SELECT * FROM w WHERE s <= (SELECT max(s) FROM w)");
    }

    private static List<String> spillFiles(MemoryFileSystem disk) throws IOException {
        return disk.list(StoreFixture.FOLDER).stream()
                .filter(name -> name.startsWith("SPILL"))
                .toList();
    }

    private void assertNothingIsLeft() throws IOException {
        assertThat(spillFiles(fs)).isEmpty();
        assertThat(fs.openHandles()).noneMatch(handle -> handle.contains("SPILL"));
        assertThat(Internals.reservedBytes(resources)).isEqualTo(idleBytes);
    }

    @ParameterizedTest
    @MethodSource("queries")
    void filesGoOnCancel(String sql) throws IOException {
        try (Result result = Sql.query(db, sql)) {
            assertThat(result.iterator()).hasNext();
            assertThat(spillFiles(fs)).isNotEmpty();
        }
        assertNothingIsLeft();
    }

    @ParameterizedTest
    @MethodSource("queries")
    void aFailingDiskFailsOnlyTheQuery(String sql) throws IOException {
        for (Operation operation : List.of(Operation.CREATE, Operation.OPEN, Operation.APPEND, Operation.READ)) {
            fs.failWhen(call -> call.is(operation, "SPILL"));
            assertThatThrownBy(() -> Results.of(Sql.query(db, sql)))
                    .isInstanceOf(ColomException.class)
                    .hasMessageContaining("spill");
            assertNothingIsLeft();
        }
        fs.stopObserving();
        assertThat(Results.of(Sql.query(db, sql))).hasSize(ROWS);
        assertNothingIsLeft();
        db.table("t").delete(0);
    }

    @Test
    void filesGoWhenAValueFails() throws IOException {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Results.of(Sql.query(db, "SELECT 1 // k, s FROM (" + SORT + " OFFSET 1)")))
                .withMessageContaining("division by zero");
        assertNothingIsLeft();
    }

    @Test
    void filesGoAtTheOpeningAfterAKill() throws IOException {
        try (Result result = Sql.query(db, SORT)) {
            assertThat(result.iterator()).hasNext();
            try (StoreFixture killed = new StoreFixture(fs.afterKill())) {
                assertThat(spillFiles(killed.fs())).isNotEmpty();
                killed.open();
                assertThat(spillFiles(killed.fs())).isEmpty();
            }
        }
    }

    @Test
    void aFullDiskFailsTheQueryAndNotTheStore() throws IOException {
        String wide = "SELECT repeat(s, 40) FROM t ORDER BY 1";
        fs.limitTo(fs.usedBytes() + (100 << 20));

        assertThatThrownBy(() -> Results.of(Sql.query(db, wide)))
                .isInstanceOf(ColomException.class)
                .hasMessageContaining("spill");
        assertNothingIsLeft();
        db.table("t").put(Row.of(-1, "z"));
        db.flush();
        assertThat(Results.of(Sql.query(db, SORT + " LIMIT 1"))).containsExactly(Row.of(-1, "z"));
    }

    @Test
    void aReadOnlyStoreSpillsOutsideItsFolder() throws IOException {
        Options options =
                Internals.optionsOn(fs).memoryBudget(8 << 20).readOnly(true).build();
        List<String> before = fs.list(StoreFixture.FOLDER);
        try (Colom reader = Colom.open(StoreFixture.FOLDER, options)) {
            int handles = fs.openHandles().size();
            try (Result result = Sql.query(reader, SORT)) {
                Iterator<Row> rows = result.iterator();
                assertThat(rows.next().get(0)).isEqualTo(ROWS - 1);
                assertThat(fs.openHandles()).hasSizeGreaterThan(handles);
                assertThat(fs.list(StoreFixture.FOLDER)).containsExactlyInAnyOrderElementsOf(before);
                assertThat(rows).toIterable().hasSize(ROWS - 1);
            }
            assertThat(fs.openHandles()).hasSize(handles);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT count(*) FROM range(1000000000000000)",
                "SELECT count(*) FROM t, t u, t v WHERE t.k + u.k + v.k < 0",
                "SELECT max(median) FROM (SELECT median(k) OVER (ORDER BY k) AS median FROM t)"
            })
    void anEndlessQueryCanBeCancelled(String sql) throws IOException {
        Result result = Sql.query(db, sql);
        Iterator<Row> rows = result.iterator();
        Task reader = Task.start(() -> assertThatIllegalStateException().isThrownBy(rows::hasNext));
        Task.waitUntil(() -> Internals.reservedBytes(resources) > idleBytes);

        result.close();
        reader.join();
        assertNothingIsLeft();
    }

    @Test
    void endlessRecursionRunsOutOfItsBudgetAndNotOfHeap() throws IOException {
        String sql = "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT count(*) FROM r";
        assertThatThrownBy(() -> Results.of(Sql.query(db, sql)))
                .isInstanceOf(ColomException.class)
                .hasMessageContaining("too little memory");
        assertNothingIsLeft();
    }
}
