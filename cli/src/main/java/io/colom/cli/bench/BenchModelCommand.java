package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.calibration.Job;
import io.colom.bench.calibration.Validation;
import io.colom.bench.formats.CountingTrial;
import io.colom.cli.command.ByteSize;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "model", description = "Check the cost model's predictions and choices against running stores.")
final class BenchModelCommand extends ChartedCommand {
    @Option(
            names = "--workload",
            split = ",",
            paramLabel = "NAME",
            description = "Of write-only, ycsb-a, ycsb-c, ycsb-e, wide-writes, mixed, scan-heavy and scan-only"
                    + " (default: all).")
    List<String> workloads = new ArrayList<>();

    @Option(
            names = "--profile",
            paramLabel = "FILE",
            description = "From 'colom calibrate' (default: the built-in one).")
    @Nullable
    Path profile;

    @Option(
            names = "--memtable",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "The scale: the data is 25 times this (default: 4m).")
    long memtableBytes = 4L << 20;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            converter = Count.class,
            description = "The least passes for each assignment (default: ${DEFAULT-VALUE}).")
    int rounds = 5;

    @Option(
            names = "--seconds",
            paramLabel = "N",
            description = "Begin further rounds of a workload for so long (default: ${DEFAULT-VALUE}).")
    int seconds = 40;

    @Option(
            names = "--learn-seconds",
            paramLabel = "N",
            description = "Processor time in which each adaptive store learns a workload (default: 8).")
    double learnSeconds = 8;

    @Option(
            names = "--space-weight",
            paramLabel = "NS",
            description = "Time of each operation that a byte of each entry is worth (default: 0).")
    double spaceWeight;

    @Option(
            names = "--millis",
            paramLabel = "N",
            converter = Count.class,
            description = "Length of each step of a workload that only reads (default: ${DEFAULT-VALUE}).")
    int readMillis = 50;

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        Validation validation = fromArguments(() -> new Validation(
                workloads.isEmpty()
                        ? List.of(Job.values())
                        : workloads.stream().map(Job::named).distinct().toList(),
                memtableBytes,
                rounds,
                seconds,
                learnSeconds,
                readMillis,
                spaceWeight,
                profile == null ? "" : profile.toAbsolutePath().toString()));
        var _ = ProfileFile.read(profile); // Refuses a damaged one now, before any JVM is started.
        try (Workspace workspace = openWorkspace()) {
            publishWithCharts(validation.run(workspace, new CountingTrial(readMillis).describe(workspace)), out);
        }
    }
}
