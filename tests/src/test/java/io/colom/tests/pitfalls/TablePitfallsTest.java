package io.colom.tests.pitfalls;

import static org.assertj.core.api.Assertions.assertThat;

import io.colom.Colom;
import io.colom.sql.Sql;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Type;
import io.colom.testkit.HangGuard;
import io.colom.testkit.store.StoreFixture;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Kinds of fault that other column stores have shipped, each with the data in every place that it can be. */
@ParameterizedClass
@EnumSource(Location.class)
@HangGuard
class TablePitfallsTest {
    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Location location;
    private Colom db;
    private int tables;

    TablePitfallsTest(Location location) {
        this.location = location;
        db = location.open(store);
    }

    @Test
    void aFilterDoesNotRunBeforeTheMerge() {
        String table = fill(Type.STRING, List.of("old", "old", "old"));
        db.compact();
        db.table(table).put(Row.of(0, "new"));
        db.table(table).delete(1);
        db = location.settle(store);

        assertThat(column("SELECT k FROM " + table + " WHERE x = 'old'")).containsExactly(2);
        assertThat(column("SELECT count(*) FROM " + table + " WHERE x = 'old' AND k < 2"))
                .containsExactly(0L);
        assertThat(column("SELECT max(x) FROM " + table + " WHERE k < 2")).containsExactly("new");
    }

    @Test
    void zerosKeepTheirSigns() {
        for (List<Double> zeros : List.of(
                List.of(-0.0, 0.0),
                List.of(0.0, -0.0),
                IntStream.range(0, 100).mapToObj(i -> i < 50 ? -0.0 : 0.0).toList(),
                IntStream.range(0, 100).mapToObj(i -> i % 2 == 0 ? -0.0 : 0.0).toList(),
                IntStream.range(0, 100).mapToObj(i -> i == 50 ? -0.0 : i / 10.0).toList())) {
            String table = fill(Type.DOUBLE, zeros);

            assertThat(column("SELECT x FROM " + table)).isEqualTo(zeros);
            assertThat(column("SELECT x FROM " + table + " WHERE x = 0"))
                    .isEqualTo(zeros.stream().filter(x -> x == 0).toList());
            assertThat(column("SELECT x FROM " + table + " WHERE x < 0")).isEmpty();
        }
    }

    @Test
    void nanDoesNotLieOutsideMinimumAndMaximum() {
        String threes = fill(Type.DOUBLE, List.of(3.0, Double.NaN, 3.0));
        String small = fill(Type.DOUBLE, List.of(1.0, 2.0, Double.NaN, 3.0));

        assertThat(column("SELECT k FROM " + threes + " WHERE x != 3")).containsExactly(1);
        assertThat(column("SELECT k FROM " + small + " WHERE x > 10")).containsExactly(2);
        assertThat(column("SELECT max(x) FROM " + small)).containsExactly(Double.NaN);
    }

    @Test
    void theRangeOfAColumnDoesNotOverflow() {
        String low = fill(Type.LONG, Arrays.asList(null, Long.MIN_VALUE, -1L));
        String both = fill(Type.LONG, List.of(Long.MIN_VALUE, Long.MAX_VALUE));

        assertThat(column("SELECT x FROM " + low)).containsExactly(null, Long.MIN_VALUE, -1L);
        assertThat(column("SELECT sum(x) FROM " + low)).containsExactly(new BigDecimal("-9223372036854775809"));
        assertThat(column("SELECT x FROM " + both)).containsExactly(Long.MIN_VALUE, Long.MAX_VALUE);
        assertThat(column("SELECT x FROM " + both + " WHERE x > 0")).containsExactly(Long.MAX_VALUE);
        assertThat(column("SELECT x FROM " + both + " GROUP BY x")).hasSize(2);
    }

    @Test
    void aDeltaMayNeedMoreBitsThanItsValues() {
        List<Integer> swings = IntStream.range(0, 500)
                .mapToObj(i -> i % 2 == 0 ? Integer.MAX_VALUE - i : Integer.MIN_VALUE + i)
                .toList();
        String table = fill(Type.INT, swings);

        assertThat(column("SELECT x FROM " + table)).isEqualTo(swings);
        assertThat(column("SELECT count(*) FROM " + table + " WHERE x < 0")).containsExactly(250L);
    }

    @Test
    void aStringCodeDoesNotRunPastItsInput() {
        List<byte[]> bytes =
                List.of(new byte[0], new byte[1], new byte[] {'a', 0, 'b'}, new byte[] {'a', -1}, new byte[] {-1});
        List<String> strings = List.of("", "\0", "a\0b", "a\u00ff", "\udbff\udfff");
        for (int copies : new int[] {1, 100}) {
            checkExact(Type.BYTES, bytes, copies);
            checkExact(Type.STRING, strings, copies);
        }
    }

    private void checkExact(Type type, List<?> distinct, int copies) {
        List<?> values = Collections.nCopies(copies, distinct).stream()
                .flatMap(List::stream)
                .toList();
        String table = fill(type, values);

        assertThat(Row.of(column("SELECT x FROM " + table).toArray())).isEqualTo(Row.of(values.toArray()));
        for (Object value : distinct) {
            assertThat(column("SELECT k FROM " + table + " WHERE x = ?", value)).hasSize(copies);
        }
    }

    /** Makes a table whose column x has these values, moves it to the location, and returns its name. */
    private String fill(Type type, List<?> values) {
        String name = "t" + tables++;
        db.table(name, Schema.builder().key("k", Type.INT).column("x", type).build());
        for (int i = 0; i < values.size(); i++) {
            db.table(name).put(Row.of(i, values.get(i)));
        }
        db = location.settle(store);
        return name;
    }

    private List<Object> column(String sql, Object... parameters) {
        try (Result result = Sql.query(db, sql, parameters)) {
            List<Object> values = new ArrayList<>();
            result.forEach(row -> values.add(row.get(0)));
            return values;
        }
    }
}
