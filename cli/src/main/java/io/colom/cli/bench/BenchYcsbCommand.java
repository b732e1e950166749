package io.colom.cli.bench;

import io.colom.bench.Contender;
import io.colom.bench.ycsb.YcsbBenchmark;
import io.colom.cli.command.Count;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "ycsb", description = "Repeat YCSB A to F on CoLoM and on RocksDB, for medians and their spread.")
final class BenchYcsbCommand extends ComparisonCommand {
    private static final String RECORDS = "1000000";

    @Option(
            names = "--records",
            paramLabel = "N",
            converter = Count.class,
            description = "Records to load (default: " + RECORDS + ").")
    @Nullable
    Integer records;

    @Mixin
    YcsbOptions options = new YcsbOptions();

    @Override
    Comparison comparison() {
        Map<String, String> all = options.over(Map.of("recordcount", RECORDS), records);
        YcsbBenchmark benchmark = new YcsbBenchmark(List.of(Contender.COLOM, Contender.ROCKSDB), List.of(), all);
        return workspace -> benchmark.compare(workspace, rounds.count);
    }
}
