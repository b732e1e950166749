package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.formats.PaperBenchmark;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "paper", description = "Measure the CoLoM paper's Figures 6.3 to 6.8 on CoLoM's two formats.")
final class BenchPaperCommand extends ChartedCommand {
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

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        PaperBenchmark benchmark = fromArguments(() -> new PaperBenchmark(keys, spellMillis));
        try (Workspace workspace = openWorkspace()) {
            publishWithCharts(benchmark.run(workspace), out);
        }
    }
}
