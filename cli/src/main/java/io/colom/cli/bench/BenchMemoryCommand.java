package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.keys.KeyShape;
import io.colom.bench.keys.MemoryBenchmark;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "memory", description = "Load and read back many entries in a small heap.")
final class BenchMemoryCommand extends BenchmarkCommand {
    @Option(
            names = "--keys",
            paramLabel = "N",
            converter = Count.class,
            description = "Entries to load (default: ${DEFAULT-VALUE}).")
    int keys = 10_000_000;

    @Option(
            names = "--shape",
            split = ",",
            paramLabel = "SHAPE",
            defaultValue = "sequential,random",
            description = "The shapes of key (default: ${DEFAULT-VALUE}).")
    List<KeyShape> shapes;

    @Mixin
    MemoryLimits limits;

    @Mixin
    EngineProperties properties;

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        MemoryBenchmark benchmark = fromArguments(
                () -> new MemoryBenchmark(shapes, keys, limits.heapBytes, limits.budgetBytes, properties.values));
        try (Workspace workspace = openWorkspace()) {
            publish(benchmark.run(workspace), out);
        }
    }
}
