package io.colom.bench.calibration;

import io.colom.bench.Units;
import io.colom.bench.Workspace;
import io.colom.cost.CostModel;
import io.colom.cost.Figures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Checks the cost model against running stores: what it predicts of each assignment, and what an adaptive store picks.
 *
 * @param memtableBytes the scale, to which the data and the memory budget are in proportion
 * @param seconds for so long a workload goes on with further rounds, which makes the medians of quick ones steadier
 * @param learnSeconds the processor time for which each adaptive store runs a workload before it is judged
 * @param spaceWeight what a byte of each entry adds to the cost, both for the stores and in the measurements
 * @param profile a file, or empty for the built-in profile
 */
public record Validation(
        List<Job> jobs,
        long memtableBytes,
        int rounds,
        int seconds,
        double learnSeconds,
        int readMillis,
        double spaceWeight,
        String profile) {
    public Validation {
        Figures.check("the bytes of a memtable", (double) memtableBytes, 1 << 17, 1 << 28);
        Figures.check("the seconds of a workload", seconds, 0, 1e6);
        Figures.check("the seconds of learning", learnSeconds, 0, 1e6);
        Figures.check("the weight on space", spaceWeight, 0, CostModel.MAX_SPACE_WEIGHT);
    }

    /** The report ends with {@code counting}, which says what the counting of operations costs. */
    public ValidationReport run(Workspace workspace, String counting) throws IOException, InterruptedException {
        List<ValidationReport.Outcome> outcomes = new ArrayList<>();
        for (Job job : jobs) {
            ValidationTrial trial = new ValidationTrial(job, this);
            outcomes.add(workspace.run(job.label, trial, ValidationReport.Outcome.class, Calibration.JVM_OPTIONS));
        }
        return new ValidationReport(
                "Processor time of all threads, in ns an operation"
                        + (spaceWeight > 0
                                ? ", and " + Figures.figure(spaceWeight) + " ns for each byte of an entry"
                                : "")
                        + ". Memtables of "
                        + Units.bytes(memtableBytes) + ", a budget of " + Validator.MEMTABLES_OF_BUDGET
                        + " of them, and data of "
                        + Validator.MEMTABLES_OF_DATA + ".",
                outcomes,
                counting);
    }
}
