package io.colom.cli.bench;

import io.colom.cli.command.Count;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code ycsb} and {@code bench ycsb} share. */
final class YcsbOptions {
    @Option(
            names = "--operations",
            paramLabel = "N",
            converter = Count.class,
            description = "Operations in each workload (default: 750000, or 75000 with scans).")
    @Nullable
    Integer operations;

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = Count.class,
            description = "Client threads (default: 1).")
    @Nullable
    Integer threads;

    @Option(
            names = "-p",
            paramLabel = "NAME=VALUE",
            description = "Set a property of YCSB or of the engines, such as colom.durability=sync.")
    Map<String, String> properties = new LinkedHashMap<>();

    /** The properties of {@code base}, then those of -p, then the named options; the last word holds. */
    Map<String, String> over(Map<String, String> base, @Nullable Integer records) {
        Map<String, String> all = new HashMap<>(base);
        all.putAll(properties);
        putIfGiven(all, "recordcount", records);
        putIfGiven(all, "operationcount", operations);
        putIfGiven(all, "threadcount", threads);
        return all;
    }

    private static void putIfGiven(Map<String, String> properties, String name, @Nullable Integer value) {
        if (value != null) {
            properties.put(name, value.toString());
        }
    }
}
