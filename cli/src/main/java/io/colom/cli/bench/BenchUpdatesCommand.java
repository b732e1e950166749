package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.updates.UpdatesBenchmark;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "updates", description = "Compare counters and transactions with RocksDB; run many stores at once.")
final class BenchUpdatesCommand extends BenchmarkCommand {
    @Option(
            names = "--operations",
            paramLabel = "N",
            converter = Count.class,
            description = "Merges, and entries in all stores together (default: ${DEFAULT-VALUE}).")
    int operations = 4_000_000;

    @Option(
            names = "--stores",
            paramLabel = "N",
            converter = Count.class,
            description = "Stores that share 128 MiB (default: ${DEFAULT-VALUE}).")
    int stores = 200;

    @Mixin
    Rounds rounds = new Rounds();

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        UpdatesBenchmark benchmark = fromArguments(() -> new UpdatesBenchmark(operations, stores, rounds.count));
        try (Workspace workspace = openWorkspace()) {
            publish(benchmark.run(workspace), out);
        }
    }
}
