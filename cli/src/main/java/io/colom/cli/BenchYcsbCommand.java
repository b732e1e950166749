package io.colom.cli;

import io.colom.bench.Contender;
import io.colom.bench.ycsb.YcsbBenchmark;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "ycsb", description = "Repeat YCSB A to F on CoLoM and on RocksDB, for medians and their spread.")
final class BenchYcsbCommand extends ComparisonCommand {
    @Option(
            names = "--records",
            paramLabel = "N",
            converter = Count.class,
            description = "Records to load (default: ${DEFAULT-VALUE}).")
    int records = 1_000_000;

    @Override
    Comparison comparison() {
        Map<String, String> all = new HashMap<>(properties);
        all.put("recordcount", Integer.toString(records));
        YcsbBenchmark benchmark = new YcsbBenchmark(List.of(Contender.COLOM, Contender.ROCKSDB), List.of(), all);
        return workspace -> benchmark.compare(workspace, rounds);
    }
}
