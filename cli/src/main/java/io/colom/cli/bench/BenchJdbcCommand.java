package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.jdbc.JdbcBenchmark;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "jdbc", description = "Compare lookups and batched inserts through JDBC with SQLite and H2.")
final class BenchJdbcCommand extends BenchmarkCommand {
    @Option(
            names = "--rows",
            paramLabel = "N",
            converter = Count.class,
            description = "Rows in each table (default: ${DEFAULT-VALUE}).")
    int rows = 500_000;

    @Mixin
    Rounds rounds = new Rounds();

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        JdbcBenchmark benchmark = fromArguments(() -> new JdbcBenchmark(rows, rounds.count));
        try (Workspace workspace = openWorkspace()) {
            publish(benchmark.run(workspace), out);
        }
    }
}
