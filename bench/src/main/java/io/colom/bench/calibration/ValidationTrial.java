package io.colom.bench.calibration;

import io.colom.bench.Trial;
import java.io.IOException;
import java.nio.file.Path;

/** Measures one workload under every assignment, in turns. */
record ValidationTrial(Job job, Validation settings) implements Trial<ValidationReport.Outcome> {
    @Override
    public ValidationReport.Outcome run(Path dir) throws IOException {
        return new Validator(this, dir).measure();
    }
}
