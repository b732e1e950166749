package io.colom.table;

import static io.colom.table.Expr.column;
import static io.colom.table.Expr.countAll;
import static java.time.ZoneOffset.UTC;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.colom.Colom;
import io.colom.testkit.Seeds;
import io.colom.testkit.store.Results;
import io.colom.testkit.store.StoreFixture;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Times just before, on and after midnight fall in the right window, whichever way the windows are found. */
class WindowTest {
    private static final int ROWS = 3000;
    private static final long[] NANOS_FROM_MIDNIGHT = {-1000, -501, -500, -499, 0, 1000};
    private static final Map<String, UnaryOperator<LocalDate>> UNITS = Map.of(
            "day", date -> date,
            "week", date -> date.with(DayOfWeek.MONDAY),
            "month", date -> date.withDayOfMonth(1),
            "quarter", date -> date.with(IsoFields.DAY_OF_QUARTER, 1),
            "year", date -> date.withDayOfYear(1));

    @ParameterizedTest
    @MethodSource(Seeds.ALL)
    void windowsAgreeWithTheCalendar(long seed) {
        Random random = new Random(seed);
        try (StoreFixture store = new StoreFixture()) {
            Colom db = store.open();
            for (Type type : List.of(Type.DATE, Type.TIMESTAMP, Type.TIMESTAMP_NANOS)) {
                for (String shape : List.of("sorted", "shuffled", "with nulls")) {
                    List<Instant> times = times(type, shape, random);
                    Query query = load(db, type, shape, times);
                    UNITS.forEach((unit, floor) -> check(query, times, unit, floor, type + " " + shape));
                }
            }
        }
    }

    private static List<Instant> times(Type type, String shape, Random random) {
        List<Instant> times = new ArrayList<>();
        while (times.size() < ROWS) {
            long nanos = NANOS_FROM_MIDNIGHT[random.nextInt(NANOS_FROM_MIDNIGHT.length)];
            Instant time = midnight(LocalDate.ofEpochDay(random.nextInt(-400, 400)))
                    .plusNanos(type == Type.DATE ? 0 : type == Type.TIMESTAMP ? nanos / 1000 * 1000 : nanos);
            times.add(shape.equals("with nulls") && random.nextInt(9) == 0 ? null : time);
        }
        if (shape.equals("sorted")) {
            times.sort(null);
        }
        return times;
    }

    private static Query load(Colom db, Type type, String shape, List<Instant> times) {
        Schema schema = Schema.builder()
                .key("id", Type.INT)
                .column("time", type)
                .column("odd", Type.BOOLEAN)
                .build();
        try (RowLoad load = db.load(type + shape, schema)) {
            for (int id = 0; id < ROWS; id++) {
                Instant time = times.get(id);
                load.put(Row.of(
                        id, time != null && type == Type.DATE ? LocalDate.ofInstant(time, UTC) : time, id % 2 == 1));
            }
            load.commit();
        }
        return db.table(type + shape).query().where(column("odd"));
    }

    private static void check(
            Query query, List<Instant> times, String unit, UnaryOperator<LocalDate> floor, String what) {
        Map<Instant, Long> counts = new TreeMap<>(Comparator.nullsLast(Comparator.naturalOrder()));
        for (int id = 1; id < ROWS; id += 2) {
            Instant time = times.get(id);
            // As in DuckDB, nanoseconds are first rounded to microseconds, with halves away from 1970.
            Instant rounded = time == null ? null : time.plusNanos(time.isAfter(Instant.EPOCH) ? 500 : 499);
            counts.merge(time == null ? null : midnight(floor.apply(LocalDate.ofInstant(rounded, UTC))), 1L, Long::sum);
        }
        Expr window = column("time").dateTrunc(unit);

        assertEquals(
                counts.entrySet().stream()
                        .map(count -> Row.of(count.getKey(), count.getValue()))
                        .toList(),
                Results.of(query.select(window, countAll()).groupBy(window).orderBy(window.asc())),
                unit + " of " + what);
    }

    private static Instant midnight(LocalDate date) {
        return date.atStartOfDay(UTC).toInstant();
    }
}
