package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.formats.FormatsBenchmark;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "formats", description = "Compare VEST with SSTable: lookups, ranges, merges and index size.")
final class BenchFormatsCommand extends BenchmarkCommand {
    @Option(
            names = "--keys",
            paramLabel = "N",
            converter = Count.class,
            description = "Entries in a run (default: ${DEFAULT-VALUE}).")
    int keys = 1_000_000;

    @Option(names = "--random", description = "Use random keys of 16 bytes, and compress the values.")
    boolean random;

    @Mixin
    Rounds rounds = new Rounds();

    @Option(
            names = "--millis",
            paramLabel = "N",
            converter = Count.class,
            description = "Length of each of three warm-up and three timed iterations (default: ${DEFAULT-VALUE}).")
    int iterationMillis = 500;

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        FormatsBenchmark benchmark =
                fromArguments(() -> new FormatsBenchmark(keys, random, rounds.count, iterationMillis));
        try (Workspace workspace = openWorkspace()) {
            publish(benchmark.run(workspace), out);
        }
    }
}
