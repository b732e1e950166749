package io.colom.bench.lossy;

import io.colom.Colom;
import io.colom.bench.BenchmarkException;
import io.colom.bench.Folders;
import io.colom.bench.Trial;
import io.colom.table.Expr;
import io.colom.table.Result;
import io.colom.table.Row;
import io.colom.table.Schema;
import io.colom.table.Table;
import io.colom.table.Type;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.IntStream;

/** Puts the readings of some sensors in turn, with a budget of a byte for each or with none, and checks them all. */
record IngestTrial(int values, boolean hasBudget) implements Trial<LossyReport.Ingest> {
    private static final int SENSORS = 16;
    private static final double MAX_ERROR = 0.5;
    private static final long FIRST_SECOND = 1_700_000_000;
    private static final int PUTS_PER_LOOK = 4096;
    private static final Schema SCHEMA = Schema.builder()
            .key("sensor", Type.STRING)
            .key("time", Type.TIMESTAMP)
            .column("temp", Type.DOUBLE)
            .lossy("temp", MAX_ERROR)
            .build();

    @Override
    public LossyReport.Ingest run(Path dir) throws IOException {
        measure(dir.resolve("warm-up"), values / SENSORS / 4);
        Folders.delete(dir.resolve("warm-up"));
        return measure(dir.resolve("timed"), values / SENSORS);
    }

    private LossyReport.Ingest measure(Path dir, int each) {
        double[][] written = IntStream.range(0, SENSORS)
                .mapToObj(sensor -> SensorStream.of(sensor, each))
                .toArray(double[][]::new);
        String[] names = IntStream.range(0, SENSORS)
                .mapToObj(sensor -> "sensor-" + (10 + sensor))
                .toArray(String[]::new);
        long count = (long) each * SENSORS;
        try (Colom db = Colom.open(dir)) {
            Table table = db.table("readings", SCHEMA);
            if (hasBudget) {
                table.setDiskBudget(count);
            }
            long peakBytes = 0;
            long start = System.nanoTime();
            for (int time = 0; time < each; time++) {
                Instant now = Instant.ofEpochSecond(FIRST_SECOND + time);
                for (int sensor = 0; sensor < SENSORS; sensor++) {
                    table.put(Row.of(names[sensor], now, written[sensor][time]));
                }
                peakBytes = time % (PUTS_PER_LOOK / SENSORS) == 0 ? Math.max(peakBytes, table.diskBytes()) : peakBytes;
            }
            db.flush();
            peakBytes = Math.max(peakBytes, table.diskBytes());
            db.awaitMerges();
            double rate = (double) count * 1e9 / (double) (System.nanoTime() - start);
            return check(table, written, rate, peakBytes);
        }
    }

    private LossyReport.Ingest check(Table table, double[][] written, double rate, long peakBytes) {
        int each = written[0].length;
        int count = 0;
        double worst = 0;
        double squares = 0;
        try (Result rows = table.query().select(Expr.column("temp")).run()) {
            for (Row row : rows) {
                double error =
                        Math.abs((double) Objects.requireNonNull(row.get(0)) - written[count / each][count % each]);
                worst = Math.max(worst, error);
                squares += error * error;
                count++;
            }
        }
        if (count != each * SENSORS || worst > (hasBudget ? MAX_ERROR : 0)) {
            throw new BenchmarkException(
                    "of " + each * SENSORS + " rows " + count + " are stored, off by up to " + worst);
        }
        return new LossyReport.Ingest(hasBudget, count, rate, peakBytes, worst, Math.sqrt(squares / count));
    }
}
