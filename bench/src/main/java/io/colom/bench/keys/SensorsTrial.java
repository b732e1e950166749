package io.colom.bench.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.primitives.Ints;
import io.colom.Colom;
import io.colom.bench.BenchmarkException;
import io.colom.bench.Contender;
import io.colom.bench.Engine;
import io.colom.bench.Folders;
import io.colom.bench.Trial;
import io.colom.bench.Units;
import io.colom.bench.score.Board;
import io.colom.bench.score.Findings;
import io.colom.table.Row;
import io.colom.table.RowCursor;
import io.colom.table.RowRange;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Readings of many sensors, which arrive in turn and are keyed by sensor and time. CoLoM takes them as rows of a table,
 * and RocksDB as bytes packed by hand.
 *
 * @param small whether RocksDB is tuned for space. CoLoM has its default options either way
 */
record SensorsTrial(Entrant entrant, boolean small, int rows) implements Trial<Findings> {
    private static final int SENSORS = 10_000;
    private static final long FIRST_MILLIS = 1_767_225_600_000L;
    private static final int PERIOD_MILLIS = 10_000;
    private static final int VALUE_BYTES = 2 * Double.BYTES + Integer.BYTES;
    private static final Schema SCHEMA = Schema.builder()
            .key("sensor", Type.STRING)
            .key("time", Type.TIMESTAMP)
            .column("temperature", Type.DOUBLE)
            .column("humidity", Type.DOUBLE)
            .column("battery", Type.INT)
            .build();

    private interface Sink {
        void put(String sensor, long millis, double temperature, double humidity, int battery);
    }

    @Override
    public Findings run(Path dir) throws IOException {
        Findings findings = new Findings();
        if (entrant.name().equals(Contender.ROCKSDB)) {
            fillRocksDb(dir, findings);
        } else {
            fillColom(dir, findings);
        }
        return add(findings, "bytes a row, compacted", (double) Folders.sizeBytes(dir) / rows);
    }

    private void fillColom(Path dir, Findings findings) throws IOException {
        try (Colom db = Colom.open(dir, entrant.contender().colomOptions().build())) {
            Table table = db.table("readings", SCHEMA);
            long batteries = time(
                    (sensor, millis, temperature, humidity, battery) ->
                            table.put(Row.of(sensor, Instant.ofEpochMilli(millis), temperature, humidity, battery)),
                    db::awaitMerges,
                    findings);
            db.compact();
            long sum = 0;
            try (RowCursor cursor = table.cursor(RowRange.all())) {
                while (cursor.next()) {
                    sum += (Integer) Objects.requireNonNull(cursor.row().get("battery"));
                }
            }
            check(sum, batteries);
        }
    }

    private void fillRocksDb(Path dir, Findings findings) throws IOException {
        try (Engine engine = entrant.contender()
                        .with(Contender.SMALL, Boolean.toString(small))
                        .open(dir);
                Engine.Table table = engine.table(ClientThreads.TABLE)) {
            long batteries = time(
                    (sensor, millis, temperature, humidity, battery) -> table.put(
                            ByteBuffer.allocate(sensor.length() + Long.BYTES)
                                    .put(sensor.getBytes(US_ASCII))
                                    .putLong(millis)
                                    .array(),
                            ByteBuffer.allocate(VALUE_BYTES)
                                    .putInt(battery)
                                    .putDouble(temperature)
                                    .putDouble(humidity)
                                    .array()),
                    engine::awaitMerges,
                    findings);
            engine.compact();
            long[] sum = {0};
            table.scan(new byte[0], Integer.MAX_VALUE, entry -> sum[0] += Ints.fromByteArray(entry.value()));
            check(sum[0], batteries);
        }
    }

    /** Each value walks at random, in tenths. Gives the sum of all batteries, by which the store is checked. */
    private long time(Sink sink, Runnable awaitMerges, Findings findings) {
        SplittableRandom random = new SplittableRandom(1);
        List<String> names = IntStream.range(0, SENSORS)
                .mapToObj(i -> "sensor-" + (SENSORS + i))
                .collect(Collectors.toList());
        Collections.shuffle(names, random);
        int[] temperatures = random.ints(SENSORS, -100, 350).toArray();
        int[] humidities = random.ints(SENSORS, 200, 900).toArray();
        int[] batteries = random.ints(SENSORS, 2800, 3300).toArray();
        long sum = 0;
        long start = System.nanoTime();
        for (int row = 0; row < rows; row++) {
            int sensor = row % SENSORS;
            temperatures[sensor] += random.nextInt(-2, 3);
            humidities[sensor] += random.nextInt(-5, 6);
            batteries[sensor] -= random.nextInt(20) == 0 ? 1 : 0;
            long millis = FIRST_MILLIS + (long) (row / SENSORS) * PERIOD_MILLIS + sensor;
            sink.put(
                    names.get(sensor),
                    millis,
                    temperatures[sensor] / 10.0,
                    humidities[sensor] / 10.0,
                    batteries[sensor]);
            sum += batteries[sensor];
        }
        add(findings, "rows/s", rows / Units.secondsSince(start));
        awaitMerges.run();
        add(findings, "rows with the merging after/s", rows / Units.secondsSince(start));
        return sum;
    }

    private Findings add(Findings findings, String measure, double value) {
        Board board = new Board("10,000 sensors" + (small ? ", tuned for space" : ""), Contender.ROCKSDB);
        return findings.add(board, measure, entrant.name(), value);
    }

    private static void check(long sum, long expected) {
        if (sum != expected) {
            throw new BenchmarkException("the readings add up to " + sum + " instead of " + expected);
        }
    }
}
