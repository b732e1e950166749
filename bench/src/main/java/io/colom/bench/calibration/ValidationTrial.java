package io.colom.bench.calibration;

import io.colom.bench.Trial;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Measures one workload under every assignment, in turns.
 *
 * @param profile a file, or empty for the built-in profile
 */
record ValidationTrial(Job job, long memtableBytes, int rounds, int readMillis, String profile)
        implements Trial<ValidationReport.Outcome> {
    @Override
    public ValidationReport.Outcome run(Path dir) throws IOException {
        return new Validator(this, dir).measure();
    }
}
