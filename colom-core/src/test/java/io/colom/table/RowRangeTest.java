package io.colom.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.colom.Colom;
import io.colom.testkit.store.Rows;
import io.colom.testkit.store.StoreFixture;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each bound that is added to a range of rows can only take rows away. */
class RowRangeTest {
    @AutoClose
    private final StoreFixture store = new StoreFixture();

    private final Colom db = store.openWithoutThreads(options -> options);

    private Table tableOf(Type type, List<?> firstValues) {
        Table table = db.table(
                "t", Schema.builder().key("first", type).key("n", Type.LONG).build());
        firstValues.forEach(value -> Stream.of(0, 1).forEach(n -> table.put(Row.of(value, n))));
        return table;
    }

    @Test
    void stalePageTokenStaysWithinThePrefix() {
        Table table = tableOf(Type.STRING, List.of("a", "b", "c"));
        RowRange b = RowRange.prefix("b");

        assertThat(Rows.of(table, b.after("a", 0L))).containsExactly(Row.of("b", 0L), Row.of("b", 1L));
        assertThat(Rows.of(table, b.after("b", 0L))).containsExactly(Row.of("b", 1L));
        assertThat(Rows.of(table, b.after("c", 0L))).isEmpty();
        assertThat(Rows.of(table, RowRange.all().before("b").after("c", 0L))).isEmpty();
        table.deleteRange(b.through("c"));
        assertThat(Rows.of(table)).extracting(row -> row.get(0)).containsExactly("a", "a", "c", "c");
    }

    @Test
    void mistakenBoundsAreRefused() {
        Table table = tableOf(Type.STRING, List.of("a"));
        RowRange reversed = RowRange.all().from("c").before("a");

        for (RowRange range : List.of(reversed, reversed.after("b"), reversed.through("b"))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> table.cursor(range))
                    .withMessageContaining("reversed");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RowRange.prefix("a").after(1))
                .withMessageContaining("one key column");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RowRange.prefix(1).after(Double.NaN))
                .withMessageContaining("NaN");
    }

    static Stream<Arguments> keyValues() {
        return Stream.of(
                Arguments.of(Type.STRING, List.of("", "a", "a\0", "ab", "\uffff", "\ud83d\ude00")),
                Arguments.of(Type.BYTES, List.of(new byte[0], new byte[1], new byte[] {1}, new byte[] {-1})),
                Arguments.of(Type.LONG, List.of(-1, 2.0, BigInteger.TEN, Long.MAX_VALUE - 1, Long.MAX_VALUE)),
                Arguments.of(Type.decimal(5, 2), List.of(-3L, 0.5f, new BigDecimal("0.51"), (short) 7)),
                Arguments.of(Type.BOOLEAN, List.of(false, true)),
                Arguments.of(Type.DATE, List.of(LocalDate.of(1969, 1, 1), LocalDate.EPOCH)),
                Arguments.of(Type.TIMESTAMP, List.of(Instant.ofEpochSecond(-1), Instant.ofEpochSecond(1))));
    }

    @ParameterizedTest
    @MethodSource("keyValues")
    void rangeHoldsTheRowsThatEachOfItsBoundsHolds(Type type, List<?> values) {
        Table table = tableOf(type, values);
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            RowRange range = RowRange.prefix(values.get(random.nextInt(values.size())));
            List<Row> expected = new ArrayList<>(Rows.of(table, range));
            for (int step = 0; step < 3; step++) {
                Object[] whole = {values.get(random.nextInt(values.size())), random.nextInt(2)};
                Object[] key = List.of(whole).subList(0, random.nextInt(3)).toArray();
                UnaryOperator<RowRange> bound = List.<UnaryOperator<RowRange>>of(
                                r -> r.from(key), r -> r.after(key), r -> r.through(key), r -> r.before(key))
                        .get(random.nextInt(4));
                range = bound.apply(range);
                expected.retainAll(Rows.of(table, bound.apply(RowRange.all())));
                assertThat(Rows.of(table, range)).as("%s", range).isEqualTo(expected);
            }
        }
    }
}
