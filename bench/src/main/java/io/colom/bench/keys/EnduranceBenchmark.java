package io.colom.bench.keys;

import io.colom.Colom;
import io.colom.Options;
import io.colom.bench.BenchmarkException;
import io.colom.bench.Workspace;
import io.colom.bench.cliffs.CliffsBenchmark;
import io.colom.bench.cliffs.CliffsReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Shows that memory, disk and the cost of reads stay level under endless overwrites and deletions. */
public final class EnduranceBenchmark {
    /** With so many keys, the cliffs have the sizes that are published. */
    public static final int USUAL_KEYS = 2_000_000;

    private static final int MIN_KEYS = 1000;

    private final int keys;
    private final long heapBytes;
    private final long budgetBytes;

    /** Checks the request, and throws {@link IllegalArgumentException} if any part of it is wrong. */
    public EnduranceBenchmark(int keys, long heapBytes, long budgetBytes) {
        if (keys < MIN_KEYS) {
            throw new IllegalArgumentException("it takes at least " + MIN_KEYS + " keys, not " + keys);
        }
        Options.builder().memoryBudget(budgetBytes);
        this.keys = keys;
        this.heapBytes = heapBytes;
        this.budgetBytes = budgetBytes;
    }

    public EnduranceReport run(Workspace workspace) throws IOException, InterruptedException {
        // With the whole heap resident from the start, all growth of the process is growth outside the heap.
        List<String> jvm =
                List.of("-Xms" + heapBytes, "-Xmx" + heapBytes, "-XX:+AlwaysPreTouch", "-XX:+ExitOnOutOfMemoryError");
        return new EnduranceReport(
                heapBytes,
                budgetBytes,
                workspace.run("churn", new ChurnTrial(keys, budgetBytes), EnduranceReport.Churn.class, jvm),
                workspace.run("queue", new QueueTrial(keys, budgetBytes), EnduranceReport.Queue.class, jvm),
                workspace.run(
                        "ranges", new DeletedRangesTrial(keys / 2, budgetBytes), EnduranceReport.Ranges.class, jvm),
                runCliffs(workspace).cliffs());
    }

    /** Only the cliffs. They use default options, and so neither the heap nor the budget that was asked for. */
    public CliffsReport runCliffs(Workspace workspace) throws IOException, InterruptedException {
        return CliffsBenchmark.run(workspace, (double) keys / USUAL_KEYS);
    }

    static Colom open(Path dir, long budgetBytes) {
        return Colom.open(dir, Options.builder().memoryBudget(budgetBytes).build());
    }

    static byte[] key(long high, long low) {
        byte[] key = new byte[Entries.KEY_BYTES];
        Entries.WORDS.set(key, 0, high);
        Entries.WORDS.set(key, Long.BYTES, low);
        return key;
    }

    static void check(boolean right, String otherwise) {
        if (!right) {
            throw new BenchmarkException(otherwise);
        }
    }
}
