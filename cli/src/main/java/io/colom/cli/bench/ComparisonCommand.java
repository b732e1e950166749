package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.score.Findings;
import io.colom.bench.score.Scoreboard;
import io.colom.cli.command.Output;
import java.io.IOException;
import picocli.CommandLine.Mixin;

/** A benchmark in which engines take turns for some rounds, and which ends in a scoreboard. */
abstract class ComparisonCommand extends ChartedCommand {
    @Mixin
    Rounds rounds = new Rounds();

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
