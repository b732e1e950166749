package io.colom.cli;

import io.colom.bench.Workspace;
import io.colom.bench.formats.PaperBenchmark;
import io.colom.bench.formats.PaperReport;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "paper", description = "Measure the CoLoM paper's Figures 6.3 to 6.8 on CoLoM's two formats.")
final class BenchPaperCommand extends BenchmarkCommand {
    @Option(
            names = "--keys",
            paramLabel = "N",
            converter = Count.class,
            description = "The scale; the paper's is the default, ${DEFAULT-VALUE}.")
    int keys = 1_000_000;

    @Option(
            names = "--millis",
            paramLabel = "N",
            converter = Count.class,
            description = "Length of each timed spell (default: ${DEFAULT-VALUE}).")
    int spellMillis = 100;

    @Mixin
    ReportFiles files;

    @Override
    void run(Output out) throws IOException, InterruptedException {
        refuse(true, "this benchmark, whose settings are the paper's", "-p");
        PaperBenchmark benchmark = fromArguments(() -> new PaperBenchmark(keys, spellMillis));
        files.checkWritable();
        try (Workspace workspace = openWorkspace()) {
            PaperReport report = benchmark.run(workspace);
            files.write(report);
            publish(report, out);
        }
    }
}
