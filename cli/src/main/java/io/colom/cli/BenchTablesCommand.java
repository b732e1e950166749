package io.colom.cli;

import io.colom.bench.Workspace;
import io.colom.bench.tables.Part;
import io.colom.bench.tables.TablesBenchmark;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "tables", description = "Compare queries, gets and size on TPC-H's lineitem with DuckDB and RocksDB.")
final class BenchTablesCommand extends BenchmarkCommand {
    @Option(names = "--scale", paramLabel = "X", description = "TPC-H's scale; 1 is six million rows (default: 1).")
    double scale = 1;

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = Count.class,
            description = "Threads for a query, in every engine (default: one a core).")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--rounds",
            paramLabel = "N",
            converter = Count.class,
            description = "JVMs for each measurement (default: ${DEFAULT-VALUE}).")
    int rounds = 1;

    @Option(
            names = "--millis",
            paramLabel = "N",
            converter = Count.class,
            description = "How long to repeat a query, once the JVM is warm (default: ${DEFAULT-VALUE}).")
    int millis = 700;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            defaultValue = "queries,overwritten,get,size,filters,load,memory",
            description = "The parts to run (default: ${DEFAULT-VALUE}).")
    List<Part> parts;

    @Option(
            names = "--engine",
            split = ",",
            paramLabel = "NAME",
            defaultValue = "colom,duckdb,rocksdb",
            description = "The engines (default: ${DEFAULT-VALUE}).")
    List<String> engines;

    @Override
    void run(Output out) throws IOException, InterruptedException {
        TablesBenchmark benchmark = fromArguments(() -> {
            if (!properties.isEmpty()) {
                throw new IllegalArgumentException("this benchmark runs CoLoM with its defaults, and so takes no -p");
            }
            TablesBenchmark.Sizes sizes = new TablesBenchmark.Sizes(scale, threads, rounds, millis);
            return new TablesBenchmark(engines, parts, sizes, Main.class);
        });
        try (Workspace workspace = openWorkspace()) {
            publish(benchmark.run(workspace), out);
        }
    }
}
