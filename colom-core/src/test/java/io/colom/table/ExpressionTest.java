package io.colom.table;

import static io.colom.table.Expr.coalesce;
import static io.colom.table.Expr.column;
import static io.colom.table.Expr.countAll;
import static io.colom.table.Expr.literal;
import static io.colom.table.Expr.when;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What expressions mean, on a table of one row. */
class ExpressionTest {
    private static final Expr INT = column("int");
    private static final Expr LONG = column("long");
    private static final Expr PRICE = column("price");
    private static final Expr DOUBLE = column("double");
    private static final Expr TEXT = column("text");
    private static final Expr DATE = column("date");
    private static final Expr TIME = column("time");
    private static final Expr NANOS = column("nanos");
    private static final Expr NULL = column("nothing");
    private static final Expr TRUE = INT.eq(7);
    private static final Expr UNKNOWN = NULL.eq(7);
    private static final Instant MOMENT = Instant.parse("2020-01-31T10:20:30.500Z");

    private final StoreFixture store = new StoreFixture();
    private Table table;

    @BeforeEach
    void fill() {
        table = store.open()
                .table(
                        "t",
                        Schema.builder()
                                .key("Int", Type.INT)
                                .column("long", Type.LONG)
                                .column("price", Type.decimal(15, 2))
                                .column("double", Type.DOUBLE)
                                .column("text", Type.STRING)
                                .column("date", Type.DATE)
                                .column("time", Type.TIMESTAMP)
                                .column("nanos", Type.TIMESTAMP_NANOS)
                                .column("nothing", Type.INT)
                                .build());
        table.put(Row.of(
                7,
                Long.MAX_VALUE,
                decimal("2.55"),
                2.5,
                "Aé%z",
                LocalDate.of(2020, 1, 31),
                MOMENT,
                MOMENT.plusNanos(1),
                null));
    }

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void arithmeticStaysExactAndHasDuckDbsTypes() {
        check(INT.times(3).minus(1), "INT", 20);
        check(INT.plus(1L), "LONG", 8L);
        check(INT.dividedBy(2), "DOUBLE", 3.5);
        check(INT.negate().dividedBy(0), "DOUBLE", Double.NEGATIVE_INFINITY);
        check(literal(1).minus(PRICE), "DECIMAL(16,2)", decimal("-1.55"));
        check(PRICE.times(PRICE), "DECIMAL(18,4)", decimal("6.5025"));
        check(PRICE.times(LONG), "DECIMAL(34,2)", decimal("23519598693979678307.85"));
        check(PRICE.plus(DOUBLE), "DOUBLE", 5.05);
        check(INT.plus(NULL), "INT", null);
        check(PRICE.negate().abs(), "DECIMAL(15,2)", decimal("2.55"));
        check(DOUBLE.minus(2.5).negate(), "DOUBLE", -0.0);
    }

    @Test
    void roundingAndCasts() {
        check(PRICE.round(1), "DECIMAL(15,1)", decimal("2.6"));
        check(PRICE.negate().round(1), "DECIMAL(15,1)", decimal("-2.6"));
        check(INT.round(-1), "INT", 10);
        check(INT.round(Integer.MIN_VALUE), "INT", 0);
        check(DOUBLE.round(0), "DOUBLE", 3.0);
        check(DOUBLE.round(400), "DOUBLE", 2.5);
        check(DOUBLE.round(-400), "DOUBLE", 0.0);
        check(DOUBLE.cast(Type.INT), "INT", 2);
        check(DOUBLE.cast(Type.decimal(3, 0)), "DECIMAL(3,0)", decimal("3"));
        check(PRICE.cast(Type.LONG), "LONG", 3L);
        check(TRUE.cast(Type.INT), "INT", 1);
        check(PRICE.cast(Type.STRING).cast(Type.DOUBLE), "DOUBLE", 2.55);
        check(DOUBLE.times(4e15).cast(Type.STRING), "STRING", "1e+16");
        check(TIME.cast(Type.STRING), "STRING", "2020-01-31 10:20:30.5");
        check(DATE.cast(Type.TIMESTAMP).cast(Type.STRING), "STRING", "2020-01-31 00:00:00");
        check(NANOS.cast(Type.TIMESTAMP), "TIMESTAMP", MOMENT);
        check(literal("a\\x00").cast(Type.BYTES).cast(Type.STRING), "STRING", "a\\x00");
        check(TEXT.lower(), "STRING", "aé%z");
    }

    @Test
    void overflowIsAnError() {
        for (Expr expr : List.of(
                INT.times(1 << 30),
                LONG.plus(1),
                LONG.negate().minus(1).abs(),
                LONG.negate().minus(1).negate(),
                LONG.cast(Type.INT),
                LONG.round(-1),
                PRICE.times(decimal("9999999999999999")),
                LONG.sum().times(LONG.sum()).times(2),
                DOUBLE.dividedBy(0).cast(Type.LONG),
                DATE.plus(Integer.MAX_VALUE),
                TIME.plus(Period.ofYears(300_000)))) {
            assertThatIllegalArgumentException()
                    .as("%s", expr)
                    .isThrownBy(() -> Results.of(table.query().select(expr)))
                    .withMessageContaining("overflow");
        }
    }

    @Test
    void onlyTheBranchTakenCanFail() {
        table.put(Row.of(8, 1L, null, null, "12", null, null, null, null));
        Expr safe = INT.eq(8);

        assertThat(Results.of(table.query()
                        .select(
                                when(safe, LONG.plus(1), -1),
                                when(safe.not(), null, TEXT.cast(Type.INT)),
                                coalesce(PRICE, LONG.plus(1)),
                                safe.and(LONG.plus(1).eq(2)),
                                when(INT.eq(9), literal(Integer.MAX_VALUE).plus(1), 0))))
                .containsExactly(
                        Row.of(-1L, null, decimal("2.55"), false, 0), Row.of(2L, 12, decimal("2.00"), true, 0));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Results.of(table.query().select(when(safe, LONG.plus(1), -1), LONG.plus(1))));
    }

    @Test
    void logicHasThreeValues() {
        checkTruth(null, UNKNOWN.not(), UNKNOWN.and(TRUE), TRUE.not().or(UNKNOWN), INT.in(1, null), TEXT.eq(null));
        checkTruth(null, INT.between(1, null), TEXT.like(null), literal(null).lt(DATE), INT.in(1, NULL));
        checkTruth(true, UNKNOWN.or(TRUE), INT.in(7, null), NULL.isNull(), UNKNOWN.isNull(), INT.in(NULL, INT));
        checkTruth(false, UNKNOWN.and(TRUE.not()), INT.between(8, null), NULL.in(), NULL.isNotNull());
    }

    @Test
    void mixedComparisonsAreExact() {
        checkTruth(true, INT.gt(6.5), INT.lt(decimal("7.01")), INT.eq(7.0), INT.lt(1L << 40), INT.lt(Double.NaN));
        checkTruth(true, PRICE.eq(2.55), PRICE.lt(LONG), LONG.lt(decimal("9223372036854775807.5")), PRICE.gt(DOUBLE));
        checkTruth(true, TIME.lt(NANOS), DATE.lt(TIME), DATE.lt(MOMENT), TIME.lt(MOMENT.plusNanos(1)));
        checkTruth(
                true,
                NANOS.lt(LocalDate.of(9999, 1, 1)),
                NANOS.lt(DATE.plus(1_000_000_000)),
                INT.lt(decimal("1e999999999")));
        checkTruth(true, DATE.eq("2020-01-31"), TIME.eq("2020-01-31T12:20:30.5+02:00"), PRICE.in("2.55"));
        checkTruth(
                false, INT.eq(7.5), INT.in(decimal("7.5"), 1L << 32 | 7), PRICE.ge(decimal("2.551")), TIME.eq(NANOS));
    }

    @Test
    void nanIsGreatestAndZerosAreEqual() {
        Expr zero = DOUBLE.minus(DOUBLE);
        Expr nan = zero.dividedBy(zero);

        checkTruth(true, nan.eq(nan.negate()), nan.eq(Double.NaN), nan.gt(DOUBLE.dividedBy(0)), nan.in(Double.NaN));
        checkTruth(true, zero.eq(zero.negate()), zero.negate().ge(0), zero.le(-0.0));
    }

    @Test
    void likeMatchesCharacters() {
        checkTruth(
                true, TEXT.like("A_%"), TEXT.like("____"), TEXT.like("%!%_", '!'), TEXT.like("Aé%"), TEXT.like(TEXT));
        checkTruth(
                false,
                TEXT.like("a%"),
                TEXT.like("_____"),
                TEXT.like("%_____"),
                TEXT.like("A"),
                TEXT.like("A!_%", '!'));
        checkTruth(false, literal("a".repeat(5000)).like("%a".repeat(100) + "b"));
    }

    @Test
    void calendar() {
        List<Object> fields =
                List.of("year", "quarter", "month", "week", "day", "dow", "doy", "hour", "minute", "second").stream()
                        .map(field -> Results.column(table.query().select(TIME.extract(field)))
                                .getFirst())
                        .toList();

        assertThat(fields).containsExactly(2020L, 1L, 1L, 5L, 31L, 5L, 31L, 10L, 20L, 30L);
        check(TIME.extract("EPOCH"), "DOUBLE", 1_580_466_030.5);
        check(DATE.plus(Period.ofMonths(1)), "TIMESTAMP", Instant.parse("2020-02-29T00:00:00Z"));
        check(TIME.minus(Duration.ofMillis(500)), "TIMESTAMP", Instant.parse("2020-01-31T10:20:30Z"));
        check(DATE.plus(1).minus(DATE), "LONG", 1L);
        check(TIME.dateTrunc("week"), "TIMESTAMP", Instant.parse("2020-01-27T00:00:00Z"));
        check(TIME.minus(Period.ofYears(60)).dateTrunc("hour"), "TIMESTAMP", Instant.parse("1960-01-31T10:00:00Z"));
        check(TIME.minus(Period.ofDays(31)).dateTrunc("quarter"), "TIMESTAMP", Instant.parse("2019-10-01T00:00:00Z"));
        check(NANOS.timeBucket(Duration.ofMinutes(15)), "TIMESTAMP", Instant.parse("2020-01-31T10:15:00Z"));
        check(DATE.timeBucket(Period.ofDays(7)), "DATE", LocalDate.of(2020, 1, 27));
    }

    @Test
    void sumsGoBeyondAWord() {
        table.put(Row.of(8, Long.MAX_VALUE, null, null, null, null, null, null, null));
        Expr sum = LONG.sum();

        check(sum, "DECIMAL(38,0)", decimal("18446744073709551614"));
        check(sum.negate().plus(decimal("0.25")).round(1), "DECIMAL(38,1)", decimal("-18446744073709551613.8"));
        check(literal(decimal("100.0")).times(sum).dividedBy(sum), "DOUBLE", 100.0);
        check(PRICE.times(LONG).max(), "DECIMAL(34,2)", decimal("23519598693979678307.85"));
        check(LONG.times(decimal("1.0")).sum(), "DECIMAL(38,1)", decimal("18446744073709551614.0"));
        check(LONG.avg(), "DOUBLE", 0x1p63);
        check(NULL.sum(), "DECIMAL(38,0)", null);
        check(PRICE.argMax(INT), "DECIMAL(15,2)", decimal("2.55"));
        assertThat(Results.column(table.query().select(countAll()).having(sum.gt(Long.MAX_VALUE))))
                .containsExactly(2L);
        assertThat(Results.column(table.query().select(countAll()).having(sum.lt(5))))
                .isEmpty();
        Expr wide = LONG.times(literal(decimal("7.5")).minus(INT)).times(8);
        assertThat(Results.column(table.query().select(wide).distinct().orderBy(wide.asc())))
                .containsExactly(decimal("-36893488147419103228.0"), decimal("36893488147419103228.0"));
    }

    @Test
    void mistakesAreRefusedBeforeAnythingRuns() {
        Query query = table.query();

        refuse(query.select(column("nope")), "no column 'nope'");
        refuse(query.select(TEXT.plus(1)), "in (text + 1): expected a number, not STRING");
        refuse(query.where(TEXT.eq(1)), "STRING and INT");
        refuse(query.where(INT.in(1, DATE)), "INT and DATE");
        refuse(query.where(INT), "expected BOOLEAN");
        refuse(query.where(DATE.lt("2020-02-30")), "cannot convert '2020-02-30' to DATE");
        refuse(query.where(TEXT.eq("\uD800")), "Unicode");
        refuse(query.where(TIME.lt(Instant.MAX)), "TIMESTAMP");
        refuse(query.where(countAll().gt(1)), "WHERE cannot have an aggregate");
        refuse(query.select(INT.max().sum()), "an aggregate cannot have an aggregate");
        refuse(query.select(TEXT, countAll()), "'text' must be in GROUP BY");
        refuse(query.select(TEXT).distinct().orderBy(INT.asc()), "must be selected");
        refuse(query.select(TIME.extract("aeon")), "no field 'aeon'");
        refuse(query.select(TIME.dateTrunc("aeon")), "no unit 'aeon'");
        refuse(query.select(TIME.timeBucket(Duration.ZERO)), "positive width");
        refuse(query.select(TIME.plus(Duration.ofNanos(1))), "whole microseconds");
        refuse(query.select(TIME.plus(Duration.ofSeconds(Long.MAX_VALUE))), "too long");
        refuse(query.select(DATE.cast(Type.INT)), "no cast from DATE to INT");
        refuse(query.select(Expr.approx("price", 1)), "expected DOUBLE");
        refuse(query.where(TEXT.like("a!", '!')), "escape");
    }

    @Test
    void longChainsWorkAndDeepNestingIsRefused() {
        Expr anyOf = INT.eq(-1);
        Expr allOf = TRUE;
        Expr cases = literal(-1);
        Expr nested = TRUE;
        for (int i = 0; i < 10_000; i++) {
            anyOf = anyOf.or(INT.eq(2 * i + 1));
            allOf = INT.plus(i).ge(i).and(allOf);
            cases = when(INT.eq(i), i * 10, cases);
            nested = i < 198 ? nested.between(TRUE, true) : nested;
        }
        Expr deepest = nested;

        checkTruth(true, anyOf, allOf, cases.eq(70));
        check(deepest, "BOOLEAN", true);
        checkTruth(true, INT.in(IntStream.range(0, 100_000).mapToObj(i -> i * 7).toList()));
        assertThatIllegalArgumentException().isThrownBy(deepest::not).withMessageContaining("200 deep");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> IntStream.range(0, 50).boxed().reduce(INT, (e, _) -> e.plus(e), (a, _) -> a))
                .withMessageContaining("2,000,000 parts");
    }

    @Test
    void resultsNameTheirColumns() {
        try (Result result = table.query()
                .select(INT, INT.plus(1).as("x"), TEXT.as("X"), LONG.sum())
                .groupBy(INT, TEXT)
                .run()) {
            Row row = result.iterator().next();
            Type wide = result.columns().getLast().type();

            assertThat(result.columns()).extracting(Column::name).containsExactly("Int", "x", "X", "sum(long)");
            assertThat(row.get("X")).isEqualTo(8);
            assertThatIllegalArgumentException().isThrownBy(() -> row.get("text"));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Schema.builder().column("sum", wide));
            assertThatIllegalArgumentException().isThrownBy(() -> table.addColumn("sum", wide));
        }
    }

    private void check(Expr expr, String type, Object value) {
        try (Result result = table.query().select(expr.as("it")).run()) {
            assertThat(result.columns().getFirst().type()).as("%s", expr).hasToString(type);
            assertThat(result.iterator().next()).as("%s", expr).isEqualTo(Row.of(value));
        }
    }

    /** Both as a value and as a filter, which take different paths. */
    private void checkTruth(Boolean truth, Expr... conditions) {
        for (Expr condition : conditions) {
            check(condition, "BOOLEAN", truth);
            assertThat(Results.of(table.query().where(condition)))
                    .as("%s", condition)
                    .hasSize(Boolean.TRUE.equals(truth) ? 1 : 0);
            assertThat(Results.of(table.query().where(condition.not())))
                    .as("NOT %s", condition)
                    .hasSize(Boolean.FALSE.equals(truth) ? 1 : 0);
        }
    }

    private static void refuse(Query query, String message) {
        assertThatIllegalArgumentException().isThrownBy(query::run).withMessageContaining(message);
    }

    private static BigDecimal decimal(String digits) {
        return new BigDecimal(digits);
    }
}
