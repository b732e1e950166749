package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.score.Findings;
import io.colom.bench.score.Scoreboard;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import java.io.IOException;
import picocli.CommandLine.Option;

/** A benchmark in which engines take turns for some rounds, and which ends in a scoreboard. */
abstract class ComparisonCommand extends ChartedCommand {
    @Option(
            names = "--rounds",
            paramLabel = "N",
            converter = Count.class,
            description = "JVMs for each measurement (default: ${DEFAULT-VALUE}).")
    int rounds = 3;

    /** A benchmark that has been checked, and is ready to run. */
    interface Comparison {
        Findings run(Workspace workspace) throws IOException, InterruptedException;
    }

    /** Throws {@link IllegalArgumentException} if the options are wrong. */
    abstract Comparison comparison();

    @Override
    public final void run(Output out) throws IOException, InterruptedException {
        Comparison comparison = fromArguments(this::comparison);
        try (Workspace workspace = openWorkspace()) {
            publishWithCharts(Scoreboard.of(comparison.run(workspace)), out);
        }
    }
}
