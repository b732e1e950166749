package io.colom.cli.bench;

import io.colom.cli.command.ByteSize;
import picocli.CommandLine.Option;

/** The options of a benchmark that runs in little memory. */
final class MemoryLimits {
    @Option(
            names = "--heap",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            defaultValue = "128m",
            description = "The JVM's -Xmx (default: ${DEFAULT-VALUE}).")
    long heapBytes;

    @Option(
            names = "--budget",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            defaultValue = "64m",
            description = "The store's memory budget (default: ${DEFAULT-VALUE}).")
    long budgetBytes;
}
