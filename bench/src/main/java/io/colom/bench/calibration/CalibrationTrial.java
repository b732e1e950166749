package io.colom.bench.calibration;

import io.colom.bench.Trial;
import io.colom.cost.DataCosts;
import java.io.IOException;
import java.nio.file.Path;

/** Measures one kind of data. One JVM sees both formats, as that of a store which uses both does. */
record CalibrationTrial(Data data, long bytes, int spellMillis, long budgetBytes, long memtableBytes)
        implements Trial<DataCosts> {
    @Override
    public DataCosts run(Path dir) throws IOException {
        return new Calibrator(data.ofBytes(bytes), this, dir).measure();
    }
}
