package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.feed.FeedBenchmark;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "feed", description = "Compare the change feed, a replica and a follower with RocksDB's.")
final class BenchFeedCommand extends BenchmarkCommand {
    @Option(
            names = "--puts",
            paramLabel = "N",
            converter = Count.class,
            description = "Commits of one put each (default: ${DEFAULT-VALUE}).")
    int puts = 4_000_000;

    @Mixin
    Rounds rounds = new Rounds();

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        FeedBenchmark benchmark = fromArguments(() -> new FeedBenchmark(puts, rounds.count));
        try (Workspace workspace = openWorkspace()) {
            publish(benchmark.run(workspace), out);
        }
    }
}
