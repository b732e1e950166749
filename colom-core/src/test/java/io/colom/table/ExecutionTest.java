package io.colom.table;

import static io.colom.table.Expr.column;
import static io.colom.table.Expr.countAll;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.Colom;
import io.colom.Format;
import io.colom.FormatPolicy;
import io.colom.Snapshot;
import io.colom.testkit.Seeds;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each way of executing, on enough rows for several threads: in columns alone, as a snapshot sees them, and under later
 * writes in an SSTable and the memtable.
 */
class ExecutionTest {
    private static final int SENSORS = 5;
    private static final int STEPS = 9000;
    private static final Expr SENSOR = column("sensor");
    private static final Expr TIME = column("time");
    private static final Expr TEMP = column("temp");
    private static final Expr PRICE = column("price");
    private static final Expr STATE = column("state");
    private static final Expr SERIAL = column("serial");

    private static StoreFixture store;
    private static View past;
    private static View present;

    /** The rows are in key order. */
    private record View(TableView table, List<Reading> readings) {
        Query query() {
            return table.query();
        }

        Stream<Reading> where(Predicate<Reading> test) {
            return readings.stream().filter(test);
        }

        @Override
        public String toString() {
            return readings.size() + " rows";
        }
    }

    @BeforeAll
    static void fill() {
        Random random = new Random(Seeds.all().findFirst().orElseThrow());
        store = new StoreFixture();
        Colom db = store.open(
                options -> options.queryThreads(4).formats(FormatPolicy.perLevel(Format.SSTABLE, Format.VEST)));
        List<Reading> loaded = Reading.load(db, SENSORS, STEPS, random);
        Table table = Reading.table(db);
        Snapshot snapshot = db.snapshot();
        past = new View(snapshot.of(table), loaded);
        TreeSet<Reading> rows = new TreeSet<>(Reading.BY_KEY);
        rows.addAll(loaded);
        for (int i = 0; i < 3000; i++) {
            Reading reading = Reading.random(random.nextInt(SENSORS + 1), random.nextInt(STEPS + 50), random);
            rows.remove(reading);
            if (i % 5 == 0) {
                table.delete(reading.sensor(), reading.time());
            } else {
                table.put(reading.row());
                rows.add(reading);
            }
            if (i == 2000) {
                table.deleteRange(RowRange.prefix("s103"));
                rows.removeIf(row -> row.sensor().equals("s103"));
                db.flush();
            }
        }
        present = new View(table, List.copyOf(rows));
    }

    @AfterAll
    static void close() {
        store.close();
    }

    static Stream<View> views() {
        return Stream.of(past, present);
    }

    @ParameterizedTest
    @MethodSource("views")
    void rowsStreamInKeyOrder(View view) {
        Query newestFirst = view.query().orderBy(SENSOR.desc(), TIME.desc());

        assertEquals(rows(view.readings.stream()), Results.of(view.query()));
        assertEquals(rows(view.readings.reversed().stream()), Results.of(newestFirst));
        assertEquals(
                rows(view.readings.reversed().stream().skip(5000).limit(9)),
                Results.of(newestFirst.offset(5000).limit(9)));
        assertEquals(
                rows(view.where(r -> r.temp() != null && r.temp() == 1.25 && "busy".equals(r.state()))),
                Results.of(view.query().where(TEMP.eq(1.25).and(STATE.like("%us%")))));
        assertEquals(
                rows(view.where(r -> r.serial() % 1_000_000 == 77 || r.serial() > 4_004_000)),
                Results.of(view.query().where(TIME.eq(at(77)).or(SERIAL.gt(4_004_000)))));
    }

    @ParameterizedTest
    @MethodSource("views")
    void everyKindOfSetFilters(View view) {
        List<Long> thirds = IntStream.range(0, 100_000).mapToObj(i -> 3L * i).toList();
        Expr stripes = IntStream.range(0, 40)
                .mapToObj(i -> SERIAL.between(100 * i, 100 * i + 49))
                .reduce(Expr::or)
                .orElseThrow();
        List<Instant> moments =
                IntStream.range(0, 500).mapToObj(i -> at(19 * i)).toList();

        checkCount(view, SERIAL.in(thirds), r -> r.serial() % 3 == 0 && r.serial() < 300_000);
        checkCount(view, SERIAL.in(thirds).not(), r -> r.serial() % 3 != 0 || r.serial() >= 300_000);
        checkCount(view, stripes, r -> r.serial() < 4000 && r.serial() % 100 < 50);
        checkCount(
                view,
                TEMP.lt(5).or(TEMP.between(20, 30)).or(TEMP.isNull()),
                r -> r.temp() == null || r.temp() < 5 || (r.temp() >= 20 && r.temp() <= 30));
        checkCount(
                view,
                STATE.in("idle", "").not(),
                r -> r.state() != null && r.state().startsWith("b"));
        checkCount(view, STATE.lower().like("b%n"), r -> "broken".equals(r.state()));
        checkCount(
                view,
                PRICE.lt(TEMP),
                r -> r.price() != null && r.temp() != null && r.price().doubleValue() < r.temp());
        checkCount(
                view,
                SENSOR.eq("s101").and(TIME.in(moments)),
                r -> r.sensor().equals("s101") && moments.contains(r.time()));
    }

    @ParameterizedTest
    @MethodSource("views")
    void everyKindOfKeyGroups(View view) {
        checkGroups(view, _ -> List.of());
        checkGroups(view, r -> Arrays.asList(r.state(), r.sensor()), STATE, SENSOR);
        checkGroups(view, r -> Arrays.asList(r.temp()), TEMP);
        checkGroups(view, r -> List.of(r.serial()), SERIAL);
        checkGroups(view, r -> List.of(r.time().truncatedTo(ChronoUnit.HOURS)), TIME.dateTrunc("hour"));
        checkGroups(
                view, r -> List.of(r.time().truncatedTo(ChronoUnit.MINUTES)), TIME.timeBucket(Duration.ofMinutes(1)));
        checkGroups(
                view,
                r -> Arrays.asList(r.time().truncatedTo(ChronoUnit.DAYS), r.state()),
                TIME.dateTrunc("day"),
                STATE);
        checkGroups(
                view,
                r -> List.of(r.temp() != null && r.temp() > 50 ? "hot" : "cold"),
                Expr.when(TEMP.gt(50), "hot", "cold"));
    }

    @ParameterizedTest
    @MethodSource("views")
    void sortsAndKeepsTheTop(View view) {
        Comparator<Reading> dearest =
                Comparator.comparing(Reading::price, Comparator.nullsLast(Comparator.reverseOrder()));
        Comparator<Reading> byState =
                Comparator.comparing(Reading::state, Comparator.nullsFirst(Comparator.naturalOrder()));
        Query byPrice = view.query().orderBy(PRICE.desc(), SERIAL.asc());

        assertEquals(rows(view.readings.stream().sorted(dearest)), Results.of(byPrice));
        assertEquals(
                rows(view.readings.stream().sorted(dearest).skip(3).limit(50)),
                Results.of(byPrice.offset(3).limit(50)));
        assertEquals(
                rows(view.readings.reversed().stream().sorted(byState).limit(20)),
                Results.of(view.query()
                        .orderBy(STATE.asc().nullsFirst(), SERIAL.desc())
                        .limit(20)));
        assertEquals(
                view.readings.stream()
                        .sorted(dearest)
                        .limit(5)
                        .map(Reading::price)
                        .toList(),
                Results.column(view.query().select(PRICE).orderBy(PRICE.desc()).limit(5)));
    }

    @ParameterizedTest
    @MethodSource("views")
    void findsTheLatestReadingOfEachSensor(View view) {
        for (int step = 5000; step < 5012; step++) {
            Instant before = at(step);
            List<Row> expected = new ArrayList<>();
            view.where(r -> r.time().isBefore(before))
                    .collect(groupingBy(Reading::sensor))
                    .forEach((sensor, group) -> {
                        Reading warm = group.reversed().stream()
                                .filter(r -> r.temp() != null)
                                .findFirst()
                                .orElseThrow();
                        expected.add(Row.of(sensor, group.getLast().time(), warm.temp()));
                    });

            assertThat(Results.of(view.query()
                            .select(SENSOR, TIME.max(), TEMP.argMax(TIME))
                            .where(TIME.lt(before))
                            .groupBy(SENSOR)))
                    .containsExactlyInAnyOrderElementsOf(expected);
        }
    }

    @Test
    void shortPrefixesAreScannedAfterAll() {
        Table table = store.db().table("short", Reading.SCHEMA);
        Random random = new Random(1);
        IntStream.range(0, 1800)
                .forEach(i -> table.put(Reading.random(i / 2, i % 2, random).row()));

        assertThat(Results.column(table.query().select(TIME.max()).groupBy(SENSOR)))
                .hasSize(900)
                .containsOnly(at(1));
        assertThat(table.query().select(SENSOR).distinct().explainAnalyze().rowBatches())
                .isGreaterThan(1);
    }

    @Test
    void roughReadsStayWithinTheirTolerance() {
        Expr error = Expr.approx("temp", 2).minus(TEMP).abs();

        assertThat((Double) Results.column(past.query().select(error.max())).getFirst())
                .isBetween(0.0, 2.0);
    }

    @Test
    void explainShowsWhatWasNeverDecoded() {
        Explanation all = past.query().select(PRICE.sum()).explainAnalyze();
        Explanation counted = past.query()
                .select(countAll(), PRICE.max(), TEMP.avg())
                .where(STATE.eq("busy"))
                .explainAnalyze();
        Explanation skipped = past.query().where(SERIAL.lt(10)).explainAnalyze();
        Explanation windows = past.query()
                .select(countAll())
                .where(SENSOR.eq("s100").and(TIME.lt(at(8000))))
                .groupBy(TIME.dateTrunc("hour"))
                .explainAnalyze();

        assertThat(all.sectionsDecoded()).isGreaterThanOrEqualTo(SENSORS * STEPS / 4096);
        assertThat(counted.sectionsEncoded()).isEqualTo(all.sectionsDecoded());
        assertThat(skipped.sectionsSkipped()).isEqualTo(all.sectionsDecoded() - 1);
        assertThat(skipped.rows()).isEqualTo(10);
        assertThat(windows.sectionsDecoded()).isZero();
        assertThat(windows.rows()).isEqualTo(16);
        assertThat(all.threads()).isBetween(1, 4);
    }

    @Test
    void explainShowsWhatWasNeverRead() {
        Query two = past.query().where(SENSOR.in("s101", "s104").and(TIME.between(at(5), at(9))));
        Explanation newest = past.query()
                .where(SENSOR.eq("s102"))
                .orderBy(TIME.desc())
                .limit(1)
                .explainAnalyze();
        Explanation latest =
                past.query().select(SENSOR, SERIAL.argMax(TIME)).groupBy(SENSOR).explainAnalyze();

        assertThat(two.explainAnalyze().keyRanges()).isEqualTo(2);
        assertThat(sections(two.explainAnalyze())).isEqualTo(2);
        assertThat(two.where(SENSOR.like("t%")).explainAnalyze().keyRanges()).isZero();
        assertThat(newest.plan()).startsWith("stream in descending key order");
        assertThat(sections(newest)).isEqualTo(1);
        assertThat(sections(past.query().limit(3).explainAnalyze())).isEqualTo(1);
        assertThat(sections(latest)).isZero();
        assertThat(latest.rows()).isEqualTo(SENSORS);
        assertThat(past.query().orderBy(SERIAL.desc()).limit(3).explainAnalyze().sectionsDecoded())
                .isBetween(1L, 8L);
    }

    private static long sections(Explanation run) {
        return run.sectionsSkipped() + run.sectionsEncoded() + run.sectionsDecoded();
    }

    private static void checkCount(View view, Expr condition, Predicate<Reading> test) {
        assertThat(Results.column(view.query().select(countAll()).where(condition)))
                .containsExactly(view.where(test).count());
    }

    private static void checkGroups(View view, Function<Reading, List<Object>> keyOf, Expr... keys) {
        Set<Row> expected = new HashSet<>();
        view.where(r -> !"idle".equals(r.state()))
                .collect(groupingBy(keyOf))
                .forEach((key, group) -> expected.add(Row.of(
                        Stream.concat(key.stream(), aggregates(group).stream()).toArray())));
        Stream<Expr> aggregates = Stream.of(
                countAll(),
                TEMP.count(),
                TEMP.sum(),
                PRICE.times(2).sum(),
                PRICE.min(),
                STATE.max(),
                STATE.countDistinct(),
                SENSOR.argMin(SERIAL));
        List<Row> found = Results.of(view.query()
                .select(Stream.concat(Stream.of(keys), aggregates).toArray(Expr[]::new))
                .where(STATE.ne("idle").or(STATE.isNull()))
                .groupBy(keys));

        assertThat(found.stream().filter(row -> !expected.contains(row)).limit(5))
                .as("by %s", List.of(keys))
                .isEmpty();
        assertEquals(expected.size(), new HashSet<>(found).size());
        assertEquals(expected.size(), found.size());
    }

    private static List<Object> aggregates(List<Reading> group) {
        return Arrays.asList(
                (long) group.size(),
                values(group, Reading::temp).count(),
                values(group, Reading::temp).reduce(Double::sum).orElse(null),
                values(group, Reading::price)
                        .reduce(BigDecimal::add)
                        .map(sum -> sum.add(sum))
                        .orElse(null),
                values(group, Reading::price).min(Comparator.naturalOrder()).orElse(null),
                values(group, Reading::state).max(Comparator.naturalOrder()).orElse(null),
                values(group, Reading::state).distinct().count(),
                group.getFirst().sensor());
    }

    private static <T> Stream<T> values(List<Reading> group, Function<Reading, T> column) {
        return group.stream().map(column).filter(Objects::nonNull);
    }

    private static List<Row> rows(Stream<Reading> readings) {
        return readings.map(Reading::row).toList();
    }

    private static Instant at(long step) {
        return Reading.START.plusSeconds(step * Reading.SECONDS_APART);
    }
}
