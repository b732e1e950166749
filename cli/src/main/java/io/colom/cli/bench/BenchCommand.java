package io.colom.cli.bench;

import io.colom.bench.score.Findings;
import io.colom.query.expr.Comparison;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(
        name = "bench",
        description = "Run one benchmark; or else keys, ycsb and tables in turn, which takes over an hour.",
        synopsisSubcommandLabel = "[BENCHMARK]",
        subcommands = {
            BenchKeysCommand.class,
            BenchYcsbCommand.class,
            BenchUpdatesCommand.class,
            BenchFeedCommand.class,
            BenchTablesCommand.class,
            BenchJdbcCommand.class,
            BenchFormatsCommand.class,
            BenchCodecsCommand.class,
            BenchChooserCommand.class,
            BenchLossyCommand.class,
            BenchMemoryCommand.class,
            BenchEnduranceCommand.class,
            BenchPaperCommand.class,
            BenchModelCommand.class
        })
public final class BenchCommand extends ComparisonCommand {
    @Override
    Comparison comparison() {
        List<Comparison> all = Stream.of(new BenchKeysCommand(), new BenchYcsbCommand(), new BenchTablesCommand())
                .map(this::withMyOptions)
                .toList();
        return workspace -> {
            Findings findings = new Findings();
            for (Comparison comparison : all) {
                findings.addAll(comparison.run(workspace));
            }
            return findings;
        };
    }

    private Comparison withMyOptions(ComparisonCommand command) {
        command.rounds = rounds;
        return command.comparison();
    }
}
