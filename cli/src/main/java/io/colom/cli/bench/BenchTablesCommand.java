package io.colom.cli.bench;

import io.colom.bench.tables.Part;
import io.colom.bench.tables.TablesBenchmark;
import io.colom.cli.command.Count;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "tables", description = "Compare TPC-H, other queries, gets and size with DuckDB and RocksDB.")
final class BenchTablesCommand extends ComparisonCommand {
    @Option(names = "--scale", paramLabel = "X", description = "TPC-H's scale; 1 is six million rows (default: 1).")
    double scale = 1;

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = Count.class,
            description = "Threads for a query, in every engine (default: one a core).")
    int threads = Runtime.getRuntime().availableProcessors();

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
            description = "Of queries, overwritten, get, size, filters, load, memory, tpch, conditions and events"
                    + " (default: all).")
    List<Part> parts = List.of(Part.values());

    @Option(
            names = "--engine",
            split = ",",
            paramLabel = "NAME",
            description = "The engines (default: colom,duckdb,rocksdb).")
    List<String> engines = List.of("colom", "duckdb", "rocksdb");

    @Override
    Comparison comparison() {
        return new TablesBenchmark(
                        engines,
                        parts,
                        new TablesBenchmark.Sizes(scale, threads, rounds.count, millis),
                        root().getClass())::run;
    }
}
