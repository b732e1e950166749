package io.colom.bench.formats;

import io.colom.bench.BenchmarkException;
import io.colom.bench.Contender;
import io.colom.bench.Units;
import io.colom.bench.Workspace;
import io.colom.bench.ycsb.PhaseResult;
import io.colom.bench.ycsb.YcsbBenchmark;
import io.colom.bench.ycsb.YcsbReport;
import io.colom.engine.base.Formats;
import io.colom.run.RunFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Measures what the CoLoM paper draws in its Figures 6.3 to 6.8.
 *
 * @param entries the paper's million, to which every other size is in proportion
 */
public record PaperBenchmark(int entries, int spellMillis) {
    private static final int ENTRIES_PER_RECORD = 10;
    private static final int MILLIS_PER_WORKLOAD_SECOND = 25;

    public PaperBenchmark {
        if (entries < 1000 || entries > 10_000_000) {
            throw new IllegalArgumentException("there must be 1,000 to 10,000,000 keys, not " + entries);
        }
    }

    public PaperReport run(Workspace workspace) throws IOException, InterruptedException {
        List<PaperReport.Point> points = new ArrayList<>();
        for (RunFormat format : Formats.ALL) {
            PaperTrial trial = new PaperTrial(format.name(), entries, spellMillis);
            points.addAll(List.of(
                    workspace.run(format.name(), trial, PaperReport.Point[].class, FormatsBenchmark.JVM_OPTIONS)));
        }
        for (RunFormat format : Formats.ALL) {
            for (PhaseResult phase : ycsb(format, workspace).results()) {
                points.add(new PaperReport.Point(
                        PaperFigure.YCSB, phase.workload(), format.name(), 1e9 / phase.opsPerSecond()));
            }
        }
        return new PaperReport(
                "Integer keys and random values, of 128 bytes unless they vary. While they vary, a searched run has "
                        + Units.whole(entries / 4.0) + " entries. YCSB has "
                        + Units.whole(entries / (double) ENTRIES_PER_RECORD)
                        + " records, and every level in one format; the paper's SSTables are LevelDB's.",
                points);
    }

    private YcsbReport ycsb(RunFormat format, Workspace workspace) throws IOException, InterruptedException {
        Map<String, String> properties = Map.of(
                "colom.formats", format.name().toLowerCase(Locale.ROOT),
                "recordcount", Integer.toString(entries / ENTRIES_PER_RECORD),
                "operationcount", Integer.toString(entries / 2),
                "maxexecutiontime", Integer.toString(Math.ceilDiv(spellMillis, MILLIS_PER_WORKLOAD_SECOND)));
        YcsbReport report = new YcsbBenchmark(List.of(Contender.COLOM), List.of(), properties).run(workspace);
        if (!report.failures().isEmpty()) {
            throw new BenchmarkException(String.join("; ", report.failures()));
        }
        return report;
    }
}
