package io.colom.bench.ycsb;

import java.io.IOException;
import site.ycsb.Status;
import site.ycsb.measurements.Measurements;
import site.ycsb.measurements.exporter.MeasurementsExporter;

/** Reads the verdicts of {@code dataintegrity=true}, which YCSB tells only to its global measurements. */
final class IntegrityCheck implements MeasurementsExporter {
    private long wrongRecords;

    private IntegrityCheck() {}

    /** How many reads in this JVM have returned other bytes than were written. */
    static long wrongRecordsSoFar() throws IOException {
        IntegrityCheck check = new IntegrityCheck();
        Measurements.getMeasurements().exportMeasurements(check);
        return check.wrongRecords;
    }

    @Override
    public void write(String metric, String measurement, long count) {
        if (metric.equals("VERIFY") && measurement.equals("Return=" + Status.UNEXPECTED_STATE.getName())) {
            wrongRecords += count;
        }
    }

    @Override
    public void write(String metric, String measurement, int count) {
        write(metric, measurement, (long) count);
    }

    @Override
    public void write(String metric, String measurement, double latency) {}

    @Override
    public void close() {}
}
