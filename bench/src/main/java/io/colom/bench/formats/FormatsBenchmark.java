package io.colom.bench.formats;

import io.colom.bench.Units;
import io.colom.bench.Workspace;
import io.colom.engine.base.Formats;
import io.colom.run.RunFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Compares the run formats. They take turns, so that a slow spell of the machine falls on both. */
public record FormatsBenchmark(int entries, boolean random, int rounds, int iterationMillis) {
    private static final int MAX_ENTRIES = 10_000_000;

    /** The heap is touched first, or merges would be timed growing it. JMH would print a warning about Unsafe. */
    static final List<String> JVM_OPTIONS =
            List.of("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch", "--sun-misc-unsafe-memory-access=allow");

    public FormatsBenchmark {
        if (entries < RunOperations.RANGE_ENTRIES || entries > MAX_ENTRIES) {
            throw new IllegalArgumentException("there must be 100 to 10,000,000 keys, not " + entries);
        }
    }

    public FormatsReport run(Workspace workspace) throws IOException, InterruptedException {
        List<FormatsReport.Sample> samples = new ArrayList<>();
        for (int round = 1; round <= rounds; round++) {
            for (RunFormat format : Formats.ALL) {
                samples.add(workspace.run(
                        "round " + round + " of " + rounds + ", " + format.name(),
                        new FormatTrial(format.name(), entries, random, iterationMillis),
                        FormatsReport.Sample.class,
                        JVM_OPTIONS));
            }
        }
        return new FormatsReport(
                Units.whole(entries) + (random ? " random keys, compressed" : " integer keys, not compressed")
                        + ", median of " + rounds + "; the index is that of " + Units.whole(2.0 * entries)
                        + " sequential 16-byte keys, compressed",
                samples);
    }
}
