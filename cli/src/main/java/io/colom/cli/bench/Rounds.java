package io.colom.cli.bench;

import io.colom.cli.command.Count;
import picocli.CommandLine.Option;

/** The option of the benchmarks that repeat their measurements in new JVMs. */
final class Rounds {
    @Option(
            names = "--rounds",
            paramLabel = "N",
            converter = Count.class,
            description = "JVMs for each measurement (default: ${DEFAULT-VALUE}).")
    int count = 3;
}
