package io.colom.bench.ycsb;

import io.colom.bench.BenchmarkException;
import io.colom.bench.Contender;
import io.colom.bench.Units;
import io.colom.bench.Workspace;
import io.colom.bench.score.Board;
import io.colom.bench.score.Findings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs the same YCSB workloads on several engines. */
public final class YcsbBenchmark {
    private final YcsbPlan plan;
    private final List<Contender> contenders;

    /**
     * Checks the request, and throws {@link IllegalArgumentException} if any part of it is wrong.
     *
     * @param workloads letters of core workloads; if empty, the mix that the properties give, or else all six
     * @param properties YCSB's and the engines'
     */
    public YcsbBenchmark(List<String> engines, List<String> workloads, Map<String, String> properties) {
        if (engines.isEmpty()) {
            throw new IllegalArgumentException("name at least one engine");
        }
        plan = YcsbPlan.of(workloads, properties);
        // Two records are enough to have YCSB parse everything, and spare it its tables of probabilities.
        plan.phases().forEach(phase -> Driver.workload(phase, 2));
        long dataBytes = (long) Math.min(1e18, (double) plan.records() * plan.recordBytes());
        contenders = engines.stream()
                .distinct()
                .map(engine -> Contender.of(engine, properties, dataBytes))
                .toList();
    }

    /** Runs everything so many times, and holds each workload's rate against RocksDB's. */
    public Findings compare(Workspace workspace, int rounds) throws IOException, InterruptedException {
        Findings findings = new Findings();
        Board board = new Board("YCSB, " + Units.whole(plan.records()) + " records", Contender.ROCKSDB);
        for (int round = 1; round <= rounds; round++) {
            workspace.tell("round " + round + " of " + rounds);
            YcsbReport report = run(workspace);
            if (!report.failures().isEmpty()) {
                throw new BenchmarkException(String.join("; ", report.failures()));
            }
            for (Contender contender : contenders) {
                String engine = contender.engine();
                List<PhaseResult> phases = report.results().stream()
                        .filter(phase -> phase.engine().equals(engine))
                        .toList();
                phases.forEach(phase ->
                        findings.add(board, phase.workload() + ", operations/s", engine, phase.opsPerSecond()));
                double meanLog = phases.stream()
                        .skip(1)
                        .mapToDouble(phase -> Math.log(phase.opsPerSecond()))
                        .average()
                        .orElseThrow();
                findings.add(board, "geometric mean but for the load/s", engine, Math.exp(meanLog));
                findings.add(
                        board,
                        "merging after, s",
                        engine,
                        phases.stream().mapToDouble(PhaseResult::mergeSeconds).sum());
            }
            findings.note("YCSB: " + report.setup());
        }
        return findings;
    }

    public YcsbReport run(Workspace workspace) throws IOException, InterruptedException {
        List<PhaseResult> results = new ArrayList<>();
        List<Footprint> footprints = new ArrayList<>();
        for (Contender contender : contenders) {
            YcsbTrial.Result result = workspace.run(
                    contender.engine(),
                    new YcsbTrial(contender, plan),
                    YcsbTrial.Result.class,
                    contender.heapOptions());
            results.addAll(result.phases());
            footprints.add(result.footprint());
        }
        String setup = Units.whole(plan.records()) + " records, " + plan.threads()
                + (plan.threads() == 1 ? " thread, " : " threads, ")
                + contenders.getFirst().describeSettings();
        return new YcsbReport(setup, results, footprints);
    }
}
