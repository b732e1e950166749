package io.colom.bench.calibration;

import io.colom.bench.Trial;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Measures one workload under every assignment, in turns.
 *
 * @param seconds for so long it goes on with further rounds, which makes the medians of quick workloads steadier
 * @param profile a file, or empty for the built-in profile
 */
record ValidationTrial(Job job, long memtableBytes, int rounds, int seconds, int readMillis, String profile)
        implements Trial<ValidationReport.Outcome> {
    @Override
    public ValidationReport.Outcome run(Path dir) throws IOException {
        return new Validator(this, dir).measure();
    }
}
