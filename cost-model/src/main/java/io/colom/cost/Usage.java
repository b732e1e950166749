package io.colom.cost;

import java.util.Arrays;

/**
 * Counts of what has been done with one keyspace.
 *
 * @param hits how many of the gets found their key
 * @param ranges how often a cursor was set down somewhere
 * @param steps how many entries cursors went over
 * @param scannedColumns the scanned rows, each weighted by the share of its columns that was read
 */
public record Usage(
        double gets,
        double hits,
        double ranges,
        double steps,
        double updates,
        double scans,
        double scannedRows,
        double scannedColumns) {
    public static final int COUNTS = 8;
    public static final Usage NONE = of(new double[COUNTS]);

    /** A count that has faded below this is zero. */
    private static final double FORGOTTEN = 1e-3;

    /** Makes a usage from counts in the order of the record's components. */
    public static Usage of(double[] counts) {
        return new Usage(counts[0], counts[1], counts[2], counts[3], counts[4], counts[5], counts[6], counts[7]);
    }

    public double[] counts() {
        return new double[] {gets, hits, ranges, steps, updates, scans, scannedRows, scannedColumns};
    }

    /** These counts, faded to a share of their weight, and newer ones. */
    public Usage then(double keptShare, Usage newer) {
        double[] sums = newer.counts();
        double[] older = counts();
        Arrays.setAll(sums, i -> sums[i] + (keptShare * older[i] < FORGOTTEN ? 0 : keptShare * older[i]));
        return of(sums);
    }

    public double operations() {
        return gets + rangeCount() + updates + scanCount();
    }

    /** These counts as a workload. At least one operation must have been counted. */
    public Workload workload() {
        double operations = operations();
        return new Workload(
                new Mix(gets / operations, rangeCount() / operations, updates / operations, scanCount() / operations),
                hitRate(),
                entriesPerRange(),
                rowsPerScan(),
                columnShare(),
                false);
    }

    public double hitRate() {
        return gets == 0 ? 1 : Math.min(1, hits / gets);
    }

    public double entriesPerRange() {
        return steps == 0 ? 0 : Math.min(Workload.MAX_ENTRIES, steps / rangeCount());
    }

    public double rowsPerScan() {
        return scannedRows == 0 ? 0 : Math.min(Workload.MAX_ENTRIES, scannedRows / scanCount());
    }

    public double columnShare() {
        return scannedRows == 0 ? 1 : Math.min(1, scannedColumns / scannedRows);
    }

    // A long read is counted when it begins and its rows as it goes on, so there may be rows without a beginning.

    public double rangeCount() {
        return Math.max(ranges, Math.min(1, steps));
    }

    public double scanCount() {
        return Math.max(scans, Math.min(1, scannedRows));
    }
}
