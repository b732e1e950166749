package io.colom.tests.lossy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.colom.Colom;
import io.colom.Snapshot;
import io.colom.sql.Sql;
import io.colom.table.Expr;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.TableView;
import io.colom.table.Type;
import io.colom.testkit.store.Results;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;

/** The rows that were written to the table "t", and all that a store must keep of them. */
final class WrittenRows {
    static final int SENSORS = 3;
    private static final Double[] ODD = {null, null, Double.NaN, Double.NEGATIVE_INFINITY};

    final Schema schema;
    private final double maxError;
    private final NavigableMap<Long, Row> rows = new TreeMap<>();

    WrittenRows(double maxError) {
        this.maxError = maxError;
        schema = Schema.builder()
                .key("sensor", Type.INT)
                .key("time", Type.INT)
                .column("value", Type.DOUBLE)
                .column("tag", Type.INT)
                .lossy("value", maxError)
                .build();
    }

    /** The last sensor has gaps and values that are no numbers. */
    static Row row(int sensor, int time, Random random) {
        Double value = 5 * sensor + 4 * Math.sin(time / 40.0) + sensor * random.nextGaussian() / 2;
        return Row.of(
                sensor,
                time,
                sensor == SENSORS - 1 && random.nextInt(50) == 0 ? ODD[random.nextInt(ODD.length)] : value,
                0);
    }

    private static long keyOf(int sensor, int time) {
        return (long) sensor << 32 | time;
    }

    void put(Row row) {
        rows.put(keyOf((int) row.get(0), (int) row.get(1)), row);
    }

    /** A view of some rows, both ends included. */
    NavigableMap<Long, Row> between(int sensor, int from, int to) {
        return rows.subMap(keyOf(sensor, from), true, keyOf(sensor, to), true);
    }

    /** Checks each row against its bound, and that gets, cursors and filters agree. */
    void check(Colom db) {
        try (Snapshot snapshot = db.snapshot()) {
            TableView table = snapshot.of(db.table("t"));
            Expr value = Expr.column("value");
            List<Row> stored = Results.of(table.query());
            Iterator<Object> bounds =
                    Results.column(table.query().select(value.errorBound())).iterator();
            Iterator<Row> originals = rows.values().iterator();
            assertThat(stored).hasSize(rows.size());
            try (RowCursor cursor = table.cursor(RowRange.all())) {
                for (Row row : stored) {
                    checkRow(row, originals.next(), (Double) bounds.next());
                    if (!cursor.next() || !cursor.row().equals(row)) {
                        throw new AssertionError("the cursor lacks " + row);
                    }
                }
            }
            for (int i = 0; i < stored.size(); i += 1 + stored.size() / 5) {
                Row row = stored.get(i);
                assertThat(table.get(row.get(0), row.get(1))).isEqualTo(row);
                if (row.get(2) != null) {
                    assertThat(Results.of(table.query().where(value.eq(row.get(2)))))
                            .isEqualTo(stored.stream()
                                    .filter(other -> row.get(2).equals(other.get(2)))
                                    .toList());
                }
            }
        }
    }

    private void checkRow(Row row, Row original, Double bound) {
        boolean isWithin = Objects.equals(row.get(2), original.get(2))
                || (row.get(2) instanceof Double value
                        && original.get(2) instanceof Double truth
                        && Double.isFinite(truth)
                        && Math.abs(value - truth) <= bound);
        if (!isWithin
                || (bound != null && bound > maxError)
                || !Row.of(row.get(0), row.get(1), original.get(2), row.get(3)).equals(original)) {
            throw new AssertionError(original + " is stored as " + row + " within " + bound);
        }
    }

    /** Checks the aggregates of some rows of one sensor, and of all, against what the query says of their errors. */
    void checkSum(Colom db, int sensor, int from, int to) {
        String some = "sensor = " + sensor + " AND time BETWEEN " + from + " AND " + to;
        checkAggregates(db, some, between(sensor, from, to).values());
        checkAggregates(db, "true", rows.values());
    }

    private void checkAggregates(Colom db, String condition, Collection<Row> originals) {
        DoubleSummaryStatistics truth = originals.stream()
                .map(row -> (Double) row.get(2))
                .filter(value -> value != null && Double.isFinite(value))
                .mapToDouble(value -> value)
                .summaryStatistics();
        Row answer = Results.of(Sql.query(
                        db,
                        "SELECT count(*), avg(value), error_bound(avg(value)), max(value), error_bound(max(value))"
                                + " FROM t WHERE isfinite(value) AND " + condition))
                .getFirst();
        assertThat(answer.get(0)).isEqualTo(truth.getCount());
        if (truth.getCount() > 0) {
            assertThat((double) answer.get(1)).isCloseTo(truth.getAverage(), within((double) answer.get(2) + 1e-10));
            assertThat((double) answer.get(2)).isLessThanOrEqualTo(maxError * (1 + 1e-12));
            assertThat((double) answer.get(3)).isCloseTo(truth.getMax(), within((double) answer.get(4)));
        }
    }
}
