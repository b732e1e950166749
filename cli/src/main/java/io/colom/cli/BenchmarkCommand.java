package io.colom.cli;

import io.colom.bench.Json;
import io.colom.bench.Report;
import io.colom.bench.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** A subcommand that runs trials in a workspace and publishes a report. */
abstract class BenchmarkCommand extends Subcommand {
    @Option(
            names = "--dir",
            paramLabel = "DIR",
            description = "Work in a temporary folder inside DIR (default: the system's).")
    Path dir = Path.of(System.getProperty("java.io.tmpdir"));

    @Option(names = "--json", paramLabel = "FILE", description = "Also write the results as JSON.")
    @Nullable
    Path json;

    @Option(names = "-p", paramLabel = "NAME=VALUE", description = "Set a property; docs/ycsb.md lists them.")
    Map<String, String> properties = new LinkedHashMap<>();

    @Option(names = "--jvm-option", paramLabel = "OPTION", description = "Pass an option to each measured JVM.")
    List<String> jvmOptions = new ArrayList<>();

    final Workspace openWorkspace() throws IOException {
        CommandLine parent = spec.commandLine().getParent();
        if (parent.getParseResult().matchedOptions().stream()
                .anyMatch(option -> option.scopeType() != ScopeType.INHERIT)) {
            throw new ParameterException(spec.commandLine(), "options go after '" + spec.name() + "'");
        }
        ReportFiles.checkWritable(json);
        return new Workspace(dir, jvmOptions, root().debug, root().err::println);
    }

    final void publish(Report report, Output out) throws IOException {
        report.lines().forEach(out::line);
        if (json != null) {
            Json.write(json, report);
        }
    }
}
