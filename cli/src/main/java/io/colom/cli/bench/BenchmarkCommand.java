package io.colom.cli.bench;

import io.colom.bench.Json;
import io.colom.bench.Report;
import io.colom.cli.command.Output;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A subcommand that runs trials and publishes a report. */
abstract class BenchmarkCommand extends WorkspaceCommand {
    @Option(names = "--json", paramLabel = "FILE", description = "Also write the results as JSON.")
    @Nullable
    Path json;

    @Override
    void checkWritable() {
        ReportFiles.checkWritable(json);
    }

    /** The report is printed even if the file cannot be written, and saved even if its reader has left. */
    final void publish(Report report, Output out) throws IOException {
        try {
            report.lines().forEach(out::line);
        } finally {
            if (json != null) {
                Json.write(json, report);
            }
        }
    }
}
