package io.colom.cli.bench;

import io.colom.bench.Json;
import io.colom.bench.simulation.Simulation;
import io.colom.cli.command.Output;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "simulate", description = "Price a workload under each assignment of formats to levels.")
public final class SimulateCommand extends ModelCommand {
    @Option(names = "--sweep", description = "Print mixes from write-only to scan-only.")
    boolean sweep;

    @Option(names = "--slow-down", description = "Print what is chosen as VEST's merges, or its lookups, get slower.")
    boolean slowDown;

    @Option(names = "--json", paramLabel = "FILE", description = "Also write the results as JSON.")
    @Nullable
    Path json;

    @Mixin
    ReportFiles files;

    @Override
    public void run(Output out) throws IOException {
        Simulation simulation = Simulation.of(scenario(), sweep, slowDown);
        ReportFiles.checkWritable(json);
        files.checkWritable();
        if (json != null) {
            Json.write(json, simulation);
        }
        files.write(simulation);
        simulation.lines().forEach(out::line);
    }
}
