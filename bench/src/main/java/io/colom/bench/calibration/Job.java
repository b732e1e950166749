package io.colom.bench.calibration;

import io.colom.cost.Mix;
import io.colom.cost.Workload;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The workloads on which the model is checked. */
public enum Job {
    WRITE_ONLY("write-only", Data.entries(16, 128), new Mix(0, 0, 1, 0), false),
    YCSB_A("ycsb-a", Data.entries(16, 1024), new Mix(1, 0, 1, 0), true),
    YCSB_C("ycsb-c", Data.entries(16, 1024), new Mix(1, 0, 0, 0), true),
    YCSB_E("ycsb-e", Data.entries(16, 1024), new Mix(0, 95, 5, 0), true),
    WIDE_WRITES("wide-writes", Data.table(32), new Mix(5, 0, 95, 0), false),
    MIXED("mixed", Data.table(32), new Mix(0, 0, 4000, 1), false),
    SCAN_HEAVY("scan-heavy", Data.table(32), new Mix(0, 0, 1000, 1), false),
    SCAN_ONLY("scan-only", Data.table(32), new Mix(0, 0, 0, 1), false);

    static final double COLUMN_SHARE = 0.5;

    final String label;

    @SuppressWarnings("ImmutableEnumChecker") // A record of numbers and strings.
    final Data data;

    @SuppressWarnings("ImmutableEnumChecker") // A record of numbers.
    final Mix mix;

    final boolean zipfian;

    Job(String label, Data data, Mix mix, boolean zipfian) {
        this.label = label;
        this.data = data;
        this.mix = mix;
        this.zipfian = zipfian;
    }

    public static Job named(String label) {
        return Stream.of(values())
                .filter(job -> job.label.equalsIgnoreCase(label))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown workload '" + label + "': expected "
                        + Stream.of(values()).map(job -> job.label).collect(Collectors.joining(", "))));
    }

    /** Whether its adaptive store is first only written, so that it has to change its formats. */
    boolean followsWrites() {
        return this == SCAN_HEAVY || this == SCAN_ONLY;
    }

    /** What the counts of a store tell of the workload. They do not tell its skew. */
    Workload workload(Dataset dataset) {
        return new Workload(mix, 1, Calibrator.RANGE_ENTRIES, dataset.scanRows(dataset.size()), COLUMN_SHARE, false);
    }
}
