package io.colom.bench.suites;

import io.colom.bench.Contender;
import io.colom.bench.DuckDb;
import io.colom.bench.Workspace;
import io.colom.bench.score.Findings;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs a suite on each engine, every trial in a JVM of its own. DuckDB goes first, so its answers are the ones to give.
 */
public final class SuiteBenchmark {
    private static final List<String> HEAP = List.of("-Xmx1280m");

    /** A pass takes seconds, so one is timed for each so many milliseconds that a single query would be. */
    private static final int MILLIS_PER_PASS = 200;

    private final Suite suite;
    private final double scale;
    private final int threads;
    private final int passes;
    private final List<String> engines;
    private final Workspace workspace;
    private final Findings findings = new Findings();

    /** Prepares to run a suite on those of some engines that can. */
    public SuiteBenchmark(
            Suite suite, double scale, int threads, int millis, List<String> engines, Workspace workspace) {
        this.suite = suite;
        this.scale = scale;
        this.threads = threads;
        this.engines = Stream.of(DuckDb.NAME, Contender.COLOM)
                .filter(engines::contains)
                .toList();
        this.workspace = workspace;
        passes = Math.ceilDiv(millis, MILLIS_PER_PASS);
    }

    /** Measures in some rounds. {@code isWhole} adds CoLoM under harder conditions, the first query and lookups. */
    public Findings run(int rounds, boolean isWhole) throws IOException, InterruptedException {
        for (String engine : engines) {
            run("loading", SuiteTrial.Work.LOAD, engine, engine, HEAP);
        }
        for (int round = 1; round <= rounds; round++) {
            String stage = "round " + round + " of " + rounds;
            for (String engine : engines) {
                run(stage, SuiteTrial.Work.QUERIES, engine, engine, HEAP);
                if (isWhole) {
                    run(stage, SuiteTrial.Work.FIRST_QUERY, engine, engine, HEAP);
                    run(stage, SuiteTrial.Work.LOOKUP, engine, engine, HEAP);
                }
            }
            if (isWhole && engines.contains(Contender.COLOM)) {
                List<String> plain = List.of(HEAP.getFirst(), Workspace.NO_FLAGS);
                run(stage, SuiteTrial.Work.QUERIES, Contender.COLOM, "no flag", plain);
                run(stage, SuiteTrial.Work.FIRST_QUERY, Contender.COLOM, "no flag", plain);
                run(stage, SuiteTrial.Work.OVERWRITTEN, Contender.COLOM, "1% overwritten", HEAP);
                run(stage, SuiteTrial.Work.QUERIES, Contender.COLOM, "heap of 256 MiB", List.of("-Xmx256m"));
            }
        }
        return findings;
    }

    private void run(String stage, SuiteTrial.Work work, String engine, String column, List<String> jvmOptions)
            throws IOException, InterruptedException {
        SuiteTrial trial = new SuiteTrial(
                work, suite, scale, workspace.sharedFolder().toString(), engine, column, threads, passes);
        findings.run(workspace, suite.title + ", " + stage + ", " + column, trial, jvmOptions);
    }
}
