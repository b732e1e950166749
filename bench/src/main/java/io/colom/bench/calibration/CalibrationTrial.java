package io.colom.bench.calibration;

import io.colom.bench.Trial;
import io.colom.cost.DataCosts;
import java.io.IOException;
import java.nio.file.Path;

/** Measures one kind of data. One JVM sees both formats, as that of a store which uses both does. */
record CalibrationTrial(Data data, long bytes, int spellMillis) implements Trial<DataCosts> {
    @Override
    public DataCosts run(Path dir) throws IOException {
        Dataset dataset = data.ofBytes(bytes);
        // The first pass is for the compiler.
        var _ = new Calibrator(dataset, Math.max(Data.MIN_ENTRIES, dataset.size() / 8), spellMillis / 2, dir).measure();
        return new Calibrator(dataset, dataset.size(), spellMillis, dir).measure();
    }
}
