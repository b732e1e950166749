package io.colom.cli;

import io.colom.bench.Workspace;
import io.colom.bench.keys.KeyShape;
import io.colom.bench.keys.KeysBenchmark;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "keys", description = "Compare puts, gets and seeks of small entries with RocksDB.")
final class BenchKeysCommand extends BenchmarkCommand {
    @Option(
            names = "--keys",
            paramLabel = "N",
            converter = Count.class,
            description = "Entries in a store (default: ${DEFAULT-VALUE}).")
    int keys = 2_000_000;

    @Option(names = "--gets", paramLabel = "N", converter = Count.class, description = "Gets (default: one a key).")
    @Nullable
    Integer gets;

    @Option(
            names = "--seeks",
            paramLabel = "N",
            converter = Count.class,
            description = "Seeks (default: one for ten keys).")
    @Nullable
    Integer seeks;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            converter = Count.class,
            description = "JVMs for each engine and shape (default: ${DEFAULT-VALUE}).")
    int rounds = 3;

    @Option(
            names = "--shape",
            split = ",",
            paramLabel = "SHAPE",
            defaultValue = "sequential,random",
            description = "The shapes of key (default: ${DEFAULT-VALUE}).")
    List<KeyShape> shapes;

    @Option(
            names = "--engine",
            split = ",",
            paramLabel = "NAME",
            defaultValue = "adaptive,sstable,vest,rocksdb",
            description = "CoLoM's format policies, and the peer (default: ${DEFAULT-VALUE}).")
    List<String> engines;

    @Override
    void run(Output out) throws IOException, InterruptedException {
        KeysBenchmark.Sizes sizes = new KeysBenchmark.Sizes(
                keys, gets == null ? keys : gets, seeks == null ? Math.ceilDiv(keys, 10) : seeks, rounds);
        KeysBenchmark benchmark = fromArguments(() -> new KeysBenchmark(engines, shapes, sizes, properties));
        try (Workspace workspace = openWorkspace()) {
            publish(benchmark.run(workspace), out);
        }
    }
}
