package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.keys.EnduranceBenchmark;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "endurance", description = "Overwrite and delete without end, and watch memory, disk and reads.")
final class BenchEnduranceCommand extends BenchmarkCommand {
    @Option(
            names = "--keys",
            paramLabel = "N",
            converter = Count.class,
            description = "Live entries, and steps of the queue (default: ${DEFAULT-VALUE}).")
    int keys = EnduranceBenchmark.USUAL_KEYS;

    @Option(names = "--cliffs", description = "Only set the hard cases against their easy ones.")
    boolean cliffs;

    @Mixin
    MemoryLimits limits;

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        EnduranceBenchmark benchmark =
                fromArguments(() -> new EnduranceBenchmark(keys, limits.heapBytes, limits.budgetBytes));
        try (Workspace workspace = openWorkspace()) {
            publish(cliffs ? benchmark.runCliffs(workspace) : benchmark.run(workspace), out);
        }
    }
}
