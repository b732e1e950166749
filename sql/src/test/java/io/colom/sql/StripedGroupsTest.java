package io.colom.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.Internals;
import io.colom.Resources;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.RowLoad;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Threads that group by many strings share their tables, and no group is split or lost when those overflow. */
@HangGuard
class StripedGroupsTest {
    private static final int ROWS = 250_000;

    @AutoClose
    private final StoreFixture store = new StoreFixture();

    @ParameterizedTest
    @CsvSource({"256, 3, false", "32, 2, true"})
    void everyGroupComesOnceWithAllItsRows(long budgetMib, int threads, boolean spills) {
        Resources resources = Resources.of(budgetMib << 20, 1);
        Colom db = store.open(options -> options.resources(resources).queryThreads(threads));
        Map<List<Object>, Long> byName = new HashMap<>();
        Map<List<Object>, Long> byBoth = new HashMap<>();
        Schema schema = Schema.builder()
                .key("k", Type.INT)
                .column("name", Type.STRING)
                .column("side", Type.INT)
                .build();
        Random random = new Random(budgetMib);
        try (RowLoad load = db.load("t", schema)) {
            for (int k = 0; k < ROWS; k++) {
                int id = (int) (2 * ROWS * Math.pow(random.nextDouble(), 2));
                String name = id == 0 ? null : id == 1 ? "" : id + "é".repeat(id % 60);
                Integer side = k % 3 == 0 ? null : k % 3;
                load.put(Row.of(k, name, side));
                byName.merge(Arrays.asList(name), (long) k, Long::sum);
                byBoth.merge(Arrays.asList(name, side), (long) k, Long::sum);
            }
            load.commit();
        }
        db.awaitMerges();
        long idleBytes = Internals.reservedBytes(resources);

        assertGroups(db, "name", byName, spills);
        assertGroups(db, "name, side", byBoth, spills);
        assertThat(Internals.reservedBytes(resources)).isEqualTo(idleBytes);
    }

    private static void assertGroups(Colom db, String keys, Map<List<Object>, Long> expected, boolean spills) {
        String sql = "SELECT sum(k)::BIGINT, " + keys + " FROM t GROUP BY " + keys;
        Map<List<Object>, Object> found = new HashMap<>();
        int rows = 0;
        try (Result result = Sql.query(db, sql)) {
            for (Row row : result) {
                found.put(
                        keys.equals("name") ? Arrays.asList(row.get(1)) : Arrays.asList(row.get(1), row.get(2)),
                        row.get(0));
                rows++;
            }
        }
        assertThat(rows).isEqualTo(expected.size());
        assertThat(found.equals(expected)).as("the sums by " + keys).isTrue();
        String plan = Results.of(Sql.query(db, "EXPLAIN ANALYZE " + sql)).toString();
        assertThat(plan).contains("striped group");
        assertThat(plan.contains("bytes spilled")).as(plan).isEqualTo(spills);
    }
}
