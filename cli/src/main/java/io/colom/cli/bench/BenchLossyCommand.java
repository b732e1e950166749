package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.codecs.Imported;
import io.colom.bench.lossy.LossyBenchmark;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import io.colom.cli.transfer.ColumnOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "lossy", description = "Draw the error of lossy columns against space, and time puts under a budget.")
final class BenchLossyCommand extends ChartedCommand {
    @Parameters(paramLabel = "FILE", description = "Files of readings, or folders of them, beside a generated series.")
    List<Path> sources = new ArrayList<>();

    @Option(names = "--only", paramLabel = "PART", split = ",", description = "Of errors and ingest (default: both).")
    List<LossyBenchmark.Part> parts = List.of(LossyBenchmark.Part.values());

    @Option(
            names = "--rows",
            paramLabel = "N",
            converter = Count.class,
            description = "The most values of a series, for the errors (default: ${DEFAULT-VALUE}).")
    int rows = 1_000_000;

    @Option(
            names = "--values",
            paramLabel = "N",
            converter = Count.class,
            description = "Values to put, and the budget in bytes (default: ${DEFAULT-VALUE}).")
    int values = 10_000_000;

    @Mixin
    Rounds rounds = new Rounds();

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        LossyBenchmark benchmark =
                fromArguments(() -> new LossyBenchmark(Set.copyOf(parts), rows, values, rounds.count));
        try (Workspace workspace = openWorkspace()) {
            Map<String, String> stores = new LinkedHashMap<>();
            for (Imported file : FileBenchmarkCommand.importAll(
                    FileBenchmarkCommand.filesIn(sources), new ColumnOptions(List.of()), workspace, this::note)) {
                String name = String.valueOf(Path.of(file.file()).getFileName());
                stores.put(stores.containsKey(name) ? file.file() : name, file.store());
            }
            publishWithCharts(benchmark.run(workspace, stores, Imported.TABLE), out);
        }
    }
}
