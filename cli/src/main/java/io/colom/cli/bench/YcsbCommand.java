package io.colom.cli.bench;

import io.colom.bench.Workspace;
import io.colom.bench.ycsb.YcsbBenchmark;
import io.colom.bench.ycsb.YcsbReport;
import io.colom.cli.command.CommandException;
import io.colom.cli.command.Count;
import io.colom.cli.command.Output;
import io.colom.ycsb.internal.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "ycsb", description = "Run the YCSB core workloads on CoLoM and on RocksDB.")
public final class YcsbCommand extends BenchmarkCommand {
    @Option(
            names = "--workload",
            split = ",",
            paramLabel = "LETTER",
            description = "The workloads, in order (default: a,b,c,d,e,f).")
    List<String> workloads = new ArrayList<>();

    @Option(
            names = "--records",
            paramLabel = "N",
            converter = Count.class,
            description = "Records to load (default: 400000).")
    @Nullable
    Integer records;

    @Mixin
    YcsbOptions options;

    @Option(
            names = "--engine",
            split = ",",
            paramLabel = "NAME",
            defaultValue = "colom,rocksdb,noop",
            description = "The engines (default: ${DEFAULT-VALUE}).")
    List<String> engines;

    @Option(names = "--formats", paramLabel = "POLICY", description = "adaptive (default), hybrid, sstable or vest.")
    @Nullable
    String formats;

    @Option(names = "-P", paramLabel = "FILE", description = "Read properties from a YCSB workload file.")
    List<Path> propertyFiles = new ArrayList<>();

    @Override
    public void run(Output out) throws IOException, InterruptedException {
        Map<String, String> all = options.over(WorkloadFile.read(propertyFiles), records);
        if (formats != null) {
            all.put(Settings.FORMATS, formats);
        }
        YcsbBenchmark benchmark = fromArguments(() -> new YcsbBenchmark(engines, workloads, all));
        try (Workspace workspace = openWorkspace()) {
            YcsbReport report = benchmark.run(workspace);
            publish(report, out);
            if (!report.failures().isEmpty()) {
                throw new CommandException(String.join("; ", report.failures()));
            }
        }
    }
}
