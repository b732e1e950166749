package io.colom.cli.bench;

import io.colom.bench.keys.KeyShape;
import io.colom.bench.keys.KeysBenchmark;
import io.colom.bench.keys.Part;
import io.colom.cli.command.Count;
import java.util.EnumSet;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "keys", description = "Compare puts, gets and seeks of small entries with RocksDB and LMDB.")
final class BenchKeysCommand extends ComparisonCommand {
    @Option(
            names = "--keys",
            paramLabel = "N",
            converter = Count.class,
            description = "Entries in a store (default: ${DEFAULT-VALUE}).")
    int keys = 4_000_000;

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = Count.class,
            description = "Threads, besides a run with one (default: one a core).")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--value-bytes",
            paramLabel = "N",
            converter = Count.class,
            description = "The length of a value in the part values (default: ${DEFAULT-VALUE}).")
    int valueBytes = 64 << 10;

    @Option(
            names = "--shape",
            split = ",",
            paramLabel = "SHAPE",
            description = "The shapes of key (default: sequential,random).")
    List<KeyShape> shapes = List.of(KeyShape.values());

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            description = "Of puts, reads, latency, cold, sync, writers, values, sensors, growth and scarce"
                    + " (default: all but the last).")
    List<Part> parts = List.copyOf(EnumSet.complementOf(EnumSet.of(Part.SCARCE)));

    @Option(
            names = "--engine",
            split = ",",
            paramLabel = "NAME",
            description = "The engines (default: colom,portable,rocksdb,lmdb); also hybrid, sstable and vest.")
    List<String> engines = List.of("colom", "portable", "rocksdb", "lmdb");

    @Mixin
    EngineProperties properties = new EngineProperties();

    @Override
    Comparison comparison() {
        KeysBenchmark.Sizes sizes = new KeysBenchmark.Sizes(keys, threads, rounds.count, valueBytes);
        return new KeysBenchmark(engines, shapes, parts, sizes, properties.values)::run;
    }
}
