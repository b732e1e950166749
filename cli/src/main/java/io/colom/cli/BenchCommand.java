package io.colom.cli;

import picocli.CommandLine.Command;

@Command(
        name = "bench",
        description = "Run one of the other benchmarks.",
        synopsisSubcommandLabel = "BENCHMARK",
        subcommands = {
            BenchKeysCommand.class,
            BenchUpdatesCommand.class,
            BenchTablesCommand.class,
            BenchFormatsCommand.class,
            BenchCodecsCommand.class,
            BenchChooserCommand.class,
            BenchMemoryCommand.class,
            BenchEnduranceCommand.class,
            BenchPaperCommand.class,
            BenchModelCommand.class
        })
final class BenchCommand {}
