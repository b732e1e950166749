package io.colom.bench.lossy;

import io.colom.bench.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Measures lossy columns.
 *
 * @param rows the most to take of a file, and the length of the generated series, for the errors
 * @param values how many to put, for the rate of ingest
 */
public record LossyBenchmark(Set<Part> parts, int rows, int values, int rounds) {
    private static final int MIN_VALUES = 100_000;

    /** What can be measured. */
    public enum Part {
        ERRORS,
        INGEST
    }

    /** Throws {@link IllegalArgumentException} if the request is wrong. */
    public LossyBenchmark {
        if (values < MIN_VALUES) {
            throw new IllegalArgumentException("it takes at least 100000 values");
        }
    }

    /** Takes the folder of each file's store by the file's name, and the table that all were imported as. */
    public LossyReport run(Workspace workspace, Map<String, String> stores, String table)
            throws IOException, InterruptedException {
        List<LossyReport.Point> points = !parts.contains(Part.ERRORS)
                ? List.of()
                : workspace
                        .run("errors", new ErrorsTrial(stores, table, rows), LossyReport.class, List.of())
                        .points();
        List<LossyReport.Ingest> ingests = new ArrayList<>();
        List<String> heap = List.of("-Xmx" + (1024 + ((2L * Double.BYTES * values) >> 20)) + "m", "-Xmn128m");
        for (int round = 1; round <= rounds && parts.contains(Part.INGEST); round++) {
            for (boolean hasBudget : new boolean[] {false, true}) {
                String label = "round " + round + " of " + rounds + (hasBudget ? ", with a budget" : ", without one");
                workspace.tell(label);
                ingests.add(workspace.run(label, new IngestTrial(values, hasBudget), LossyReport.Ingest.class, heap));
            }
        }
        return new LossyReport(points, ingests);
    }
}
